import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "no-misordered-filter",
  description: "Disallow a filter that runs before one that it depends on, or after a route that it should guard",
  messages: { misplaced: "{{subject}} is out of order: {{cause}}. {{remedy}}" },
  create: ({ report }) => ({
    Lapse({ kind, span, subject, cause, remedy }) {
      if (kind === "order") report(span, "misplaced", { subject, cause, remedy });
    },
  }),
});
