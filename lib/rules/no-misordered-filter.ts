import type { Misorder } from "../model/index.js";
import { defineRule } from "./define-rule.js";

const OUTCOMES = { crashes: "answers 500", refuses: "refuses even those who are entitled" };

export default defineRule({
  name: "no-misordered-filter",
  description: "Disallow a filter that runs before one that it depends on, or after a route that it should guard",
  messages: {
    premature:
      "`{{filter}}` needs the request's `{{needs}}`, but runs before `{{provider}}` sets it, so `{{route}}` {{outcome}}. {{remedy}}",
    misplaced: "{{subject}} is out of order: {{cause}}. {{remedy}}",
  },
  create: ({ report }) => ({
    Route(route) {
      for (const misorder of route.misorders) {
        const { filter, provider, needs, outcome, composedAt } = misorder;
        report(composedAt ?? filter, "premature", {
          filter: filter.name,
          provider: provider.name,
          needs,
          route: route.label,
          outcome: OUTCOMES[outcome],
          remedy: remedyFor(misorder),
        });
      }
    },
    Lapse({ kind, span, subject, cause, remedy }) {
      if (kind === "order") report(span, "misplaced", { subject, cause, remedy });
    },
  }),
});

function remedyFor({ filter, provider, needs }: Misorder): string {
  if (filter.kind !== provider.kind) return `Set \`${needs}\` in a filter that runs earlier.`;
  if (filter.level !== provider.level)
    return `Filters at ${filter.level} level run first: bind both at one level, \`${provider.name}\` first.`;
  const isStacked =
    filter.kind !== "middleware" &&
    filter.level !== "global" &&
    filter.span.file === provider.span.file &&
    filter.span.start > provider.span.start;
  return isStacked
    ? `Stacked decorators run from the bottom up: list both in one, \`${provider.name}\` first.`
    : `Put \`${provider.name}\` first.`;
}
