import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "valid-path",
  description: "Disallow a path that the router refuses, or reads otherwise than it was meant",
  hasSuggestions: true,
  messages: {
    refused: "`{{route}}` stops the application from starting: {{explanation}}.{{advice}}",
    misread: "`{{route}}` does not match as it reads: {{explanation}}.{{advice}}",
    replace: "Write `{{equivalent}}`.",
    remove: "Remove it.",
  },
  create: ({ report }) => ({
    Route(route) {
      for (const { span, fatal, explanation, equivalent, replacement } of route.pathFaults) {
        const advice = equivalent === undefined ? "" : equivalent ? ` Write \`${equivalent}\`.` : " Remove it.";
        const edits = span && replacement !== undefined ? [{ span, text: replacement }] : undefined;
        report(
          span ?? route,
          fatal ? "refused" : "misread",
          { route: route.label, explanation, equivalent, advice },
          edits && [{ messageId: equivalent ? "replace" : "remove", edits }],
        );
      }
    },
  }),
});
