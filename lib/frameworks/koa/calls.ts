import { type Element, flatten, stringOf } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf, type Origin } from "../../source/values/terms.js";
import { type Call, type CallTerm, force, type Item, type Value } from "../../source/values/value.js";
import { isPath, mayBeOn, optionOf, pathsIn, splitUse, verbOf } from "../calls/arguments.js";
import { addChain, addUse } from "../calls/chains.js";
import type { Forest } from "../calls/forest.js";
import { uncalledLapse } from "../calls/lapses.js";
import { pieceFor } from "../calls/stack.js";
import type { Handle, RouterTraits } from "../calls/tree.js";

export function routerOf({ specifier, name }: Origin, options: Value | undefined): RouterTraits | undefined {
  if (specifier === "koa") return /^(?:|Application|Koa)$/.test(name) ? { kind: "application" } : undefined;
  if (!/^(?:@koa\/|koa-)router$/.test(specifier) || !/^(?:|Router)$/.test(name)) return undefined;
  const prefix = optionOf(options, "prefix");
  return {
    kind: "router",
    prefix: prefix && pieceFor("base", prefix),
    routing: { caseSensitive: mayBeOn(options, "sensitive"), strictTrailingSlash: mayBeOn(options, "strict") },
    unordered: mayBeOn(options, "exclusive"),
    hasHosts: mayBeOn(options, "host"),
  };
}

export function resultOf(method: string, _call: CallTerm, handle: Handle): Handle | undefined {
  return verbOf(method) || /^(?:use|param|prefix|redirect)$/.test(method) ? handle : undefined;
}

interface Site {
  readonly forest: Forest;
  readonly handle: Handle;
  readonly call: Call;
}

export function read(method: string, { call }: CallTerm, handle: Handle, forest: Forest): void {
  const site = { forest, handle, call };
  const [first, second, ...rest] = call.args;
  const verb = verbOf(method);
  if (!first) return;
  if (method === "use") {
    const { paths, functions } = splitUse(call.args);
    for (const attached of functions) readUse(attached, paths, site);
  } else if (handle.router.kind === "application") return;
  else if (method === "prefix") readPrefix(first, handle);
  else if (!second) return;
  else if (verb) {
    const isNamed = rest.length > 0 && isPath(second);
    addRoute([verb], isNamed ? second : first, isNamed ? rest : [second, ...rest], site);
  } else if (method === "register") {
    const methods = flatten([second]).flatMap(({ value }) => stringOf(value)?.toUpperCase() ?? []);
    addRoute(methods, first, rest.slice(0, 1), site);
  } else if (method === "param") {
    for (const attached of flatten([second])) {
      for (const name of flatten([first])) {
        forest.add(handle, call, { kind: "parameter", name, attached: { ...attached, slot: "param" } });
      }
    }
  }
}

function readPrefix({ value, span }: Item, { router }: Handle): void {
  const piece = pieceFor("base", { value: force(value), span, uncertain: false });
  router.prefix = { ...piece, text: piece.text?.replace(/\/$/, "") };
}

function addRoute(
  methods: readonly string[],
  path: Item,
  listed: readonly Item[],
  { forest, handle, call }: Site,
): void {
  if (methods.length === 0) return;
  addChain(forest, handle, call, { methods, paths: pathsIn(path), functions: flatten(listed), nextIndex: 1 });
}

const DISPATCHER = /^(?:routes|middleware)$/;

function readUse(attached: Element, paths: readonly Element[] | undefined, site: Site): void {
  const { forest, handle } = site;
  const { value, uncertain } = attached;
  const call = uncertain
    ? { ...site.call, condition: { test: attached, branch: 0, outer: site.call.condition } }
    : site.call;
  const method = isCall(value) ? value.parent : value.kind === "term" && value.step === "member" ? value : undefined;
  const owner = forest.handleOf(method?.parent);
  const made = isCall(value) ? value : undefined;
  const maker = makerOf(value)?.package;
  const inner = forest.handleOf(value) ?? (made && DISPATCHER.test(method?.name ?? "") ? owner : undefined);
  if (inner) {
    // A router takes another's layers as its own, while an application runs each router by itself.
    const copies = handle.router.kind === "router";
    for (const path of paths ?? [undefined]) {
      const prefix = !copies && stringOf(path?.value) === "/" ? undefined : path;
      forest.add(handle, call, {
        kind: "mount",
        path: prefix,
        router: inner.router,
        copies,
        isolates: !copies && inner.router.kind === "router",
      });
    }
  } else if (owner && !made && /^(?:routes|allowedMethods)$/.test(method?.name ?? "")) {
    owner.router.isMounted ||= method?.name === "routes";
    forest.add(handle, call, { kind: "lapse", lapse: uncalledLapse(attached, call.span, "every request gets 500") });
  } else if (made && maker === "koa-mount") {
    const mounted = splitUse(made.call.args);
    for (const one of mounted.functions) readUse(one, mounted.paths ?? paths, { ...site, call });
  } else if (made && (maker === "koa-compose" || isCombination(made))) {
    const parts = maker === "koa-compose" ? made.call.args : (made.parent.call?.args ?? []);
    for (const one of flatten(parts)) readUse(one, paths, { ...site, call });
  } else addUse(forest, handle, site.call, attached, paths);
}

/** `combineRouters(…)()` */
function isCombination(made: CallTerm): boolean {
  return makerOf(made.parent)?.package === "koa-combine-routers" && argumentOf(made, 0).kind === "primitive";
}
