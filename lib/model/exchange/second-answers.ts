import { trackingOf } from "../../flow/tracking.js";
import { textOf } from "../../source/files/source-file.js";
import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Effect } from "../dialect.js";
import type { WayFault } from "./fault.js";
import { lineOf, returnsData } from "./questions.js";
import { placeToReturn, sequelsIn } from "./sequels.js";

export type SecondAnswer = WayFault<"second" | "afterNext" | "header" | "value" | "response">;

export function secondAnswersOf(code: Code): SecondAnswer[] {
  const { onSecondAnswer, onAnswerAfterNext, onAnswerAndValue, onReturnedAnswer } = code.contract;
  if (!(onSecondAnswer ?? onAnswerAfterNext ?? onAnswerAndValue ?? onReturnedAnswer)) return [];
  // What is given no part of the exchange cannot answer.
  if (trackingOf(code.frame).isEmpty) return [];
  return [...surplusCalls(code), ...lateHeaders(code), ...surplusReturns(code)];
}

function* surplusCalls({ ways, contract }: Code): Iterable<SecondAnswer> {
  const { onSecondAnswer, onAnswerAfterNext, onReturnedAnswer } = contract;
  for (const sequel of sequelsIn(ways)) {
    const { first, second } = sequel;
    const outcome = first.kind === "answer" ? onSecondAnswer : onAnswerAfterNext;
    if (!outcome || second.kind !== "answer" || second.closes) continue;
    const kind = first.kind === "answer" ? "second" : "afterNext";
    const repairAt = onReturnedAnswer ? undefined : placeToReturn(sequel);
    yield { kind, span: second.span, line: lineOf(first), outcome, repairAt };
  }
}

function* lateHeaders({ ways, contract }: Code): Iterable<SecondAnswer> {
  if (!contract.onSecondAnswer) return;
  for (const way of ways) {
    const answer = onlyAnswerOn(way);
    const span = answer && way.headerAfter(answer);
    if (span) yield { kind: "header", span, line: lineOf(answer) };
  }
}

function* surplusReturns({ ways, contract }: Code): Iterable<SecondAnswer> {
  const { onAnswerAndValue, onReturnedAnswer } = contract;
  for (const way of ways) {
    const answer = onlyAnswerOn(way);
    if (!answer || answer.late || way.exit !== "return") continue;
    if (way.after(answer).some(({ kind }) => kind === "catch")) continue;
    const line = lineOf(answer);
    if (onAnswerAndValue && returnsBody(way, answer) && entail(ways, answer, way))
      yield { kind: "value", span: way.valueSpan, line, outcome: onAnswerAndValue };
    else if (onReturnedAnswer && way.returned.kind === "response")
      yield { kind: "response", span: way.span, line, outcome: onReturnedAnswer };
  }
}

function onlyAnswerOn(way: Way): Effect | undefined {
  const answers = way.all("answer");
  return way.possible && answers.length === 1 ? answers[0] : undefined;
}

/** Whether a way returns data, or the very thing that it has sent. */
function returnsBody(way: Way, answer: Effect): boolean {
  const isResent = way.valueSpan !== undefined && textOf(answer.span).endsWith(`(${textOf(way.valueSpan)})`);
  return returnsData(way) || (isResent && way.returned.kind === "unknown");
}

/** Whether an answer always leads to a returned value, or a `return` is only ever reached after an answer. */
function entail(ways: readonly Way[], answer: Effect, { span }: Way): boolean {
  return (
    ways.every((way) => !way.effects.includes(answer) || way.exit === "throw" || returnsBody(way, answer)) ||
    ways.every((way) => way.span.start !== span.start || way.has("answer"))
  );
}
