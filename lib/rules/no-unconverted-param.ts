import { defineRule } from "./define-rule.js";
import { suggestionsFor } from "./support/repairs.js";

const ARRIVALS = {
  string: "a string",
  strings: "an array of strings",
  joined: "its segments joined by commas",
  number: "a number",
  boolean: "a boolean",
  date: "a `Date`",
  array: "an array",
};

export default defineRule({
  name: "no-unconverted-param",
  description: "Disallow an argument whose declared type is not what arrives",
  hasSuggestions: true,
  messages: {
    type: "`{{route}}` gets `{{name}}` as {{arrives}}, though it is declared as `{{declared}}`{{cause}}.{{effect}} {{advice}}",
    once: "`{{route}}` gets `?{{name}}=a` as a string, though it is declared as `{{declared}}`{{cause}}. {{advice}}",
    absent: "`{{name}}` is optional, but `{{route}}` without it {{outcome}}. {{advice}}",
    repair: "{{title}}",
  },
  create: ({ report }) => ({
    Route(route) {
      for (const mismatch of route.mismatches) {
        const data = { route: route.label, name: mismatch.name, advice: mismatch.advice };
        if (mismatch.kind === "absent") {
          report(mismatch, "absent", { ...data, outcome: mismatch.outcome }, suggestionsFor(mismatch));
          continue;
        }
        const { kind, declared, arrival, isBoolean } = mismatch;
        const cause = arrival.cause ? `: ${arrival.cause}` : "";
        const effect = isBoolean && arrival.as === "string" ? ' Even `"false"` is truthy.' : "";
        const arrives = ARRIVALS[arrival.as];
        report(mismatch, kind, { ...data, declared, arrives, cause, effect }, suggestionsFor(mismatch));
      }
    },
  }),
});
