import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "no-bypassed-catch",
  description: "Disallow returning a promise from a `try` without awaiting it",
  messages: {
    bypassed:
      "This promise is returned without `await`, so the `catch` on line {{line}} never sees its rejection. Await it.",
  },
  create: ({ report }) => ({
    Code(code) {
      for (const { span, clause } of code.failures.bypasses)
        report(span, "bypassed", { line: clause.file.lineAt(clause.start) });
    },
  }),
});
