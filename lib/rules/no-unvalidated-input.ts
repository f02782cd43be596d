import { defineRule } from "./define-rule.js";
import { suggestionsFor } from "./support/repairs.js";

export default defineRule({
  name: "no-unvalidated-input",
  description: "Disallow an input model whose validators never run",
  hasSuggestions: true,
  messages: {
    model: "`{{route}}` never checks this against `{{model}}`, so invalid input passes: {{cause}}. {{advice}}",
    schema: "`{{route}}` never applies this schema: {{cause}}. {{advice}}",
    notNested:
      "The validators of `{{declared}}` never run on `{{property}}`. Give it `@ValidateNested()` and `@Type(() => {{declared}})`.",
    notTyped:
      "The validators of `{{declared}}` never run on `{{property}}`, which stays a plain object. Give it `@Type(() => {{declared}})`.",
    repair: "{{title}}",
  },
  create: ({ report }) => ({
    Route(route) {
      for (const input of route.unvalidatedInputs) {
        const { model, cause, advice } = input;
        report(input, model ? "model" : "schema", { route: route.label, model, cause, advice }, suggestionsFor(input));
      }
    },
    Model({ faults }) {
      for (const fault of faults) {
        const { kind, property, declared } = fault;
        if (kind === "notNested" || kind === "notTyped")
          report(fault, kind, { property, declared }, suggestionsFor(fault));
      }
    },
  }),
});
