import { defineRule } from "./define-rule.js";
import { describeThrow, subjectOf } from "./support/wording.js";

export default defineRule({
  name: "no-unhandled-rejection",
  description: "Disallow rejections and late throws that nothing can catch",
  messages: {
    floating: "Nothing waits for this promise, so the process ends when {{throws}}. Await it, or add `.catch()`.",
    iteration:
      "`forEach` drops the promises of this callback, so the process ends when {{throws}}. Use `for…of` with `await`.",
    timer:
      "This runs after {{subject}} has returned, so the process ends when {{throws}}. Catch it inside the callback.",
    subscription:
      "Nothing can catch an error in this subscriber, so the process ends when {{throws}}. Catch it inside the callback.",
    executor:
      "An async executor's rejection is dropped, so the process ends when {{throws}}. Use a plain async function.",
    uncaught: "Nothing catches an error of {{subject}}: when {{throws}}, {{outcome}}. Catch it here.",
  },
  create: ({ report }) => ({
    Code(code, routes, { endsOnRejection }) {
      const subject = subjectOf(code, routes);
      for (const { kind, span, failure } of endsOnRejection ? code.failures.stray : []) {
        report(span, kind, { subject, throws: describeThrow(failure) });
      }
      const { onRejection, onThrow } = code.contract;
      const escaping = onRejection ? code.failures.escaping.filter(({ rejects }) => rejects || onThrow) : [];
      const failure = escaping.find(({ presumed }) => !presumed) ?? escaping.find(({ rejects }) => rejects);
      if (!failure) return;
      const outcome = `${failure.rejects ? onRejection : onThrow}${endsOnRejection ? " and the process ends" : ""}`;
      report(failure, "uncaught", {
        subject,
        outcome,
        throws: failure.presumed ? "this promise rejects" : describeThrow(failure),
      });
    },
  }),
});
