import type { Model, Route } from "../model/index.js";
import { defineRule } from "./define-rule.js";

export default defineRule({
  name: "openapi-matches-handler",
  description: "Disallow OpenAPI annotations that contradict the handler or the model",
  messages: {
    parameter:
      "`{{subject}}` has no parameter `{{documented}}`, so clients are told to send one that has no place in the path. Rename the annotation, or remove it.",
    status:
      "`{{subject}}` answers {{actual}}, but is documented to answer {{documented}}. Document {{actual}}, or set the route's status.",
    responseType:
      "`{{subject}}` is documented to send `{{documented}}`, but its handler returns `{{actual}}`. Make the two agree.",
    propertyType:
      "`{{subject}}` is documented as `{{documented}}`, but is declared as `{{actual}}`. Make the two agree.",
    required:
      "`{{subject}}` is documented as required, but is declared optional. Give the annotation `required: false`.",
    optional:
      "`{{subject}}` is documented as optional, but its validators refuse a request without it. Document it as required, or add `@IsOptional()`.",
    notNullable:
      "`{{subject}}` is documented as never `null`, but its type allows that. Give the annotation `nullable: true`.",
  },
  create: ({ report }) => {
    const check = ({ annotationFaults }: Model | Route): void => {
      for (const { kind, span, ...data } of annotationFaults) report(span, kind, data);
    };
    return { Route: check, Model: check };
  },
});
