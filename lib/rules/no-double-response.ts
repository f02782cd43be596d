import { defineRule } from "./define-rule.js";
import { insertBefore, offer } from "./support/repairs.js";
import { subjectOf } from "./support/wording.js";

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
      for (const { kind, span, repairAt, ...facts } of code.secondAnswers) {
        const suggestions = offer("addReturn", repairAt ? [insertBefore(repairAt, "return ")] : []);
        report(span, kind, { subject: subjectOf(code, routes), next: code.contract.next, ...facts }, suggestions);
      }
    },
  }),
});
