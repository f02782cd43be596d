import { defineRule } from "./define-rule.js";
import { placeOf } from "./support/wording.js";

export default defineRule({
  name: "no-exposed-field",
  description: "Disallow sending a field that its class excludes from output",
  messages: {
    plain:
      "`{{route}}` sends {{fields}}, which `{{model}}` hides: a plain object{{origin}} has none of its decorators. Return an instance.",
    sent: "`{{route}}` sends {{fields}}, which `{{model}}` hides: no serializer sees what is sent by hand. Pass the instance through `instanceToPlain`.",
    none: "`{{route}}` sends {{fields}}, which `{{model}}` hides: no serializer is bound. {{advice}}",
  },
  create: ({ report }) => ({
    Route(route) {
      for (const { kind, span, model, fields, origin, advice } of route.exposures) {
        const names = new Intl.ListFormat("en-GB").format(fields.map((field) => `\`${field}\``));
        report(span, kind, {
          route: route.label,
          fields: names,
          model,
          advice,
          origin: origin ? ` (${placeOf(origin)})` : "",
        });
      }
    },
  }),
});
