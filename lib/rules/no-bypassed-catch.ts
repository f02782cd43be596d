import { defineRule } from "./define-rule.js";
import { insertBefore, offer } from "./support/repairs.js";
import { isTypedAsPromise } from "./support/typed-promise.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "no-bypassed-catch",
  description: "Disallow returning a promise from a `try` without awaiting it",
  hasSuggestions: true,
  messages: {
    bypassed:
      "{{subject}} returns this promise without `await`, so the `catch` on line {{line}} never sees its rejection. Await it.",
    addAwait: "Await it.",
  },
  create: ({ report, file, eslint }) => ({
    Code(code, routes) {
      for (const { span, clause, canAwait, asyncAt, what } of code.role === "helper" ? [] : code.failures.bypasses) {
        if (what === "next" && !code.contract.onUnawaitedNext) continue;
        if (what === "unread" && !(span.file === file && isTypedAsPromise(eslint.sourceCode, span))) continue;
        const awaiting = insertBefore(span, "await ");
        const edits = canAwait ? [awaiting] : asyncAt ? [insertBefore(asyncAt, "async "), awaiting] : [];
        const data = { subject: subjectOf(code, routes), line: clause.file.lineAt(clause.start) };
        report(span, "bypassed", data, offer("addAwait", edits));
      }
    },
  }),
});
