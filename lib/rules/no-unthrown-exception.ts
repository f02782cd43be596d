import type { Code, Route, Span } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { insertBefore, offer, throwInstead } from "./support/repairs.js";
import { subjectOf, textOf } from "./support/wording.js";

export default defineRule({
  name: "no-unthrown-exception",
  description: "Disallow returning or dropping an HTTP exception instead of throwing it",
  hasSuggestions: true,
  messages: {
    returned: "{{subject}} returns `{{error}}` instead of throwing it, so {{outcome}}. Throw it.",
    passedOn: "{{subject}} returns the `{{error}}` that `{{from}}` returns, so {{outcome}}. Throw it there.",
    dropped: "`{{error}}` is made and never thrown, so the client never gets it. Throw it.",
    throw: "Throw it.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      for (const { name, span, isStatement, goesOn } of code.failures.dropped) {
        // A filter that goes on lets the request through, which is for `no-fail-open-filter`.
        if (code.role === "filter" && goesOn) continue;
        report(span, "dropped", { error: name }, offer("throw", isStatement ? [insertBefore(span, "throw ")] : []));
      }
      const outcome = code.role === "handler" ? code.contract.onReturnedError : undefined;
      for (const { error, span, from } of outcome ? code.failures.returned : []) {
        const bare = routes.filter((route) => !mayThrowResult(route));
        if (bare.length === 0 || hasAnswered(code, span)) continue;
        const data = { subject: subjectOf(code, bare), error: error.name, outcome, from };
        const edits = /^new\b|^[\w$]+$/.test(textOf(span)) && !from ? throwInstead(span) : [];
        report(span, from ? "passedOn" : "returned", data, offer("throw", edits));
      }
    },
  }),
});

function mayThrowResult({ filters }: Route): boolean {
  return filters.some(({ kind, opaque, code }) => kind === "interceptor" && (opaque || code?.failures.inspectsResults));
}

/** Whether a handler may have dealt with the request itself by the time that it returns something. */
function hasAnswered({ ways }: Code, { start, end }: Span): boolean {
  const returning = ways.filter(({ span }) => span.start <= start && end <= span.end);
  return returning.length > 0 && returning.every((way) => way.has("answer", "next", "handoff"));
}
