import type { Code, Effect, Way } from "../model/index.js";
import { defineRule, type RuleContext } from "./define-rule.js";
import { insertBefore } from "./support/repairs.js";
import { withCallbacks } from "./support/sequels.js";
import { returnsData, silentWays } from "./support/silence.js";
import { subjectOf } from "./support/wording.js";

const messages = {
  silent: "{{subject}} ends here without sending a response, so {{outcome}}. {{advice}}",
  ignoredValue: "{{subject}} returns a value that is not sent, so {{outcome}}. {{advice}}",
  unsent: "{{subject}} {{verb}} the response object without sending it, so {{outcome}}. {{advice}}",
  dropped: "{{subject}} makes this response and does not return it, so {{outcome}}. Return it.",
  late: "{{subject}} answers here only after it has returned, so {{outcome}}. {{advice}}",
  missingMethod:
    "{{subject}} calls `{{method}}()`, which its response object does not have, so this answer is never sent.",
  addSend: "Send the response.",
  addReturn: "Return the response.",
};

type Report = RuleContext<keyof typeof messages, object>["report"];

export default defineRule({
  name: "require-response",
  description: "Require every way through a handler or exception filter to send its answer",
  hasSuggestions: true,
  messages,
  create: (context) => ({
    Code(code, routes) {
      const { role, contract } = code;
      if (role === "argument" || role === "helper") return;
      const report: Report = (at, messageId, data, suggestions) =>
        context.report(at, messageId, { subject: subjectOf(code, routes), ...data }, suggestions);

      if (contract.missingMethods) checkMethods(code, contract.missingMethods, report);
      if (role !== "filter" || !contract.next) for (const way of silentWays(code)) reportSilence(way, code, report);
      const { onReturnedResponse, onAwaitedResponse, onDroppedAnswer, onLateAnswer, onUnawaitedStream } = contract;
      if (!(onReturnedResponse ?? onAwaitedResponse ?? onDroppedAnswer ?? onLateAnswer ?? onUnawaitedStream)) return;
      for (const way of code.ways.filter(({ possible, exit }) => possible && exit !== "throw")) {
        checkUnsent(way, code, report);
        checkReplaced(way, code, report);
        checkUnawaited(way, code, report);
      }
    },
  }),
});

function reportSilence(way: Way, { contract }: Code, report: Report): void {
  const { onSilence, onReturnedValue, onReturnedResponse, answerAdvice = "Send one." } = contract;
  if (way.returned.kind === "response") {
    if (onReturnedResponse) return;
    const edits = way.valueSpan ? [{ span: { ...way.valueSpan, start: way.valueSpan.end }, text: ".send()" }] : [];
    const data = { verb: "returns", outcome: onSilence, advice: "Send it." };
    report(way, "unsent", data, way.has("status") ? [{ messageId: "addSend", edits }] : []);
  } else if (returnsData(way)) {
    const advice = contract.answerAdvice ?? "Send it through the response object.";
    report(way, "ignoredValue", { outcome: onReturnedValue ?? onSilence, advice });
  } else report(way, "silent", { outcome: onSilence, advice: answerAdvice });
}

function checkUnsent(way: Way, { contract }: Code, report: Report): void {
  const { onReturnedResponse, onAwaitedResponse, onDroppedAnswer, answerAdvice: advice = "Send it." } = contract;
  const answers = ({ kind }: Effect): boolean => kind === "answer" || kind === "handoff" || kind === "next";
  const awaited = way.all("await").find((effect) => !way.before(effect).some(answers));
  const answer = way.all("answer").at(-1);
  if (awaited && onAwaitedResponse) {
    report(awaited, "unsent", { verb: "awaits", outcome: onAwaitedResponse, advice: "Remove the `await`." });
  } else if (!way.effects.some(answers)) {
    if (onReturnedResponse && way.returned.kind === "response")
      report(way, "unsent", { verb: "returns", outcome: onReturnedResponse, advice });
  } else if (onDroppedAnswer && answer?.use && !way.has("handoff", "next") && way.returned.kind === "nothing") {
    const edits = [insertBefore(answer.span, "return ")];
    const isLast = way.endsBranch(answer) || /^;?\s*$/.test(way.span.file.text.slice(answer.span.end, way.span.start));
    const canReturn = answer.use === "dropped" && answer.origin === answer.span && isLast;
    report(answer, "dropped", { outcome: onDroppedAnswer }, canReturn ? [{ messageId: "addReturn", edits }] : []);
  }
}

/** Where only the response that is returned counts, an error response that is not gives way to a later one. */
function checkReplaced(way: Way, { contract }: Code, report: Report): void {
  const [first, second] = way.all("answer");
  if (contract.result !== "response" || contract.onSecondAnswer || way.has("next", "catch")) return;
  if (first?.use !== "dropped" || second?.use !== "returned" || typeof first.status !== "number") return;
  const edits = [insertBefore(first.span, "return ")];
  const canReturn = first.origin === first.span && way.endsBranch(first);
  report(
    first,
    "dropped",
    { outcome: "the client gets the later one" },
    canReturn ? [{ messageId: "addReturn", edits }] : [],
  );
}

function checkUnawaited(way: Way, { contract }: Code, report: Report): void {
  const { onLateAnswer, onUnawaitedStream, lateAnswerAdvice, answerAdvice } = contract;
  const advice = lateAnswerAdvice ?? answerAdvice ?? "Wait for it.";
  const [only, ...others] = way.effects.filter(({ kind }) => kind === "answer" || kind === "handoff");
  if (!only || !(way.returned.kind === "nothing" || returnsData(way))) return;
  if (onUnawaitedStream && "streams" in only && only.streams && only.use === "dropped" && others.length === 0) {
    report(only, "late", { outcome: onUnawaitedStream, advice });
  }
  if (contract.statusSuffices && way.has("status", "next")) return;
  if (!onLateAnswer || ![only, ...others].every(({ late }) => late)) return;
  const sure = only.ways?.filter((inner) => inner.possible && !inner.has("unsent", "handoff"));
  const answer = only.kind === "answer" ? only : sure?.flatMap((inner) => inner.all("answer"))[0];
  if (answer) report(answer.span.file === only.span.file ? answer : only, "late", { outcome: onLateAnswer, advice });
}

function checkMethods({ ways }: Code, missing: readonly string[], report: Report): void {
  for (const way of withCallbacks(ways).flat()) {
    const call = way.effects.find(({ kind, method }) => kind !== "handoff" && missing.includes(method ?? ""));
    // Code that has looked at the object, or had it changed, may know better.
    if (call && way.possible && !way.before(call).some(({ kind }) => kind === "handoff"))
      report(call, "missingMethod", { method: call.method });
  }
}
