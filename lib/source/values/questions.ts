import type { Span } from "../files/source-file.js";
import { type Condition, force, type Item, type Lazy, optionsOf, unknown, type Value } from "./value.js";

export function stringOf(lazy: Lazy | undefined): string | undefined {
  const value = lazy && force(lazy);
  return value?.kind === "primitive" && typeof value.value === "string" ? value.value : undefined;
}

/** A string, or the one that a value is while every setting in it has its fallback. */
export function defaultStringOf(value: Value): string | undefined {
  if (value.kind === "unknown") return value.byDefault;
  if (value.kind !== "either") return stringOf(value);
  const [only, another] = value.options.filter((option) => option.kind !== "unknown" && option.kind !== "term");
  return only?.kind === "primitive" && only.isFallback && !another ? stringOf(only) : undefined;
}

export function numberOf(lazy: Lazy | undefined): number | undefined {
  const value = lazy && force(lazy);
  return value?.kind === "primitive" && typeof value.value === "number" ? value.value : undefined;
}

export function isNullish(value: Value): boolean {
  return value.kind === "primitive" && (value.value === undefined || value.value === null);
}

/** Whether a value is truthy, or `undefined` if that is not known. */
export function truthOf(lazy: Lazy): boolean | undefined {
  const value = force(lazy);
  switch (value.kind) {
    case "primitive":
      return Boolean(value.value);
    case "unknown":
      return undefined;
    case "term":
      return value.step === "new" || value.step === "root" || value.step === "module" ? true : undefined;
    case "either": {
      const [first, ...rest] = value.options.map(truthOf);
      return rest.every((truth) => truth === first) ? first : undefined;
    }
    default:
      return true;
  }
}

/** What spreading a value gives. Its items are not forced. */
export function itemsOf(lazy: Lazy): readonly Item[] {
  const value = force(lazy);
  // A `Map` or `Set` that is walked while it seems empty is filled by code that was not followed.
  if (value.kind === "array" && !(value.table && value.items.length === 0)) return value.items;
  if (isNullish(value)) return [];
  if (value.kind === "either") return value.options.flatMap(itemsOf).map((item) => ({ ...item, uncertain: true }));
  return [{ value: value.kind === "unknown" ? value : unknown(), uncertain: true, span: spanOf(value) }];
}

export interface Element {
  readonly value: Value;
  readonly uncertain: boolean;
  readonly span: Span | undefined;
}

/** Each thing that a list may hold, with nested lists and alternatives laid flat and falsy items dropped. */
export function flatten(items: readonly Item[], seen: readonly Value[] = []): Element[] {
  return items.flatMap((item) => {
    const options = optionsOf(item.value);
    const uncertain = Boolean(item.uncertain) || options.length > 1;
    return options.flatMap((value): Element[] => {
      if (value.kind === "primitive" && !value.value && value.value !== "") return [];
      if (value.kind !== "array") return [{ value, uncertain, span: item.span ?? spanOf(value) }];
      if (seen.includes(value)) return [];
      const inner = flatten(value.items, [...seen, value]);
      return uncertain ? inner.map((element) => ({ ...element, uncertain })) : inner;
    });
  });
}

/** Where a value was made. */
export function spanOf(value: Value): Span | undefined {
  if (value.kind === "function" || value.kind === "class") return value.scope.file.span(value.node.id ?? value.node);
  if (value.kind === "term") return value.call?.span;
  return "span" in value ? value.span : undefined;
}

/** A clause that says why a value is not the constant that was wanted. */
export function whyUnknown(value: Value): string {
  if (value.kind === "either") return "it depends on a condition";
  return value.kind === "unknown" ? value.reason : unknown().reason;
}

/** Whether whatever happens under `inner` implies that `outer` was taken. */
export function implies(inner: Condition | undefined, outer: Condition | undefined): boolean {
  for (let at = inner; at !== outer; at = at.outer) if (!at) return false;
  return true;
}
