import { defineRule } from "./define-rule.js";
import { inferredReturnType } from "./support/inferred-type.js";

export default defineRule({
  name: "require-return-type",
  description: "Require handlers to declare what they return",
  type: "suggestion",
  hasSuggestions: true,
  messages: {
    missing: "`{{route}}` has no return type, so its response can change unnoticed. Declare one.",
    any: "`{{route}}` returns `any`, so its response can change unnoticed. Declare what it sends.",
    status:
      "`{{route}}` cannot return `{{type}}`, so it never answers with this status. Correct the name, or the return type.",
    declare: "Declare the return type `{{type}}`.",
  },
  create: ({ report, eslint, file }) => ({
    Route(route) {
      const { handler, label } = route;
      for (const status of route.idleStatuses) report(status, "status", { route: label, type: status.type });
      if (handler?.extent.file !== file || handler.contract.result === "ignored") return;
      const { declaresOwnTypes, returnType, anyResult, returnTypeSlot, evidentReturnType } = handler.signature;
      if (!declaresOwnTypes || (returnType && !anyResult)) return;
      const inferred = returnType ? undefined : inferredReturnType(eslint.sourceCode, handler.extent);
      const type = inferred ?? evidentReturnType();
      const span = returnType ?? returnTypeSlot;
      const edits = span && type ? [{ span, text: returnType ? type : `: ${type}` }] : undefined;
      const suggestions = edits && [{ messageId: "declare", data: { type }, edits } as const];
      report(anyResult ?? handler, anyResult ? "any" : "missing", { route: label }, suggestions);
    },
  }),
});
