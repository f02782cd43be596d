import type { Lapse } from "../../model/application.js";
import { type Element, flatten, stringOf } from "../../source/values/questions.js";
import { isCall, makerOf, type Origin } from "../../source/values/terms.js";
import { type CallTerm, force, type Item, type Value } from "../../source/values/value.js";
import {
  arityOf,
  bodyTextOf,
  chainIn,
  isPath,
  mayBeOn,
  mentions,
  optionOf,
  parameterNamesOf,
  pathsIn,
  splitUse,
  verbOf,
} from "../calls/arguments.js";
import { addChain, addUse } from "../calls/functions/chains.js";
import { headOf, subjectOf } from "../calls/functions/names.js";
import { uncalledLapse } from "../calls/lapses/index.js";
import { type Forest, onlyIf, type Site } from "../calls/routers/forest.js";
import { pieceFor } from "../calls/routers/stack.js";
import type { Handle, Router, RouterTraits } from "../calls/routers/tree.js";

const ROUTER_CLASS = /^(?:(?:@koa\/|koa-)router (?:|Router)|koa-swagger-decorator SwaggerRouter)$/;

export function routerOf({ specifier, name }: Origin, options: Value | undefined): RouterTraits | undefined {
  if (specifier === "koa") return /^(?:|Application|Koa)$/.test(name) ? { kind: "application" } : undefined;
  if (!ROUTER_CLASS.test(`${specifier} ${name}`)) return undefined;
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

function addRoute(methods: readonly string[], path: Item, listed: readonly Item[], site: Site): void {
  if (methods.length > 0) addChain(site, { methods, paths: pathsIn(path), functions: chainIn(listed), nextIndex: 1 });
}

const DISPATCHER = /^(?:routes|middleware)$/;

function readUse(attached: Element, paths: readonly Element[] | undefined, site: Site): void {
  const { forest, handle } = site;
  const { value } = attached;
  const inner = { ...site, call: onlyIf(attached, site.call) };
  const mounted = forest.handleOf(value) ?? (isCall(value) ? ownerOf(value.parent, forest) : undefined);
  const uncalled = ownerOf(value, forest);
  const parts = isCall(value) ? partsOf(value) : undefined;
  if (mounted) for (const path of paths ?? [undefined]) addMount(mounted.router, path, inner);
  else if (parts) for (const part of parts.functions) readUse(part, parts.paths ?? paths, inner);
  else if (uncalled) {
    const lapse = uncalledLapse(attached, site.call.span, "every request gets 500");
    forest.add(handle, site.call, { kind: "lapse", lapse });
  } else if (isWrittenForExpress(value)) {
    const lapse: Lapse = {
      kind: "filter",
      span: headOf(attached, site.call.span),
      subject: subjectOf(attached),
      cause: "Koa passes it two arguments, so calling the third gives the client 500",
      remedy: "Declare it as `(ctx, next)`.",
    };
    forest.add(handle, site.call, { kind: "lapse", lapse });
  } else addUse(site, attached, paths);
}

function isWrittenForExpress(value: Value): boolean {
  const [, , third] = value.kind === "function" && arityOf(value) === 3 ? parameterNamesOf(value) : [];
  return value.kind === "function" && third === "next" && mentions(bodyTextOf(value), third, "\\(");
}

/** The router whose `routes` method this is. */
function ownerOf(method: Value, forest: Forest): Handle | undefined {
  const isDispatcher = method.kind === "term" && method.step === "member" && DISPATCHER.test(method.name);
  return isDispatcher ? forest.handleOf(method.parent) : undefined;
}

/** A router takes another's layers as its own, while an application runs each router by itself. */
function addMount(router: Router, path: Element | undefined, { forest, handle, call }: Site): void {
  const copies = handle.router.kind === "router" && router.kind === "router";
  const isolates = !copies && router.kind === "router";
  const isRoot = !copies && stringOf(path?.value) === "/";
  forest.add(handle, call, { kind: "mount", path: isRoot ? undefined : path, router, copies, isolates });
}

/** What the packages that put middleware together are given. */
function partsOf(made: CallTerm): ReturnType<typeof splitUse> | undefined {
  const maker = makerOf(made)?.package;
  if (maker === "koa-mount" || maker === "koa-compose") return splitUse(made.call.args);
  const combination = makerOf(made.parent)?.package === "koa-combine-routers" ? made.parent.call : undefined;
  return combination && { paths: undefined, functions: flatten(combination.args) };
}
