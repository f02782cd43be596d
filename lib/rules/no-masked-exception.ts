import type { Code, Route } from "../model/index.js";
import { defineRule, type Edit } from "./define-rule.js";
import { offer, prependStatement } from "./support/repairs.js";
import { isWithin } from "./support/route-spans.js";
import { subjectOf, textOf } from "./support/wording.js";

type Caught = Code["failures"]["caught"][number];

export default defineRule({
  name: "no-masked-exception",
  description: "Disallow an HTTP exception that the handler's own `catch` swallows or gives another status",
  hasSuggestions: true,
  messages: {
    swallowed:
      "{{subject}} never answers {{status}} here: the `catch` on line {{line}} swallows this. Rethrow HTTP exceptions there, or throw outside the `try`.",
    replaced:
      "{{subject}} answers {{actual}}, not {{status}}: the `catch` on line {{line}} replaces this. Rethrow HTTP exceptions there, or throw outside the `try`.",
    rethrow: "Rethrow `{{error}}` in the `catch`.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      for (const caught of code.role === "handler" ? code.failures.caught : []) {
        const { failure, replacement, clause } = caught;
        const status = statusMeantBy(failure, routes);
        const isSwallowed = !replacement && caught.status === undefined;
        // A method that the handler calls may well be there to try something, and to carry on without it.
        if (status === undefined || (isSwallowed && !isWithin(clause.span, code.extent))) continue;
        const actual = statusInstead(caught, routes);
        if (!isSwallowed && (actual === undefined || actual === status || [actual, status].every(isClientError)))
          continue;
        const line = clause.span.file.lineAt(clause.span.start);
        const data = { subject: subjectOf(code, routes), status, actual, line, error: failure.error?.name };
        report(failure, isSwallowed ? "swallowed" : "replaced", data, offer("rethrow", rethrowing(caught)));
      }
    },
  }),
});

function statusMeantBy({ error }: Caught["failure"], routes: readonly Route[]): number | undefined {
  if (!error || error.isHttp) return error?.status;
  const [status, other] = new Set(routes.map((route) => route.statusFor(error)));
  return other === undefined && status !== undefined && status >= 400 ? status : undefined;
}

function statusInstead({ replacement, status }: Caught, routes: readonly Route[]): number | undefined {
  if (!replacement) return status;
  const { error } = replacement;
  return error && routes.some((route) => route.leavesUnhandled(error)) ? 500 : statusMeantBy(replacement, routes);
}

function isClientError(status: number): boolean {
  return status >= 400 && status < 500;
}

function rethrowing({ failure: { argument }, clause: { name, opening } }: Caught): Edit[] {
  const thrownClass = argument && /^new\s+([\w$.]+)/.exec(textOf(argument))?.[1];
  if (!name || !thrownClass || textOf(opening).startsWith("{")) return [];
  return [prependStatement(opening, `if (${name} instanceof ${thrownClass}) throw ${name};`)];
}
