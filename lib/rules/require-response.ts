import { defineRule } from "./define-rule.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "require-response",
  description: "Require every way through a handler or exception filter to send its answer",
  messages: {
    silent: "{{subject}} ends here without sending a response, so {{outcome}}.",
    unsent: "{{subject}} returns the response object without sending it, so {{outcome}}.",
    dropped: "{{subject}} makes this response and does not return it, so {{outcome}}.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      const { result, onSilence, onReturnedResponse, onDroppedAnswer } = code.contract;
      if (
        (code.role !== "handler" && code.role !== "exception-filter") ||
        !(onSilence ?? onReturnedResponse ?? onDroppedAnswer)
      )
        return;
      const subject = subjectOf(code, routes);
      for (const way of code.ways) {
        if (!way.possible || way.exit === "throw" || way.all("handoff").length + way.all("next").length > 0) continue;
        const answer = way.all("answer").at(-1);
        const { kind } = way.returned;
        if (answer) {
          if (onDroppedAnswer && kind === "nothing") report(answer, "dropped", { subject, outcome: onDroppedAnswer });
        } else if (kind === "response" && (onReturnedResponse ?? onSilence))
          report(way, "unsent", { subject, outcome: onReturnedResponse ?? onSilence });
        else if (onSilence && (result === "ignored" ? kind !== "error" : kind === "nothing"))
          report(way, "silent", { subject, outcome: onSilence });
      }
    },
  }),
});
