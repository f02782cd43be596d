import type { Span } from "../model/index.js";
import { defineRule, type Suggestion } from "./define-rule.js";
import { insertBefore, offer } from "./support/repairs.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "require-response",
  description: "Require every way through a handler or exception filter to send its answer",
  hasSuggestions: true,
  messages: {
    silent: "{{subject}} ends here without sending a response, so {{outcome}}. {{advice}}",
    ignoredValue: "{{subject}} returns a value that is not sent, so {{outcome}}. {{advice}}",
    unsent: "{{subject}} {{verb}} the response object without sending it, so {{outcome}}. {{advice}}",
    dropped: "{{subject}} makes this response and does not return it, so {{outcome}}. Return it.",
    late: "{{subject}} answers here only after it has returned, so {{outcome}}. {{advice}}",
    missingMethod:
      "{{subject}} calls `{{method}}()`, which its response object does not have, so this answer is never sent.",
    addSend: "Send the response.",
    addReturn: "Return the response.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      for (const { kind, span, repairAt, ...facts } of code.lostAnswers) {
        const suggestions = repairAt ? suggestionsAt(repairAt, kind) : [];
        report(span, kind, { subject: subjectOf(code, routes), ...facts }, suggestions);
      }
    },
  }),
});

function suggestionsAt(span: Span, kind: string): Suggestion<"addSend" | "addReturn">[] {
  if (kind === "unsent") return offer("addSend", [{ span: { ...span, start: span.end }, text: ".send()" }]);
  return offer("addReturn", [insertBefore(span, "return ")]);
}
