import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "no-body-on-get",
  description: "Disallow reading a request body in a GET or HEAD handler",
  messages: { body: "`{{route}}` reads a body, which browsers cannot send with {{method}}. Use the query, or POST." },
  create: ({ report }) => ({
    Route(route) {
      if (route.method !== "GET" && route.method !== "HEAD") return;
      for (const span of route.bodyReads) report(span, "body", { route: route.label, method: route.method });
    },
  }),
});
