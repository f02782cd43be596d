import { defineRule } from "./define-rule.js";
import { describeThrow } from "./support/wording.js";

export default defineRule({
  name: "no-unhandled-exception",
  description: "Disallow errors that reach the client as a 500 because nothing gives them a status",
  messages: { unhandled: "`{{route}}` answers 500 when {{throws}}. {{advice}}" },
  schema: {
    deepPlainErrors: {
      type: "boolean",
      description: "Also report a plain `Error` that is thrown outside the handler's own class.",
    },
  },
  defaults: { deepPlainErrors: false },
  create: ({ report, options }) => ({
    Route(route) {
      const { handler, application } = route;
      for (const failure of handler?.failures.escaping ?? []) {
        const { error, own, rejects } = failure;
        // A rejection that the framework never sees is no 500.
        if (!error || (rejects && handler?.contract.onRejection) || !route.leavesUnhandled(error)) continue;
        if (!own && !error.class.isOwn && !options.deepPlainErrors) continue;
        report(failure, "unhandled", {
          route: route.label,
          throws: describeThrow(failure),
          advice: application.framework.errorAdvice,
        });
      }
    },
  }),
});
