import { isNullish } from "../values/questions.js";
import { memberOfTerm } from "../values/terms.js";
import {
  type ArrayValue,
  either,
  force,
  type FunctionValue,
  type Lazy,
  type ObjectValue,
  optionsOf,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from "../values/value.js";
import { memberOfInstance, staticMemberOf } from "./classes.js";
import type { Scope } from "./scope.js";

/** `owner[key]`. `from` is the code that asks, where that is start-up code. */
export function memberOf(owner: Lazy, key: string, from?: Scope): Lazy {
  const value = force(owner);
  switch (value.kind) {
    case "object":
      return (
        value.properties.get(key) ??
        (value.open ? unknown("it comes from an object that cannot be read", value.span) : UNDEFINED)
      );
    case "array":
      return memberOfArray(value, key);
    case "primitive":
      if (isNullish(value)) return UNDEFINED;
      return typeof value.value === "string" && key === "length" ? primitive(value.value.length) : unknown();
    case "function":
      if (key === "prototype") return prototypeOf(value);
      return value.properties.get(key) ?? (key === "name" && value.name ? primitive(value.name) : unknown());
    case "class":
      return staticMemberOf(value, key);
    case "instance":
      return memberOfInstance(value, key, from);
    case "namespace":
      return value.member(key);
    case "term":
      return memberOfTerm(value, key);
    case "either":
      return either(value.options.map((option) => memberOf(option, key, from)));
    case "regexp":
      return unknown();
    case "unknown":
      return value;
  }
}

/** The value at a path of keys. */
export function propertyOf(owner: Lazy, ...keys: string[]): Value {
  return force(keys.reduce((value, key) => memberOf(value, key), owner));
}

export function prototypeOf({ properties }: FunctionValue): Lazy {
  const prototype = properties.get("prototype") ?? { kind: "object", properties: new Map<string, Lazy>(), open: true };
  properties.set("prototype", prototype);
  return prototype;
}

function memberOfArray({ items }: ArrayValue, key: string): Lazy {
  const index = /^\d+$/.test(key) ? Number(key) : undefined;
  const decisive = index === undefined ? items : items.slice(0, index + 1);
  if (decisive.some((item) => item.uncertain)) return unknown();
  if (index !== undefined) return items[index]?.value ?? UNDEFINED;
  return key === "length" ? primitive(items.length) : unknown();
}

/** `owner[key] = value`. Under a condition that the owner was not made under, the old value stays possible. */
export function setMember(owner: Lazy, key: string | undefined, value: Lazy, scope: Scope): void {
  const targets = optionsOf(owner).filter((option) => !isNullish(option));
  for (const target of targets) {
    if (target.kind === "array")
      target.items = [...target.items.map((item) => ({ ...item, uncertain: true })), { value, uncertain: true }];
    if (key === undefined) {
      if (target.kind === "object") target.open = true;
      continue;
    }
    const properties = target.kind === "term" ? target.members : "properties" in target ? target.properties : undefined;
    const madeUnder = "madeUnder" in target ? target.madeUnder : undefined;
    const certain = targets.length === 1 && madeUnder === scope.interpreter.condition;
    const before = properties?.get(key) ?? (target.kind === "term" ? unknown() : UNDEFINED);
    properties?.set(key, certain ? value : either([before, value]));
  }
}

/** `{ ...source }` and `Object.assign`. */
export function copyProperties(source: Lazy, target: ObjectValue): void {
  const options = optionsOf(source);
  const sources = options.map(ownPropertiesOf);
  if (sources.includes(undefined) || options.some((option) => option.kind === "object" && option.open)) {
    target.open = true;
    target.unread = [...(target.unread ?? []), ...options];
    for (const [key, value] of target.properties) target.properties.set(key, either([value, unknown()]));
  }
  for (const key of new Set(sources.flatMap((properties) => [...(properties?.keys() ?? [])]))) {
    const before = target.properties.get(key) ?? UNDEFINED;
    target.properties.set(
      key,
      either(sources.map((properties) => (properties ? (properties.get(key) ?? before) : unknown()))),
    );
  }
  for (const option of options) {
    if (option.kind !== "object") continue;
    for (const [key, span] of option.keys ?? []) target.keys?.set(key, span);
    for (const [key, span] of option.valueSpans ?? []) target.valueSpans?.set(key, span);
  }
}

export function ownPropertiesOf(value: Value): ReadonlyMap<string, Lazy> | undefined {
  if (value.kind === "object") return value.properties;
  if (value.kind === "primitive" && typeof value.value !== "string") return new Map();
  if (value.kind !== "namespace") return undefined;
  const names = value.names();
  return names && new Map(names.map((name) => [name, value.member(name)]));
}
