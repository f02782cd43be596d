import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "no-unknown-param",
  description: "Disallow reading a path parameter that the route does not have",
  messages: { unknown: "`{{route}}` has no parameter `{{name}}`, so this is always `undefined`." },
  create: ({ report }) => ({
    Route(route) {
      if (!route.path.known) return;
      const names = route.path.parameters.map(({ name }) => name);
      for (const { source, name, span } of [...route.bindings, ...(route.handler?.request.reads ?? [])]) {
        if (source === "path" && name !== undefined && !names.includes(name))
          report(span, "unknown", { route: route.label, name });
      }
    },
  }),
});
