import type { Node } from "oxc-parser";
import { isTracked } from "../../flow/tracking.js";
import type { Expression } from "../../flow/ways/index.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { unwrap, walk } from "../../source/syntax.js";
import { truthOf } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf, stepsOf } from "../../source/values/terms.js";
import { type ObjectValue, optionsOf, type Primitive, type Term, type Value } from "../../source/values/value.js";
import { type Dialect, meaningOf } from "../dialect.js";
import { statusOf } from "../status.js";
import { deedsOfCall } from "./deeds.js";
import type { ErrorValue, HttpErrors } from "./failures.js";

/** What a `return` gives. */
export type Returned =
  /** A `boolean` may be either. `caught` is what a `catch` took, and `downstream` the rest of the chain, not yet run. */
  | { readonly kind: "nothing" | "null" | "true" | "false" | "boolean" | "caught" | "downstream" | "unknown" }
  /** The response object, sent or not. */
  | { readonly kind: "response" }
  /** Any other result of a call that answers, or that hands on. */
  | { readonly kind: "answer" | "next" }
  /** Data. One that `refuses` reads as a refusal: `{ allowed: false }`, `"Forbidden"`, `403`. */
  | { readonly kind: "value"; readonly isPlain: boolean; readonly refuses: boolean }
  | { readonly kind: "observable"; readonly alwaysTrue: boolean }
  | { readonly kind: "error"; readonly error: ErrorValue };

const UNKNOWN: Returned = { kind: "unknown" };
const SOME_VALUE: Returned = { kind: "value", isPlain: false, refuses: false };
const REFUSING_TEXT = /^false$|forbidden|unauthori[sz]ed|denied|not (?:allowed|authori[sz]ed)|invalid/i;
const VERDICT_KEYS = "ok success allow allowed authorized authenticated valid isValid granted access status".split(" ");
const MAKES_OBSERVABLE = /^(?:of|from|defer|Observable|timer|forkJoin|combineLatest)$/;

/** Each thing that an expression may give. */
export function returnedBy({ node: written, frame }: Expression, dialect: Dialect, errors: HttpErrors): Returned[] {
  const node = unwrap(written);
  if (isCaught({ node, frame })) return [{ kind: "caught" }];
  if (isBoolean(node)) return [{ kind: "boolean" }];
  if (node.type === "TemplateLiteral" && node.expressions.length > 0) return [SOME_VALUE];
  return optionsOf(frame.valueOf(node)).map((value) => {
    // A property may have been changed since it was last seen.
    if (node.type === "MemberExpression" && value.kind === "primitive") return UNKNOWN;
    if (value.kind === "primitive") return describePrimitive(value);
    if (isTracked(value)) return describeTracked(value, dialect);
    // A framework that subscribes gets what `of` is given.
    const error = errors.describe(isCall(value) && makerOf(value)?.name === "of" ? argumentOf(value, 0) : value);
    return error?.isError || error?.lacksNew ? { kind: "error", error } : describeObject(value);
  });
}

/** The error status that an expression spells out: `HttpStatus.NOT_FOUND`, or `{ statusCode: 404 }`. */
export function statusReturnedBy({ node, frame }: Expression): number | undefined {
  const isNamed = node.type === "MemberExpression" && /Status/.test(frame.file.textOf(node.object));
  if (!isNamed && !(node.type === "ObjectExpression" && frame.file.textOf(node).includes("statusCode"))) return;
  const value = frame.valueOf(node);
  return errorStatusOf(isNamed ? value : propertyOf(value, "statusCode"));
}

function errorStatusOf(value: Value): number | undefined {
  const status = statusOf(value);
  return status !== undefined && status >= 400 && status < 600 ? status : undefined;
}

function isBoolean(node: Node): boolean {
  if (node.type === "UnaryExpression") return node.operator === "!";
  return node.type === "BinaryExpression" && /^(?:[=!]==?|[<>]=?|in|instanceof)$/.test(node.operator);
}

function isCaught({ node, frame }: Expression): boolean {
  const declared = node.type === "Identifier" ? frame.declarationOf(node.name, node.start) : undefined;
  if (!declared || !("end" in declared) || declared.initial || declared.pattern.type !== "Identifier") return false;
  let found = false;
  walk(frame.node, (inner) => void (found ||= inner.type === "CatchClause" && inner.param === declared.pattern));
  return found;
}

function describePrimitive(primitive: Primitive): Returned {
  const { value } = primitive;
  if (value === undefined) return { kind: "nothing" };
  if (value === null || typeof value === "boolean") return { kind: `${value}` };
  const refuses = typeof value === "string" ? REFUSING_TEXT.test(value) : errorStatusOf(primitive) !== undefined;
  return { kind: "value", isPlain: typeof value === "number", refuses };
}

function describeTracked(term: Term, dialect: Dialect): Returned {
  const meaning = meaningOf(term, dialect);
  if (meaning === "response" || meaning === "downstream") return { kind: meaning };
  // The chain itself, its method uncalled, or a subscription to it: none of them gives its result.
  if (/^(?:chain(?:\.\w+)?|downstream\.subscribe\(\))$/.test(meaning))
    return { kind: "value", isPlain: true, refuses: false };
  const deeds = stepsOf(term).flatMap((step) => (isCall(step) ? (deedsOfCall(step, dialect) ?? []) : []));
  const done = deeds.find(({ kind }) => kind === "answer" || kind === "next");
  return done ? { kind: done.kind === "answer" ? "answer" : "next" } : UNKNOWN;
}

function describeObject(value: Value): Returned {
  if (value.kind === "object") return { kind: "value", isPlain: !value.open, refuses: isRefusal(value) };
  if (value.kind === "array" || (value.kind === "instance" && !value.class.base)) return SOME_VALUE;
  if (value.kind !== "term") return UNKNOWN;
  const [made, ...operators] = stepsOf(value).filter(isCall);
  const maker = made && makerOf(made);
  const isPiped = operators.every(({ parent }) => parent.name === "pipe");
  if (!made || maker?.package !== "rxjs" || !MAKES_OBSERVABLE.test(maker.name) || !isPiped) return UNKNOWN;
  const alwaysTrue = maker.name === "of" && operators.length === 0 && truthOf(argumentOf(made, 0)) === true;
  return { kind: "observable", alwaysTrue };
}

function isRefusal(object: ObjectValue): boolean {
  const truthAt = (key: string): boolean | undefined =>
    object.properties.has(key) ? truthOf(propertyOf(object, key)) : undefined;
  return (
    ["statusCode", "status", "code"].some((key) => errorStatusOf(propertyOf(object, key)) !== undefined) ||
    VERDICT_KEYS.some((key) => truthAt(key) === false) ||
    truthAt("error") === true
  );
}
