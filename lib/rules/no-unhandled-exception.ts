import type { Code, Route } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { offer } from "./support/repairs.js";
import { describeThrow, textOf } from "./support/wording.js";

export default defineRule({
  name: "no-unhandled-exception",
  description: "Disallow errors that reach the client as a 500 because nothing gives them a status",
  hasSuggestions: true,
  messages: {
    unhandled: "`{{route}}` answers 500 when {{throws}}. {{advice}}",
    withoutNew: "`{{route}}` answers 500 when {{throws}}. Throw an instance, with `new`.",
    addNew: "Add `new`.",
  },
  schema: {
    deepPlainErrors: {
      type: "boolean",
      description: "Also report a plain `Error` that is thrown outside the handler's own class.",
    },
  },
  defaults: { deepPlainErrors: false },
  create: ({ report, options }) => ({
    Code(code, routes, { framework }) {
      const isHandler = code.role === "handler";
      const reported = new Set<string>();
      for (const failure of isHandler || routes.some((route) => guards(code, route)) ? code.failures.escaping : []) {
        const { error, own, rejects, origin, argument } = failure;
        // An error that the framework never sees is no 500.
        if (!error || (rejects ? code.contract.onRejection : code.contract.onThrow)) continue;
        if (!error.class.isOwn && !error.lacksNew && !(isHandler && (own || options.deepPlainErrors))) continue;
        const route = routes.find((one) => one.leavesUnhandled(error));
        const key = `${origin.file.path} ${origin.start}`;
        if (!route || reported.has(key)) continue;
        if (code.contract.keepsStatusOnError && code.mayHaveErrorStatusBy(failure.span)) continue;
        reported.add(key);
        const data = { route: route.label, throws: describeThrow(failure), advice: framework.errorAdvice };
        const edits = error.lacksNew && argument ? [{ span: argument, text: `new ${textOf(argument)}()` }] : [];
        report(failure, error.lacksNew ? "withoutNew" : "unhandled", data, offer("addNew", edits));
      }
    },
  }),
});

function guards(code: Code, { filters }: Route): boolean {
  return filters.some((filter) => filter.code === code && (filter.kind === "guard" || filter.kind === "before"));
}
