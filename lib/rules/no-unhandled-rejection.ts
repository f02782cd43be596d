import type { Code, Failure } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { blamedFor } from "./support/blame.js";
import { insertBefore, offer } from "./support/repairs.js";
import { describeThrow, subjectOf } from "./support/wording.js";

export default defineRule({
  name: "no-unhandled-rejection",
  description: "Disallow rejections and late throws that nothing can catch",
  hasSuggestions: true,
  messages: {
    floating:
      "{{subject}} does not wait for this promise, so the process ends when {{throws}}. Await it, or add `.catch()`.",
    iteration:
      "{{subject}} does not wait for the promises of this callback, so the process ends when {{throws}}. Use `for…of` with `await`.",
    timer:
      "{{subject}} cannot catch an error in a timer, so the process ends when {{throws}}. Catch it in the callback.",
    callback:
      "{{subject}} cannot catch an error in this callback, so the process ends when {{throws}}. Catch it in the callback.",
    executor:
      "{{subject}} cannot catch an error in an async executor, so the process ends when {{throws}}. Use a plain async function.",
    uncaught: "Nothing catches an error of {{subject}}: when {{throws}}, {{outcome}}. Catch it here.",
    addAwait: "Await it.",
  },
  create: ({ report }) => ({
    Code(code, routes, application) {
      // A refusal that comes too late lets the request through, which is for `no-fail-open-filter`.
      const refusals = code.unawaitedRefusals;
      const strays = code.failures.stray.filter((stray) => !refusals.includes(stray));
      for (const { kind, span, failure, canAwait } of strays.length > 0 && application.endsOnRejection ? strays : []) {
        const subject = blamedFor(span, code, routes);
        const edits = canAwait ? [insertBefore(span, "await ")] : [];
        if (subject) report(span, kind, { subject, throws: describeThrow(failure) }, offer("addAwait", edits));
      }
      const failure = firstUncaught(code);
      if (!failure) return;
      const { onRejection, onThrow } = code.contract;
      const hang = code.isSettledBy(failure.span) ? undefined : failure.rejects ? onRejection : onThrow;
      const outcome = [hang, application.endsOnRejection && "the process ends"].filter(Boolean).join(" and ");
      if (outcome === "") return;
      report(failure, "uncaught", {
        subject: subjectOf(code, routes).replace(/^This/, "this"),
        throws: failure.presumed ? "this promise rejects" : describeThrow(failure),
        outcome,
      });
    },
  }),
});

/** The first failure that the framework does not catch. One `try` mends them all, so one is reported. */
function firstUncaught(code: Code): Failure | undefined {
  const { onRejection, onThrow, needsVisibleThrow } = code.contract;
  if (!onRejection && !onThrow) return undefined;
  const uncaught = code.failures.escaping
    .filter(({ rejects, presumed }) => (rejects ? onRejection : onThrow) && !(presumed && needsVisibleThrow))
    .sort((a, b) => a.span.start - b.span.start || Number(a.presumed) - Number(b.presumed));
  // A plain error far down is often a check that cannot fail, so it is named only for want of another.
  return uncaught.find(({ presumed, own, error }) => presumed || own || error?.class.isOwn) ?? uncaught[0];
}
