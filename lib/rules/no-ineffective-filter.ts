import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "no-ineffective-filter",
  description: "Disallow filters, and metadata for them, that never apply",
  messages: { ineffective: "{{subject}} has no effect: {{cause}}. {{remedy}}" },
  create: ({ report }) => ({
    Lapse({ kind, span, subject, cause, remedy }) {
      if (kind === "filter") report(span, "ineffective", { subject, cause, remedy });
    },
  }),
});
