import type { Span } from "../model/index.js";
import { defineRule, type Edit } from "./define-rule.js";
import { insertBefore, offer } from "./support/repairs.js";
import { subjectOf, textOf } from "./support/wording.js";

export default defineRule({
  name: "no-lost-status",
  description: "Disallow setting or meaning a status that the client never gets",
  hasSuggestions: true,
  messages: {
    success: "{{subject}} answers an error without a status, so the client gets it as a success. {{advice}}",
    late: "{{subject}} sets {{status}} after it has answered, so {{outcome}}. Set it first.",
    asArgument:
      "{{subject}} gives {{status}} to `{{method}}()`, which takes no status, so the client never gets it. Set it with `status()`.",
    returned: "{{subject}} returns {{status}} as data, so {{outcome}}. {{advice}}",
    redirect: "{{subject}} redirects without a status, so {{outcome}}. Set 302 first.",
    afterNext: "{{subject}} returns this response after `{{next}}`, so {{outcome}}. Answer first, or replace that one.",
    setFirst: "Set the status before sending.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      const { next, statusAdvice: advice = "Set one." } = code.contract;
      for (const { kind, span, repairAt, ...facts } of code.lostStatusesOn(routes)) {
        const suggestions = offer("setFirst", span && repairAt ? settingFirst(span, repairAt, facts.method) : []);
        report(span, kind, { subject: subjectOf(code, routes), next, advice, ...facts }, suggestions);
      }
    },
  }),
});

/** Makes `res.status(404).send(x)` of `res.send(x).status(404)`. */
function settingFirst(whole: Span, sending: Span, method: string | undefined): Edit[] {
  const at = textOf(sending).indexOf(`.${method}(`);
  if (sending.start !== whole.start || sending.end >= whole.end || at < 0) return [];
  const setting = { ...whole, start: sending.end };
  return [insertBefore({ ...sending, start: sending.start + at }, textOf(setting).trim()), { span: setting, text: "" }];
}
