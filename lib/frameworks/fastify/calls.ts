import { runFunction } from "../../source/evaluate/calls.js";
import { type Element, flatten, stringOf } from "../../source/values/questions.js";
import { argumentOf, type Origin } from "../../source/values/terms.js";
import { type CallTerm, force, UNDEFINED, unknown, type Value } from "../../source/values/value.js";
import { chainIn, isOff, isOn, optionOf, pathsIn, verbOf } from "../calls/arguments.js";
import { headOf, subjectOf } from "../calls/functions/names.js";
import type { Forest, Site } from "../calls/routers/forest.js";
import type { Attached, Handle, RouterTraits } from "../calls/routers/tree.js";
import { hookMeantBy, HOOKS, UNCHECKED } from "./hooks.js";
import { register } from "./plugins.js";

export function routerOf({ specifier, name }: Origin, options: Value | undefined): RouterTraits | undefined {
  if (specifier !== "fastify") return undefined;
  if (name === "FastifyInstance") return { kind: "router" };
  if (!/^(?:|fastify)$/.test(name)) return undefined;
  const either = (test: typeof isOn, key: string): boolean => test(options, key) || test(options, "routerOptions", key);
  const routing = {
    caseSensitive: !either(isOff, "caseSensitive"),
    strictTrailingSlash: !either(isOn, "ignoreTrailingSlash"),
  };
  return { kind: "application", options, routing };
}

const CHAINED = /^(?:register|route|after|withTypeProvider|add[A-Z]\w+|decorate\w*|set[A-Z]\w+)$/;

export function resultOf(method: string, _call: CallTerm, handle: Handle): Handle | undefined {
  return verbOf(method) || CHAINED.test(method) ? handle : undefined;
}

export function read(method: string, made: CallTerm, handle: Handle, forest: Forest): void {
  const { call } = made;
  const site = { forest, handle, call };
  const [first, second, third] = call.args;
  const verb = verbOf(method);
  if (!first) return;
  if (verb && second) readShorthand(verb, pathsIn(first), chainIn([second])[0], third && chainIn([third])[0], site);
  else if (method === "route") readRoute(argumentOf(made, 0), site);
  else if (method === "register") for (const plugin of flatten([first])) register(plugin, argumentOf(made, 1), site);
  else if (method === "addHook" && second) readHook(stringOf(first.value), flatten([second]), site);
  else if (method === "use") readHook(undefined, [], site);
  else if (method === "setErrorHandler") {
    for (const attached of flatten([first])) forest.add(handle, call, { kind: "errors", attached });
  } else if (method === "decorate" && second) {
    const name = stringOf(first.value) ?? "";
    const value = force(second.value);
    const isAmbiguous = forest.named.has(name) && !isSameFunction(forest.named.get(name), value);
    forest.named.set(name, isAmbiguous ? undefined : value);
  } else if (method === "after") {
    const callback = argumentOf(made, 0);
    const { interpreter } = forest;
    if (callback.kind === "function") interpreter.afresh(() => runFunction(callback, UNDEFINED, []));
  }
}

function isSameFunction(a: Value | undefined, b: Value): boolean {
  return a?.kind === "function" && b.kind === "function" && a.node === b.node;
}

/** `get(path, handler)`, `get(path, options, handler)` or `get(path, { handler })` */
function readShorthand(
  verb: string,
  paths: Element[],
  second: Element | undefined,
  third: Element | undefined,
  site: Site,
): void {
  const { forest, handle, call } = site;
  if (third && second?.value.kind === "function") {
    const lapse = {
      kind: "filter" as const,
      span: headOf(second, call.span),
      subject: subjectOf(second),
      cause: "Fastify takes options in this place, and refuses a function at start-up",
      remedy: "Pass it as `{ preHandler: … }`.",
    };
    return forest.add(handle, call, { kind: "lapse", lapse });
  }
  const options =
    third || second?.value.kind === "object" ? (second?.uncertain ? unknown() : second?.value) : undefined;
  const handler = third ?? (options ? optionOf(options, "handler") : second);
  if (handler) addRoute([verb], paths, handler, options, site);
}

function readRoute(options: Value, site: Site): void {
  const [method, handler] = [optionOf(options, "method"), optionOf(options, "handler")];
  const path = optionOf(options, "url") ?? optionOf(options, "path");
  const methods = method ? flatten([method]).flatMap(({ value }) => stringOf(value)?.toUpperCase() ?? []) : [];
  if (path && handler && methods.length > 0) return addRoute(methods, pathsIn(path), handler, options, site);
  site.forest.add(site.handle, site.call, {
    kind: "gap",
    isMounted: true,
    reason: "The options of this route cannot be read.",
  });
}

function addRoute(methods: string[], paths: Element[], given: Element, options: Value | undefined, site: Site): void {
  const { forest, handle, call } = site;
  const isReadable = options === undefined || (options.kind === "object" && !options.open);
  // The handler of a WebSocket is given the socket, and owes no reply.
  const handler = optionOf(options, "websocket")?.value.kind === "primitive" ? { ...given, value: unknown() } : given;
  const hooksAt = (name: string): Attached[] => {
    const option =
      isReadable || (options.kind === "object" && options.properties.has(name)) ? optionOf(options, name) : undefined;
    const slot = option?.value.kind === "array" ? name : name + UNCHECKED;
    return option ? flatten([option]).map((element) => ({ ...element, slot })) : [];
  };
  const hidden = isReadable ? [] : [{ value: unknown(), uncertain: true, span: undefined, slot: "preHandler" }];
  const filters = [...HOOKS.flatMap(hooksAt), ...hidden];
  forest.add(handle, call, {
    kind: "route",
    methods,
    paths,
    handler,
    options,
    filters,
    errorHandlers: [...hooksAt("errorHandler"), ...hidden],
  });
}

function readHook(name: string | undefined, functions: readonly Element[], { forest, handle, call }: Site): void {
  if (name === undefined || name === "onRoute") {
    // Such a hook may give any route further hooks, which are not followed.
    const attached = { value: unknown(), uncertain: true, span: undefined, slot: "preHandler" };
    return forest.add(handle, call, { kind: "use", attached });
  }
  const meant = hookMeantBy(name);
  if (meant) {
    const lapse = {
      kind: "filter" as const,
      span: call.args[0]?.span ?? call.span,
      subject: `\`${name}\``,
      cause: "Fastify has no hook of this name, and refuses it at start-up",
      remedy: `Write \`${meant}\`.`,
    };
    return forest.add(handle, call, { kind: "lapse", lapse });
  }
  for (const element of HOOKS.includes(name) ? functions : []) {
    forest.add(handle, call, { kind: "use", attached: { ...element, slot: name } });
  }
}
