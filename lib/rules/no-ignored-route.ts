import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "no-ignored-route",
  description: "Disallow a route that is declared and never registered",
  messages: { ignored: "{{subject}} is never registered: {{cause}}. {{remedy}}" },
  create: ({ report }) => ({
    Lapse({ kind, span, subject, cause, remedy }) {
      if (kind === "route") report(span, "ignored", { subject, cause, remedy });
    },
  }),
});
