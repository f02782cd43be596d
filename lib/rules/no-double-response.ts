import type { Effect, Way } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { insertBefore } from "./support/repairs.js";
import { lineOf, sequelsIn } from "./support/sequels.js";
import { returnsData } from "./support/silence.js";
import { subjectOf, textOf } from "./support/wording.js";

export default defineRule({
  name: "no-double-response",
  description: "Disallow a second response where the framework then throws or logs an error",
  hasSuggestions: true,
  messages: {
    second: "{{subject}} has already answered on line {{line}}, so {{outcome}}. Return after the first answer.",
    afterNext: "{{subject}} has already handed on at line {{line}}, so {{outcome}}. Return after calling `{{next}}`.",
    value:
      "{{subject}} has already answered on line {{line}} and returns a value too, so {{outcome}}. Do only one of them.",
    response: "{{subject}} returns the response object that it has sent, so {{outcome}}. Return nothing.",
    header:
      "{{subject}} has already answered on line {{line}}, so the client never gets this header, and setting it throws. Set it first.",
    addReturn: "Return on line {{line}}.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      const { next, onSecondAnswer, onAnswerAfterNext, onAnswerAndValue, onReturnedAnswer } = code.contract;
      if (!(onSecondAnswer ?? onAnswerAfterNext ?? onAnswerAndValue ?? onReturnedAnswer)) return;
      const subject = subjectOf(code, routes);

      for (const { way, first, second } of sequelsIn(code.ways)) {
        const outcome = first.kind === "answer" ? onSecondAnswer : onAnswerAfterNext;
        if (!outcome || second.kind !== "answer" || second.closes) continue;
        const canReturn = first.use === "dropped" && !onReturnedAnswer && way.endsBranch(first);
        const suggestions = [{ messageId: "addReturn", edits: [insertBefore(first.span, "return ")] } as const];
        const data = { subject, next, outcome, line: lineOf(first) };
        report(second, first.kind === "answer" ? "second" : "afterNext", data, canReturn ? suggestions : []);
      }

      for (const way of onSecondAnswer ? code.ways : []) {
        const [answer, another] = way.all("answer");
        if (answer && !another && way.possible)
          report(way.headerAfter(answer), "header", { subject, line: lineOf(answer) });
      }

      for (const way of code.ways) {
        const [answer, another] = way.all("answer");
        if (!answer || another || answer.late || !way.possible || way.exit !== "return") continue;
        if (way.after(answer).some(({ kind }) => kind === "catch")) continue;
        const data = { subject, line: lineOf(answer) };
        if (onAnswerAndValue && returnsBody(way, answer) && entail(code.ways, answer, way))
          report(way.valueSpan, "value", { ...data, outcome: onAnswerAndValue });
        else if (onReturnedAnswer && way.returned.kind === "response")
          report(way, "response", { ...data, outcome: onReturnedAnswer });
      }
    },
  }),
});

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
