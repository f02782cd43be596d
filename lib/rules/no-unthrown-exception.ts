import { defineRule } from "./define-rule.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "no-unthrown-exception",
  description: "Disallow returning or dropping an HTTP exception instead of throwing it",
  messages: {
    returned: "{{subject}} returns `{{error}}` instead of throwing it, so {{outcome}}. Throw it.",
    dropped: "`{{error}}` is made and never thrown, so the request goes on. Throw it.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      for (const { error, span } of code.failures.dropped) report(span, "dropped", { error: error.name });
      const outcome = code.contract.onReturnedError;
      for (const { returned, valueSpan } of outcome && code.role === "handler" ? code.ways : []) {
        if (returned.kind === "error")
          report(valueSpan, "returned", { subject: subjectOf(code, routes), error: returned.error.name, outcome });
      }
    },
  }),
});
