import type { Mismatch } from "../model/index.js";
import { defineRule, type MessageData } from "./define-rule.js";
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
    json: "`{{route}}` parses `{{name}}` as JSON, so that plain text gets 400{{cause}}. {{advice}}",
    obstacle: "The pipe for `{{name}}` in `{{route}}` keeps the application from starting: {{cause}}. {{advice}}",
    absent: "`{{name}}` is optional, but `{{route}}` without it {{outcome}}. {{advice}}",
    repair: "{{title}}",
  },
  create: ({ report }) => ({
    Route(route) {
      for (const mismatch of route.mismatches) {
        const { name, advice } = mismatch;
        const [messageId, details] = wordingOf(mismatch);
        report(mismatch, messageId, { route: route.label, name, advice, ...details }, suggestionsFor(mismatch));
      }
    },
  }),
});

function wordingOf(mismatch: Mismatch): [Mismatch["kind"] | "json", MessageData] {
  if (mismatch.kind === "absent") return ["absent", { outcome: mismatch.outcome }];
  if (mismatch.kind === "obstacle") return ["obstacle", { cause: mismatch.cause }];
  const { kind, declared, arrival, isBoolean } = mismatch;
  const cause = arrival.cause ? `: ${arrival.cause}` : "";
  if (arrival.as === "json") return ["json", { cause }];
  const effect = isBoolean && arrival.as === "string" ? ' Even `"false"` is truthy.' : "";
  return [kind, { declared, arrives: ARRIVALS[arrival.as], cause, effect }];
}
