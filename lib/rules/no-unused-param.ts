import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "no-unused-param",
  description: "Disallow a path parameter that nothing reads",
  type: "suggestion",
  messages: {
    unused:
      "Nothing reads the parameter `{{name}}` of `{{route}}`, so every value gets the same answer. Read it, or take it out of the path.",
  },
  create: ({ report }) => ({
    Route(route) {
      for (const parameter of route.unusedParameters) {
        report(parameter, "unused", { route: route.label, name: parameter.name });
      }
    },
  }),
});
