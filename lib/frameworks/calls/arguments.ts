import { propertyOf } from "../../source/evaluate/members.js";
import { textOf } from "../../source/files/source-file.js";
import { parametersOf } from "../../source/syntax.js";
import { defaultStringOf, type Element, flatten, isNullish, truthOf } from "../../source/values/questions.js";
import { originOf } from "../../source/values/terms.js";
import { force, type FunctionValue, type Item, optionsOf, unknown, type Value } from "../../source/values/value.js";

const VERBS = new Set("get post put patch delete options head all trace search query purge link unlink".split(" "));

/** The HTTP method for which a router's method of this name declares a route. */
export function verbOf(method: string): string | undefined {
  return method === "del" ? "DELETE" : VERBS.has(method) ? method.toUpperCase() : undefined;
}

/** The paths in one argument. A setting with a fallback is one path, and not two alternatives. */
export function pathsIn(item: Item): Element[] {
  const value = force(item.value);
  const isOne = value.kind !== "array" && (value.kind !== "either" || !value.options.every(isWrittenPath));
  return isOne ? [{ value, uncertain: Boolean(item.uncertain), span: item.span }] : flatten([item]);
}

function isWrittenPath(value: Value): boolean {
  return value.kind === "regexp" || defaultStringOf(value) !== undefined;
}

const NAMES_A_PATH = /^["'`]|(?:path|prefix|url|base|endpoint|mount|root|version)\w*["'\]]*$/i;

/** Whether the first of several arguments is a path, as opposed to a function. */
export function isPath(item: Item): boolean {
  const values = flatten([item]).map(({ value }) => value);
  if (values.some(isWrittenPath)) return true;
  if (values.length === 0 || values.some(({ kind }) => kind !== "unknown" && kind !== "term")) return false;
  const isSetting = values.some((value) => originOf(value)?.name.startsWith("process.env."));
  const written = item.span ? textOf(item.span) : "";
  return isSetting || NAMES_A_PATH.test(written) || /\b(?:config|settings|env)\w*\.(?:get\(|[\w.]+$)/i.test(written);
}

/** The functions that a route lists. The last argument gives one, so that middleware is never taken for the handler. */
export function chainIn(args: readonly Item[]): Element[] {
  const last = args.at(-1);
  if (!last) return [];
  const given = flatten([last]);
  const isList = optionsOf(last.value).some(({ kind }) => kind === "array");
  const isOne = given.length === 1 || (isList && given.length > 0);
  return [
    ...flatten(args.slice(0, -1)),
    ...(isOne ? given : [{ value: unknown(), uncertain: false, span: last.span }]),
  ];
}

/** The arguments of `use([path], ...functions)`. */
export function splitUse(args: readonly Item[]): { paths: Element[] | undefined; functions: Element[] } {
  const [first, ...rest] = args;
  return first && rest.length > 0 && isPath(first)
    ? { paths: pathsIn(first), functions: flatten(rest) }
    : { paths: undefined, functions: flatten(args) };
}

/** Whether an option is on, or may be. */
export function mayBeOn(options: Value | undefined, ...keys: string[]): boolean {
  return options !== undefined && truthOf(propertyOf(options, ...keys)) !== false;
}

export function isOn(options: Value | undefined, ...keys: string[]): boolean {
  return options !== undefined && truthOf(propertyOf(options, ...keys)) === true;
}

export function isOff(options: Value | undefined, ...keys: string[]): boolean {
  const value = options && propertyOf(options, ...keys);
  return value?.kind === "primitive" && value.value === false;
}

/** One option, with the place where it is written. Absent if it is certainly not given. */
export function optionOf(options: Value | undefined, key: string): Element | undefined {
  const value = options && propertyOf(options, key);
  if (!value || optionsOf(value).every(isNullish)) return undefined;
  const written = options.kind === "object" ? (options.valueSpans?.get(key) ?? options.span) : undefined;
  return { value, uncertain: false, span: written };
}

/** A function's `length`. */
export function arityOf(fn: FunctionValue): number {
  const parameters = parametersOf(fn.node);
  const end = parameters.findIndex(({ rest, defaultValue }) => rest || defaultValue);
  return Math.max(0, (end < 0 ? parameters.length : end) - (fn.bound?.args.length ?? 0));
}

/** The names of the parameters that a function's caller fills. */
export function parameterNamesOf(fn: FunctionValue): (string | undefined)[] {
  return parametersOf(fn.node)
    .slice(fn.bound?.args.length ?? 0)
    .map(({ name }) => name);
}

export function bodyTextOf({ node, scope }: FunctionValue): string {
  return node.body ? scope.file.textOf(node.body) : "";
}

export function mentions(text: string, name: string | undefined, followedBy = ""): boolean {
  return (
    name !== undefined && new RegExp(`(?<![\\w$.])${name.replaceAll("$", "\\$")}(?![\\w$])${followedBy}`).test(text)
  );
}
