import { itemsOf, stringOf, truthOf } from "../../values/questions.js";
import { type Origin, originOf } from "../../values/terms.js";
import {
  arrayOf,
  force,
  type FunctionValue,
  type Lazy,
  type ObjectValue,
  primitive,
  type Term,
  UNDEFINED,
  unknown,
  type Value,
} from "../../values/value.js";
import { call, type CallSite, invoke } from "../calls.js";
import { resolvedByContainer } from "../construction.js";
import { copyProperties, memberOf, ownPropertiesOf, setMember } from "../members.js";
import { callArrayMethod } from "./arrays.js";
import { callListingFunction, callStatMethod, workingFolderOf } from "./file-listings.js";
import { callPathFunction } from "./file-paths.js";
import { callTableMethod } from "./tables.js";

const CONTAINER_LOOK_UP = /^(?:typedi (?:Container\.)?get|tsyringe container\.resolve)$/;

/** The result of a global function that start-up code uses to build its tables, or `undefined` for any other. */
export function callBuiltIn(callee: Term, site: CallSite): Lazy | undefined {
  const origin = originOf(callee);
  const resolved =
    CONTAINER_LOOK_UP.test(`${origin?.package} ${origin?.name}`) && site.args[0] && force(site.args[0].value);
  if (resolved && resolved.kind === "class") return resolvedByContainer(resolved, site);
  if (!origin) return callStatMethod(callee, site);
  if (origin.package === "") return callGlobal(origin.name, site);
  return callPathFunction(origin, site.args) ?? callListingFunction(origin, site) ?? callCollectionHelper(origin, site);
}

/** The few functions of Lodash and its like through which tables of routes pass. */
function callCollectionHelper(origin: Origin, site: CallSite): Lazy | undefined {
  if (!site.scope.runs || !/^(?:lodash|lodash-es|underscore|es-toolkit)$/.test(origin.package)) return undefined;
  const name = origin.name || (origin.specifier.split("/").at(-1) ?? "");
  if (name === "isArray") return callGlobal("Array.isArray", site);
  const [list, ...rest] = site.args;
  const array = list && /^(?:sortBy|orderBy|each|forEach|map)$/.test(name) ? force(list.value) : undefined;
  if (array?.kind !== "array" || array.table) return undefined;
  if (name.endsWith("By")) return { kind: "array", items: array.items.map((item) => ({ ...item, uncertain: true })) };
  return callArrayMethod(array, "map", { ...site, args: rest });
}

function callGlobal(name: string, site: CallSite): Lazy | undefined {
  const first = (): Value => force(site.args[0]?.value ?? UNDEFINED);
  switch (name) {
    case "process.cwd": {
      const folder = site.scope.runs ? workingFolderOf(site.scope) : undefined;
      return folder === undefined ? undefined : primitive(folder);
    }
    case "Object.freeze":
    case "Object.seal":
    case "Promise.resolve":
    case "Promise.all":
      return site.args[0]?.value ?? UNDEFINED;
    case "Object.keys":
      return listProperties(first(), (key) => primitive(key));
    case "Object.values":
      return listProperties(first(), (_, value) => value);
    case "Object.entries":
      return listProperties(first(), (key, value) => arrayOf([primitive(key), value]));
    case "Object.fromEntries":
      return fromEntries(first());
    case "Object.assign":
      return assignAll(first(), site);
    case "Array.from":
      return site.args.length === 1 ? { kind: "array", items: [...itemsOf(first())] } : unknown();
    case "Array.isArray":
      return ["unknown", "term", "either"].includes(first().kind) ? unknown() : primitive(first().kind === "array");
    case "Boolean":
      return truthOf(first()) === undefined ? unknown() : primitive(truthOf(first()));
    case "String": {
      const value = first();
      return value.kind === "primitive" ? primitive(String(value.value), site.span) : unknown();
    }
    default:
      return undefined;
  }
}

function listProperties(owner: Value, entry: (key: string, value: Lazy) => Lazy): Lazy {
  const properties = ownPropertiesOf(owner);
  if (!properties) return unknown();
  const list = arrayOf([...properties].map(([key, value]) => entry(key, value)));
  if (owner.kind === "object" && owner.open) list.items.push({ value: unknown(), uncertain: true });
  return list;
}

function fromEntries(entries: Value): ObjectValue {
  const made: ObjectValue = { kind: "object", properties: new Map(), open: false };
  for (const { value, uncertain } of itemsOf(entries)) {
    const key = uncertain ? undefined : stringOf(memberOf(value, "0"));
    if (key === undefined) made.open = true;
    else made.properties.set(key, memberOf(value, "1"));
  }
  return made;
}

function assignAll(target: Value, { args, scope }: CallSite): Lazy {
  if (target.kind === "object") {
    const result = scope.runs ? target : { ...target, properties: new Map(target.properties), keys: undefined };
    for (const source of args.slice(1)) copyProperties(source.value, result);
    return result;
  }
  for (const source of scope.runs ? args.slice(1) : []) {
    for (const [key, value] of ownPropertiesOf(force(source.value)) ?? []) setMember(target, key, value, scope);
  }
  return target;
}

const ITERATING = new Set(["forEach", "map", "flatMap"]);

/** The result of a method of the language's own, or `undefined` if this is none. */
export function callBuiltInMethod(self: Value, name: string, site: CallSite): Lazy | undefined {
  const callback = (): Value => force(site.args[0]?.value ?? UNDEFINED);
  // A promise stands for its value, so its callbacks follow at once.
  if (name === "then") {
    if (callback().kind !== "function") return unknown();
    return site.scope.interpreter.inBatch(site, () => invoke(callback(), UNDEFINED, [self], site.scope, site.span));
  }
  if ((name === "catch" || name === "finally") && self.kind !== "instance") return site.scope.runs ? self : unknown();
  switch (self.kind) {
    case "array":
      return self.table ? callTableMethod(self, name, site) : callArrayMethod(self, name, site);
    case "primitive":
      return typeof self.value === "string" ? callStringMethod(self.value, name, site) : unknown();
    case "regexp":
      return name === "test" ? testPattern(self, stringOf(site.args[0]?.value)) : undefined;
    case "function":
      return callFunctionMethod(self, name, site);
    case "term":
      if (name === "bind" && self.step === "member") return self;
      return ITERATING.has(name) && callback().kind === "function"
        ? callArrayMethod({ kind: "array", items: [...itemsOf(self)] }, name, site)
        : undefined;
    case "unknown":
      return ITERATING.has(name)
        ? callArrayMethod({ kind: "array", items: [...itemsOf(self)] }, name, site)
        : undefined;
    default:
      return undefined;
  }
}

function callFunctionMethod(fn: FunctionValue, name: string, site: CallSite): Lazy | undefined {
  const [first, ...rest] = site.args;
  const self = (): Value => force(first?.value ?? UNDEFINED);
  if (name === "call") return call(fn, self(), { ...site, args: rest });
  if (name === "apply") return call(fn, self(), { ...site, args: itemsOf(rest[0]?.value ?? UNDEFINED) });
  if (name !== "bind") return undefined;
  return {
    ...fn,
    bound: { self: fn.bound?.self ?? self(), args: [...(fn.bound?.args ?? []), ...rest.map(({ value }) => value)] },
  };
}

const STRING_METHODS = new Set(
  "at charAt concat endsWith includes indexOf replace replaceAll slice split startsWith substring toLowerCase toString toUpperCase trim trimEnd trimStart".split(
    " ",
  ),
);

function callStringMethod(text: string, name: string, { args, span }: CallSite): Lazy {
  const given = args.map(({ value }) => plainArgument(force(value), text));
  if (!STRING_METHODS.has(name) || given.includes(undefined)) return unknown(undefined, span);
  try {
    const result: unknown = (Reflect.get(String.prototype, name) as (...args: unknown[]) => unknown).apply(text, given);
    if (Array.isArray(result)) return arrayOf(result.map((part) => primitive(String(part))));
    return primitive(result as string | number | boolean | undefined, span);
  } catch {
    return unknown(undefined, span);
  }
}

function testPattern(pattern: Value, text: string | undefined): Lazy {
  const compiled = text === undefined ? undefined : plainArgument(pattern, text);
  return compiled instanceof RegExp ? primitive(compiled.test(text ?? "")) : unknown();
}

function plainArgument(value: Value, subject: string): unknown {
  if (value.kind === "primitive") return value.value;
  if (value.kind !== "regexp") return undefined;
  // Only patterns that cannot backtrack for long are tried.
  const isTame =
    !/\)[*+{]/.test(value.source) && value.source.replace(/[^*+?{]/g, "").length <= 3 && subject.length <= 200;
  try {
    return isTame ? new RegExp(value.source, value.flags) : undefined;
  } catch {
    return undefined;
  }
}
