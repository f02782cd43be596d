import type { PathFault, Span } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { isWithin } from "./support/route-spans.js";

export default defineRule({
  name: "valid-path",
  description: "Disallow a path that the router refuses, or reads otherwise than it was meant",
  hasSuggestions: true,
  messages: {
    refused: "`{{subject}}` stops the application from starting: {{explanation}}.{{advice}}",
    misread: "`{{subject}}` does not match as it reads: {{explanation}}.{{advice}}",
    replace: "Write `{{equivalent}}`.",
    remove: "Remove it.",
  },
  create({ report }) {
    function check({ span, fatal, explanation, equivalent, replacement }: PathFault, subject: string, at?: Span): void {
      const advice = equivalent === undefined ? "" : equivalent ? ` Write \`${equivalent}\`.` : " Remove it.";
      const edits = span && replacement !== undefined ? [{ span, text: replacement }] : undefined;
      report(
        span ?? at,
        fatal ? "refused" : "misread",
        { subject, explanation, equivalent, advice },
        edits && [{ messageId: equivalent ? "replace" : "remove", edits }],
      );
    }

    return {
      Route(route) {
        for (const fault of route.pathFaults) check(fault, route.label, route.span);
      },
      Application(application) {
        // The path on which a router is mounted is a part of its routes' paths, and is reported with those.
        const isInRoute = ({ span }: PathFault): boolean =>
          application.routes.some(({ path }) =>
            path.pieces.some((piece) => span && piece.span && isWithin(span, piece.span)),
          );
        for (const fault of application.filterPathFaults) if (!isInRoute(fault)) check(fault, fault.path.label);
      },
    };
  },
});
