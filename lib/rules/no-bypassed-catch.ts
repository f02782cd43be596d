import { defineRule } from "./define-rule.js";
import { blamedFor } from "./support/blame.js";
import { insertBefore, offer } from "./support/repairs.js";
import { isTypedAsPromise } from "./support/typed-promise.js";

export default defineRule({
  name: "no-bypassed-catch",
  description: "Disallow returning a promise from a `try` without awaiting it",
  hasSuggestions: true,
  messages: {
    bypassed:
      "{{subject}} returns this promise without `await`, so the `catch` on line {{line}} never sees its rejection. Await it.",
    stream:
      "{{subject}} returns this stream before the handler runs, so the `catch` on line {{line}} never sees an error of the handler. Use `catchError`.",
    addAwait: "Await it.",
  },
  create: ({ report, file, eslint }) => ({
    Code(code, routes) {
      for (const { span, clause, canAwait, asyncAt, what, mayBeHarmless } of code.failures.bypasses) {
        if (mayBeHarmless && code.role === "helper") continue;
        if (what === "next" && !code.contract.onUnawaitedNext) continue;
        if (what === "unread" && !(span.file === file && isTypedAsPromise(eslint.sourceCode, span))) continue;
        const subject = blamedFor(span, code, routes);
        if (!subject) continue;
        const awaiting = insertBefore(span, "await ");
        const edits = canAwait ? [awaiting] : asyncAt ? [insertBefore(asyncAt, "async "), awaiting] : [];
        const data = { subject, line: clause.file.lineAt(clause.start) };
        report(span, what === "stream" ? "stream" : "bypassed", data, offer("addAwait", edits));
      }
    },
  }),
});
