import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Contract } from "../contract.js";
import type { Effect } from "../dialect.js";
import type { WayFault } from "./fault.js";
import { endsNormally, returnsData, withCallbacks } from "./questions.js";
import { silentWays } from "./silence.js";

export type LostAnswer = WayFault<"silent" | "ignoredValue" | "unsent" | "dropped" | "late" | "missingMethod">;

export function* lostAnswersOf(code: Code): Iterable<LostAnswer> {
  const { role, contract } = code;
  if (role === "argument" || role === "helper") return;
  if (contract.missingMethods) yield* missingMethodCalls(code.ways, contract.missingMethods);
  if (role !== "filter" || !contract.next) for (const way of silentWays(code)) yield* silence(way, contract);
  const { onReturnedResponse, onAwaitedResponse, onDroppedAnswer, onLateAnswer, onUnawaitedStream } = contract;
  if (!(onReturnedResponse ?? onAwaitedResponse ?? onDroppedAnswer ?? onLateAnswer ?? onUnawaitedStream)) return;
  for (const way of code.ways.filter(endsNormally)) {
    yield* unsentAnswers(way, contract);
    yield* replacedAnswers(way, contract);
    yield* lateAnswers(way, contract);
  }
}

function* missingMethodCalls(ways: readonly Way[], missing: readonly string[]): Iterable<LostAnswer> {
  for (const way of withCallbacks(ways).flat()) {
    const call = way.effects.find(({ kind, method }) => kind !== "handoff" && missing.includes(method ?? ""));
    // Code that has looked at the object, or had it changed, may know better.
    if (call && way.possible && !way.before(call).some(({ kind }) => kind === "handoff"))
      yield { kind: "missingMethod", span: call.span, method: call.method };
  }
}

function* silence(way: Way, contract: Contract): Iterable<LostAnswer> {
  const { onSilence, onReturnedValue, onReturnedResponse, answerAdvice } = contract;
  const { span } = way;
  if (way.returned.kind === "response") {
    if (onReturnedResponse) return;
    const repairAt = way.has("status") ? way.valueSpan : undefined;
    yield { kind: "unsent", span, verb: "returns", outcome: onSilence, advice: "Send it.", repairAt };
  } else if (returnsData(way)) {
    const advice = answerAdvice ?? "Send it through the response object.";
    yield { kind: "ignoredValue", span, outcome: onReturnedValue ?? onSilence, advice };
  } else {
    yield { kind: "silent", span, outcome: onSilence, advice: answerAdvice ?? "Send one." };
  }
}

function* unsentAnswers(way: Way, contract: Contract): Iterable<LostAnswer> {
  const { onReturnedResponse, onAwaitedResponse, onDroppedAnswer, answerAdvice = "Send it." } = contract;
  const answers = ({ kind }: Effect): boolean => kind === "answer" || kind === "handoff" || kind === "next";
  const awaited = way.all("await").find((effect) => !way.before(effect).some(answers));
  const answer = way.all("answer").at(-1);
  if (awaited && onAwaitedResponse) {
    const advice = "Remove the `await`.";
    yield { kind: "unsent", span: awaited.span, verb: "awaits", outcome: onAwaitedResponse, advice };
  } else if (!way.effects.some(answers)) {
    if (onReturnedResponse && way.returned.kind === "response")
      yield { kind: "unsent", span: way.span, verb: "returns", outcome: onReturnedResponse, advice: answerAdvice };
  } else if (onDroppedAnswer && answer?.use && !way.has("handoff", "next") && way.returned.kind === "nothing") {
    const { span, origin, use } = answer;
    const isLast = way.endsBranch(answer) || /^;?\s*$/.test(way.span.file.text.slice(span.end, way.span.start));
    const canReturn = use === "dropped" && origin === span && isLast;
    yield { kind: "dropped", span, outcome: onDroppedAnswer, repairAt: canReturn ? span : undefined };
  }
}

/** Where only the response that is returned counts, an error response that is not gives way to a later one. */
function* replacedAnswers(way: Way, { result, onSecondAnswer }: Contract): Iterable<LostAnswer> {
  const [first, second] = way.all("answer");
  if (result !== "response" || onSecondAnswer || way.has("next", "catch")) return;
  if (first?.use !== "dropped" || second?.use !== "returned" || typeof first.status !== "number") return;
  const repairAt = first.origin === first.span && way.endsBranch(first) ? first.span : undefined;
  yield { kind: "dropped", span: first.span, outcome: "the client gets the later one", repairAt };
}

function* lateAnswers(way: Way, contract: Contract): Iterable<LostAnswer> {
  const { onLateAnswer, onUnawaitedStream, lateAnswerAdvice, answerAdvice } = contract;
  const advice = lateAnswerAdvice ?? answerAdvice ?? "Wait for it.";
  const [only, ...others] = way.effects.filter(({ kind }) => kind === "answer" || kind === "handoff");
  if (!only || !(way.returned.kind === "nothing" || returnsData(way))) return;
  if (onUnawaitedStream && "streams" in only && only.streams && only.use === "dropped" && others.length === 0) {
    yield { kind: "late", span: only.span, outcome: onUnawaitedStream, advice };
  }
  if (contract.statusSuffices && way.has("status", "next")) return;
  if (!onLateAnswer || ![only, ...others].every(({ late }) => late)) return;
  const sure = only.ways?.filter((inner) => inner.possible && !inner.has("unsent", "handoff"));
  const answer = only.kind === "answer" ? only : sure?.flatMap((inner) => inner.all("answer"))[0];
  if (!answer) return;
  const { span } = answer.span.file === only.span.file ? answer : only;
  yield { kind: "late", span, outcome: onLateAnswer, advice };
}
