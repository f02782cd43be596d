import type { Lapse } from "../../model/application.js";
import { parametersOf } from "../../source/syntax.js";
import { type Element, flatten, stringOf, truthOf } from "../../source/values/questions.js";
import { argumentOf, type Origin } from "../../source/values/terms.js";
import { type Call, type CallTerm, type FunctionValue, primitive, type Value } from "../../source/values/value.js";
import { arityOf, chainIn, mayBeOn, parameterNamesOf, pathsIn, splitUse, verbOf } from "../calls/arguments.js";
import { addChain, addUse } from "../calls/functions/chains.js";
import { headOf, subjectOf } from "../calls/functions/names.js";
import { unwrapped } from "../calls/functions/wrappers.js";
import { type Forest, onlyIf, type Site } from "../calls/routers/forest.js";
import type { Handle, RouterTraits } from "../calls/routers/tree.js";

/** `options` is absent for a type, of whose router nothing is known. */
export function routerOf({ specifier, name }: Origin, options: Value | undefined): RouterTraits | undefined {
  const catchesRejections = specifier === "express-promise-router";
  if (!catchesRejections && !/^express(?:-serve-static-core)?$/.test(specifier)) return undefined;
  if (!catchesRejections && /^(?:|Express|Application)$/.test(name))
    return { kind: "application", hidesParameters: true };
  if (!/^(?:|I?Router)$/.test(name)) return undefined;
  return {
    kind: "router",
    catchesRejections,
    hidesParameters: options !== undefined && !mayBeOn(options, "mergeParams"),
    routing: { caseSensitive: mayBeOn(options, "caseSensitive"), strictTrailingSlash: mayBeOn(options, "strict") },
  };
}

export function resultOf(method: string, { call }: CallTerm, handle: Handle): Handle | undefined {
  const [first, second] = call.args;
  if (method === "route" && first) return { ...handle, paths: pathsIn(first) };
  const isSetting = (method === "get" || method === "set") && !second && !handle.paths;
  return !isSetting && (verbOf(method) || /^(?:use|param|set|enable|disable|engine)$/.test(method))
    ? handle
    : undefined;
}

const SETTINGS = new Map([
  ["strict routing", "strictTrailingSlash"],
  ["case sensitive routing", "caseSensitive"],
]);

export function read(method: string, made: CallTerm, handle: Handle, forest: Forest): void {
  const { call } = made;
  const [first, ...rest] = call.args;
  const verb = verbOf(method);
  if (!first) return;
  if (verb) {
    const functions = chainIn(handle.paths ? call.args : rest);
    readRoute(verb, handle.paths ?? pathsIn(first), functions, { forest, handle, call });
  } else if (method === "use") readUse({ forest, handle, call });
  else if (method === "param") {
    for (const attached of flatten(rest)) {
      for (const name of flatten([first])) {
        forest.add(handle, call, { kind: "parameter", name, attached: { ...attached, slot: "param" } });
      }
    }
  } else if (method === "set" || method === "enable") {
    const setting = SETTINGS.get(stringOf(first.value) ?? "");
    const isOn = truthOf(method === "set" ? argumentOf(made, 1) : primitive(true)) !== false;
    if (setting) handle.router.routing = { ...handle.router.routing, [setting]: isOn };
  }
}

function readRoute(verb: string, paths: readonly Element[], listed: readonly Element[], site: Site): void {
  const { forest, handle, call } = site;
  const functions = listed.filter(({ value }) => !isErrorHandler(value));
  const last = listed.at(-1);
  // Express takes any function of four parameters for an error handler, whatever they are called.
  if (last?.value.kind === "function" && arityOf(last.value) >= 4 && !takesErrorFirst(last.value)) {
    const lapse: Lapse = {
      kind: "route",
      span: headOf(last, call.span),
      subject: subjectOf(last, "handler"),
      cause: `Express skips a function with ${arityOf(last.value)} parameters, so the client gets 404`,
      remedy: "Give it no more than `(req, res, next)`.",
    };
    return forest.add(handle, call, { kind: "lapse", lapse });
  }
  const errorHandlers = listed.filter(({ value }) => isErrorHandler(value));
  addChain(site, { methods: [verb], paths, functions, errorHandlers, nextIndex: 2 });
}

function readUse(site: Site): void {
  const { forest, handle, call } = site;
  const { paths, functions } = splitUse(call.args);
  for (const attached of functions) {
    const router = forest.handleOf(attached.value)?.router;
    const lapse = miscountedErrorHandler(attached, call) ?? miscountedMiddleware(attached, call);
    if (router) {
      for (const path of paths ?? [undefined])
        forest.add(handle, onlyIf(attached, call), { kind: "mount", path, router });
    } else if (lapse) forest.add(handle, call, { kind: "lapse", lapse });
    else if (isErrorHandler(attached.value)) forest.add(handle, call, { kind: "errors", paths, attached });
    else addUse(site, attached, paths);
  }
}

function isErrorHandler(value: Value): boolean {
  if (value.kind === "function") return arityOf(value) === 4;
  const { fn } = unwrapped(value);
  return fn !== undefined && arityOf(fn) === 4 && takesErrorFirst(fn);
}

function takesErrorFirst(fn: FunctionValue): boolean {
  const [first = "", second = "", third = ""] = parameterNamesOf(fn);
  return /^_?(?:e|err|error|exception)$/i.test(first) || (/^_?req(?:uest)?$/.test(second) && /^_?res/.test(third));
}

/** A function that is written as an error handler, and that Express does not know for one. */
function miscountedErrorHandler(attached: Element, call: Call): Lapse | undefined {
  const fn = attached.value;
  if (fn.kind !== "function" || !takesErrorFirst(fn) || parameterNamesOf(fn).length < 3) return undefined;
  const arity = arityOf(fn);
  if (arity === 4) return undefined;
  const hasDefault = parametersOf(fn.node).length === 4 && arity < 4;
  return {
    kind: "filter",
    span: headOf(attached, call.span),
    subject: subjectOf(attached, "error handler"),
    cause: `Express gives errors only to functions of exactly four parameters, and counts ${arity} here`,
    remedy: hasDefault ? "Give none of them a default." : "Declare it as `(error, req, res, next)`.",
  };
}

/** The reverse: middleware that has a fourth parameter. */
function miscountedMiddleware(attached: Element, call: Call): Lapse | undefined {
  const fn = attached.value;
  if (fn.kind !== "function" || arityOf(fn) < 4 || !/^_?req(?:uest)?$/.test(parameterNamesOf(fn)[0] ?? ""))
    return undefined;
  return {
    kind: "filter",
    span: headOf(attached, call.span),
    subject: subjectOf(attached),
    cause: `Express skips a function with ${arityOf(fn)} parameters while there is no error`,
    remedy: "Give it no more than `(req, res, next)`.",
  };
}
