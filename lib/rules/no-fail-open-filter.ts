import { defineRule } from "./define-rule.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "no-fail-open-filter",
  description: "Disallow filters that mean to refuse a request, and let it through",
  messages: {
    returnedError: "{{subject}} returns `{{error}}`, which counts as `true`, so the request is let through. Throw it.",
    testedPromise: "{{subject}} tests a promise, which is always truthy, so this check never fails. Await it.",
    nextAfterRefusal:
      "{{subject}} answers {{status}} and still calls `{{next}}`, so {{outcome}}. Return after answering.",
    returnedFalse: "{{subject}} returns `false`, which refuses nothing: {{outcome}}. Throw, or answer the request.",
    nextWithError: "{{subject}} passes an error to `{{next}}`, which ignores it, so {{outcome}}. Throw it.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      if (code.role !== "filter") return;
      const { result, next, onNextAfterAnswer, onReturnedFalse, onNextWithError } = code.contract;
      const subject = subjectOf(code, routes);
      for (const span of code.testedPromises) report(span, "testedPromise", { subject });
      for (const way of code.ways.filter(({ possible }) => possible)) {
        const { returned, valueSpan } = way;
        if (result === "verdict" && returned.kind === "error")
          report(valueSpan, "returnedError", { subject, error: returned.error.name });
        if (onReturnedFalse && returned.kind === "false" && way.effects.length === 0)
          report(valueSpan, "returnedFalse", { subject, outcome: onReturnedFalse });
        for (const call of way.all("next")) {
          const status = way.statusAt(call);
          if (call.withError && onNextWithError)
            report(call, "nextWithError", { subject, next, outcome: onNextWithError });
          if (call.withError || !onNextAfterAnswer || typeof status !== "number" || status < 400) continue;
          report(call, "nextAfterRefusal", { subject, status, next, outcome: onNextAfterAnswer });
        }
      }
    },
  }),
});
