import type { Span } from "../model/index.js";
import { defineRule, type Suggestion } from "./define-rule.js";
import { insertBefore, offer, throwInstead } from "./support/repairs.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "no-fail-open-filter",
  description: "Disallow filters that mean to refuse a request, and let it through",
  hasSuggestions: true,
  messages: {
    truthyRefusal: "{{subject}} returns {{what}}, which counts as `true`, so the request is let through. {{advice}}",
    ignoredRefusal: "{{subject}} returns {{what}}, which refuses nothing, so {{outcome}}. {{advice}}",
    answeredAndAllowed:
      "{{subject}} refuses through the response and returns a truthy value, so {{outcome}}. Throw an HTTP exception.",
    droppedVerdict:
      "{{subject}} returns this from a `forEach` callback, which drops it, so the request is let through. Use `for…of`.",
    promisedObservable: "{{subject}} resolves to an observable, so {{outcome}}. Return its value.",
    testedPromise: "{{subject}} tests a promise instead of its value, so this check never refuses a request. Await it.",
    unawaitedRefusal:
      "{{subject}} does not wait for this check, so the request is let through before `{{error}}` is thrown. Await it.",
    droppedError: "{{subject}} makes `{{error}}` and never throws it, so the request is let through. Throw it.",
    nextAfterAnswer:
      "{{subject}} refuses the request on line {{line}} and still calls `{{next}}`, so {{outcome}}. Return after refusing.",
    nextWithError: "{{subject}} passes an error to `{{next}}`, which ignores it, so {{outcome}}. Throw it.",
    unsentRefusal: "{{subject}} sets {{status}} and sends nothing, so {{outcome}}. Send a response, or throw.",
    unreturnedRefusal: "{{subject}} refuses the request without returning the response, so {{outcome}}. Return it.",
    addAwait: "Await the promise.",
    addReturn: "Return when refusing.",
    addThrow: "Throw it.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      for (const { kind, span, repairAt, ...facts } of code.lostRefusals) {
        const suggestions = repairAt ? suggestionsAt(repairAt, kind) : [];
        report(span, kind, { subject: subjectOf(code, routes), next: code.contract.next, ...facts }, suggestions);
      }
    },
  }),
});

function suggestionsAt(span: Span, kind: string): Suggestion<"addAwait" | "addReturn" | "addThrow">[] {
  if (kind === "truthyRefusal") return offer("addThrow", throwInstead(span));
  if (kind === "droppedError") return offer("addThrow", [insertBefore(span, "throw ")]);
  if (kind === "nextAfterAnswer") return offer("addReturn", [insertBefore(span, "return ")]);
  return offer("addAwait", [insertBefore(span, "await ")]);
}
