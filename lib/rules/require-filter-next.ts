import type { Span } from "../model/index.js";
import { defineRule, type Suggestion } from "./define-rule.js";
import { insertBefore, offer } from "./support/repairs.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "require-filter-next",
  description: "Require filters to hand on exactly once, in the way that their framework needs",
  hasSuggestions: true,
  messages: {
    missing: "{{subject}} ends here without answering or calling `{{next}}`, so {{outcome}}. Do one of them, or throw.",
    notReturned:
      "{{subject}} ends here without returning `{{next}}` or another observable, so {{outcome}}. Return one.",
    twice: "{{subject}} has already called `{{next}}` on line {{line}}, so {{outcome}}. Return after the first call.",
    subscribedTwice:
      "{{subject}} has already subscribed to `{{next}}` on line {{line}}, so {{outcome}}. Use `pipe(tap(…))` to watch it.",
    afterAnswer:
      "{{subject}} has answered on line {{line}} and still calls `{{next}}`, so {{outcome}}. Return after answering.",
    unawaited: "{{subject}} neither awaits nor returns `{{next}}`, so {{outcome}}. Await it.",
    discarded:
      "{{subject}} maps the result of `{{next}}` with a function that returns nothing, so {{outcome}}. Return the result, or use `tap`.",
    promiseToo: "{{subject}} hands on both by `{{next}}` and by its promise, so {{outcome}}. Keep one of them.",
    addAwait: "Await `{{next}}`.",
    addReturn: "Return at the first call.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      const { next = "next()" } = code.contract;
      for (const { kind, span, repairAt, ...facts } of code.nextFaults) {
        const suggestions = repairAt ? suggestionsAt(repairAt, kind) : [];
        report(span, kind, { subject: subjectOf(code, routes), next, ...facts }, suggestions);
      }
    },
  }),
});

function suggestionsAt(span: Span, kind: string): Suggestion<"addAwait" | "addReturn">[] {
  if (kind === "unawaited") return offer("addAwait", [insertBefore(span, "await ")]);
  return offer("addReturn", [insertBefore(span, "return ")]);
}
