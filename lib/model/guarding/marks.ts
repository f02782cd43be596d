import { propertyOf } from "../../source/evaluate/members.js";
import { isNullish } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf, originOf } from "../../source/values/terms.js";
import { unknown, UNDEFINED, type Value } from "../../source/values/value.js";
import type { MarkLookup } from "../filter.js";
import type { Mark } from "../route.js";

const OPTS_OUT =
  /public|skip|anonym|optional|bypass|ignore|disable|exempt|without|unprotected|unauth|guest|open(?!api)|allow.?(?:any|all)|(?:^|\W)not?[_-]?(?:auth|role|perm|guard|acl|jwt|login)/i;
const RESTRICTS = /role|permission|scopes|polic(?:y|ies)|abilit|privileg|authori[stz]|rbac|\bacl\b|admin/i;

function wordsOf({ name, key }: Mark): string {
  return `${name} ${key ?? ""}`;
}

/** Whether a mark lifts a check, going by its name. */
export function optsOut(mark: Mark): boolean {
  return OPTS_OUT.test(wordsOf(mark));
}

/** Whether a mark says who may use a route, going by its name and by its having something to say. */
export function restricts(mark: Mark): boolean {
  const { value } = mark;
  const isEmpty =
    (value?.kind === "array" && value.items.length === 0) || (value?.kind === "primitive" && value.value === false);
  return !isEmpty && RESTRICTS.test(wordsOf(mark)) && !optsOut(mark);
}

/** Whether two values are one key, or `undefined` if that cannot be told. */
export function isSameKey(a: Value, b: Value): boolean | undefined {
  const [first, second] = [identityOf(a), identityOf(b)];
  return first === undefined || second === undefined ? undefined : first === second;
}

/** A decorator may stand for its key: the one that it keeps as `KEY`, or was given as `key`. */
function identityOf(key: Value): unknown {
  if (key.kind === "primitive") return key.value;
  if (key.kind === "function") return key.properties.has("KEY") ? identityOf(propertyOf(key, "KEY")) : key;
  if (key.kind !== "term") return key.kind === "class" ? key : undefined;
  if (key.name === "KEY" && key.parent && isCall(key.parent)) return identityOf(key.parent);
  if (!isCall(key)) return originOf(key)?.package ? key : undefined;
  const given = argumentOf(key, 0);
  if (makerOf(key)?.name === "Symbol.for")
    return given.kind === "primitive" ? Symbol.for(String(given.value)) : undefined;
  return given.kind === "object" && given.properties.has("key") ? identityOf(propertyOf(given, "key")) : key;
}

/** The marks that a lookup finds, in the order in which it finds them. At each level the last one counts. */
export function foundBy({ key, levels }: MarkLookup, marks: readonly Mark[]): Mark[] {
  return levels.flatMap(
    (level) => marks.findLast((mark) => mark.level === level && isSameKey(mark.keyValue, key) !== false) ?? [],
  );
}

/** What a lookup gives for a route with these marks. */
export function resultOf(lookup: MarkLookup, marks: readonly Mark[]): Value {
  const [mark, ...others] = foundBy(lookup, marks);
  if (!mark)
    return lookup.gives === "first" ? UNDEFINED : lookup.gives === "merged" ? { kind: "array", items: [] } : unknown();
  const isPlain = lookup.gives === "first" || (lookup.gives === "merged" && others.length === 0);
  return isPlain && isSameKey(mark.keyValue, lookup.key) ? storedBy(mark) : unknown();
}

/** A decorator that a factory made may transform its argument, and stores something even without one. */
function storedBy({ value, keyValue }: Mark): Value {
  const transforms = isCall(keyValue) && argumentOf(keyValue, 0).kind === "object";
  return !value || isNullish(value) || transforms ? unknown() : value;
}
