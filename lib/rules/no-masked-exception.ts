import { defineRule } from "./define-rule.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "no-masked-exception",
  description: "Disallow an HTTP exception that the handler's own `catch` swallows or gives another status",
  messages: {
    swallowed:
      "{{subject}} never answers {{status}} here: the `catch` on line {{line}} swallows this. Rethrow HTTP exceptions there, or throw outside the `try`.",
    replaced:
      "{{subject}} answers {{actual}}, not {{status}}: the `catch` on line {{line}} replaces this. Rethrow HTTP exceptions there, or throw outside the `try`.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      for (const { failure, replacement, clause } of code.role === "handler" ? code.failures.caught : []) {
        const status = failure.error?.isHttp ? failure.error.status : undefined;
        if (status === undefined) continue;
        const data = { subject: subjectOf(code, routes), status, line: clause.file.lineAt(clause.start) };
        const error = replacement?.error;
        const actual = error && routes.some((route) => route.leavesUnhandled(error)) ? 500 : error?.status;
        if (!replacement) report(failure, "swallowed", data);
        else if (actual !== undefined && Math.floor(actual / 100) !== Math.floor(status / 100))
          report(failure, "replaced", { ...data, actual });
      }
    },
  }),
});
