import { textOf } from "../../source/files/source-file.js";
import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Contract } from "../contract.js";
import type { WayFault } from "./fault.js";
import { endsNormally, lineOf } from "./questions.js";
import { hasRefused, letsThrough, openPromiseTests, refusalsHandedOn, setsRefusal } from "./refusals.js";
import { placeToReturn } from "./sequels.js";

export type LostRefusal = WayFault<
  | "testedPromise"
  | "unawaitedRefusal"
  | "droppedError"
  | "nextAfterAnswer"
  | "droppedVerdict"
  | "truthyRefusal"
  | "answeredAndAllowed"
  | "promisedObservable"
  | "nextWithError"
  | "unreturnedRefusal"
  | "ignoredRefusal"
  | "unsentRefusal"
>;

export function* lostRefusalsOf(code: Code): Iterable<LostRefusal> {
  const { role, contract } = code;
  if (role !== "filter") return;
  for (const { origin, span, canAwait } of openPromiseTests(code)) {
    const isHere = origin.file === span.file;
    yield { kind: "testedPromise", span: isHere ? origin : span, repairAt: canAwait ? origin : undefined };
  }
  for (const { span, failure, canAwait } of code.unawaitedRefusals) {
    yield { kind: "unawaitedRefusal", span, error: failure.error?.name, repairAt: canAwait ? span : undefined };
  }
  for (const { name, span, goesOn, isStatement } of code.failures.dropped) {
    if (goesOn) yield { kind: "droppedError", span, error: name, repairAt: isStatement ? span : undefined };
  }
  for (const sequel of refusalsHandedOn(code)) {
    const { first, second, outcome } = sequel;
    const repairAt = first.kind === "answer" ? placeToReturn(sequel) : undefined;
    yield { kind: "nextAfterAnswer", span: second.span, line: lineOf(first), outcome, repairAt };
  }
  for (const way of code.ways.filter(endsNormally)) {
    yield* contract.result === "verdict" ? wrongVerdicts(way, contract) : ignoredRefusals(way, contract);
  }
}

function* wrongVerdicts(way: Way, contract: Contract): Iterable<LostRefusal> {
  if (!letsThrough(way, contract)) return;
  const { onNextAfterAnswer, onPromisedObservable } = contract;
  const { droppedVerdict, returned, valueSpan: span } = way;
  if (droppedVerdict) yield { kind: "droppedVerdict", span: droppedVerdict };
  const refusal = refusalReturnedOn(way);
  const answer = way.all("answer")[0] ?? way.effects.find(setsRefusal);
  if (refusal) {
    const advice = refusal.isError ? "Throw it." : "Return `false`, or throw.";
    const canThrow = span && refusal.isError && way.mayReturn.length === 1 && /^new |^\w+$/.test(textOf(span));
    yield { kind: "truthyRefusal", span, what: refusal.name, advice, repairAt: canThrow ? span : undefined };
  } else if (answer && onNextAfterAnswer && hasRefused(way, answer, contract)) {
    const isTruthy = way.truth ?? returned.kind === "response";
    if (isTruthy) yield { kind: "answeredAndAllowed", span, outcome: onNextAfterAnswer };
  } else if (onPromisedObservable && way.returnsPromise && returned.kind === "observable" && !returned.alwaysTrue) {
    yield { kind: "promisedObservable", span, outcome: onPromisedObservable };
  }
}

function* ignoredRefusals(way: Way, contract: Contract): Iterable<LostRefusal> {
  const { next, onNextWithError, onReturnedFalse, onUnreturnedRefusal, onNextAfterStatus, refusalAdvice } = contract;
  for (const { span, withError } of way.all("next")) {
    if (withError && onNextWithError) yield { kind: "nextWithError", span, outcome: onNextWithError };
  }
  if (way.has("handoff", "next")) return;
  const [answer] = way.all("answer");
  if (answer) {
    if (!onUnreturnedRefusal || !hasRefused(way, answer, contract)) return;
    if (answer.use === "dropped" && way.returned.kind === "nothing")
      yield { kind: "unreturnedRefusal", span: answer.span, outcome: onUnreturnedRefusal };
    return;
  }
  const what = onReturnedFalse && (verdictReturnedOn(way) ?? refusalReturnedOn(way)?.name);
  const refusal = way.effects.findLast(setsRefusal);
  if (what) {
    const advice = refusalAdvice ?? "Throw, or answer the request.";
    yield { kind: "ignoredRefusal", span: way.valueSpan, what, advice, outcome: onReturnedFalse };
  } else if (refusal && !next && onNextAfterStatus && way.returned.kind !== "response") {
    yield { kind: "unsentRefusal", span: refusal.span, status: way.statusAt(refusal), outcome: onNextAfterStatus };
  }
}

function verdictReturnedOn({ returned }: Way): string | undefined {
  if (returned.kind === "false") return "`false`";
  return returned.kind === "boolean" ? "a boolean" : undefined;
}

function refusalReturnedOn({ mayReturn }: Way): { name: string; isError: boolean } | undefined {
  for (const returned of mayReturn) {
    if (returned.kind === "error" && returned.error.lacksNew)
      return { name: `the class \`${returned.error.name}\``, isError: false };
    if (returned.kind === "error") return { name: `\`${returned.error.name}\``, isError: true };
    if (returned.kind === "caught") return { name: "the error that it caught", isError: true };
    if (returned.kind === "value" && returned.refuses) return { name: "a refusal as data", isError: false };
  }
  return undefined;
}
