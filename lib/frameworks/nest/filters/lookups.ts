import type { Access } from "../../../flow/accesses.js";
import type { Code } from "../../../model/code/code.js";
import { trailOf } from "../../../model/dialect.js";
import type { MarkLookup } from "../../../model/filter.js";
import { contained } from "../../../source/contained.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { memoised } from "../../../source/memoised.js";
import { flatten } from "../../../source/values/questions.js";
import { argumentOf, isCall, stepsOf } from "../../../source/values/terms.js";
import type { CallTerm, ClassValue, Value } from "../../../source/values/value.js";
import { packageOf } from "../../installed-middleware.js";
import { NEST_DIALECT } from "../dialect.js";

const LOOKS_UP = /^(?:get|getAll|getAllAndOverride|getAllAndMerge|getMetadata|getOwnMetadata)$/;
const COLLECTS = new Map<string, MarkLookup["gives"]>([
  ["getAll", "each"],
  ["getAllAndMerge", "merged"],
]);
/** These take the execution context, and read no metadata of the project's from it. */
const INCURIOUS = /^@nestjs\/(?:passport|throttler|cache-manager|common)$/;

/** The calls by which a guard or interceptor reads the metadata of the handler or its class. */
export function lookupsOf(filter: Value, code: Code | undefined): readonly MarkLookup[] | "unknown" {
  const accesses = contained(() => code?.accesses ?? [], []);
  const classes = filter.kind === "instance" ? lineageOf(filter.class).classes : [];
  if (classes.some((owner) => looksUnseen(owner, accesses))) return "unknown";
  return code ? lookupsIn(code) : [];
}

/** Whether a class asks for the handler in code that is not followed, such as a method that its installed base calls. */
function looksUnseen({ node, scope: { file } }: ClassValue, accesses: readonly Access[]): boolean {
  return [...file.textOf(node).matchAll(/\bget(?:Handler|Class)\b/g)].some(
    ({ index }) => !accesses.some(({ span }) => span.file === file && span.start === node.start + index),
  );
}

const lookupsIn = memoised((code: Code): readonly MarkLookup[] | "unknown" =>
  contained(() => lookupsAmong(code.accesses), "unknown"),
);

function lookupsAmong(accesses: readonly Access[]): MarkLookup[] | "unknown" {
  const calls = new Set<CallTerm>();
  for (const { kind, term, to } of accesses) {
    const trail = trailOf(term, NEST_DIALECT);
    const call = typeof to === "object" && isCall(to) ? to : undefined;
    if (kind === "called" && /^context\.get(?:Handler|Class)\(\)\./.test(trail)) return "unknown";
    if (kind !== "passed") continue;
    if (trail === "context" && !(call && isIncurious(call))) return "unknown";
    if (!/^context\.get(?:Handler|Class)(?:\(\)(?:\.prototype.*)?)?$/.test(trail)) continue;
    if (!call || !LOOKS_UP.test(call.parent.name)) return "unknown";
    calls.add(call);
  }
  const lookups = [...calls].map(lookupOf);
  return lookups.every((lookup) => lookup !== undefined) ? lookups : "unknown";
}

function isIncurious(call: CallTerm): boolean {
  return stepsOf(call).some((step) => INCURIOUS.test(packageOf(step) ?? ""));
}

function lookupOf(call: CallTerm): MarkLookup | undefined {
  const key = argumentOf(call, 0);
  const levels = flatten(call.call.args.slice(1)).map(({ value }) => levelOf(value));
  if (key.kind === "unknown" || key.kind === "either" || !levels.every((level) => level !== undefined))
    return undefined;
  return { call: call.call.span, key, levels, gives: COLLECTS.get(call.parent.name) ?? "first" };
}

function levelOf(target: Value): MarkLookup["levels"][number] | undefined {
  const trail = target.kind === "term" ? trailOf(target, NEST_DIALECT) : undefined;
  return trail === "context.getHandler()" ? "route" : trail === "context.getClass()" ? "controller" : undefined;
}
