import { defineRule } from "./define-rule.js";
import { subjectOf } from "./support/wording.js";

export default defineRule({
  name: "require-filter-next",
  description: "Require filters to hand on exactly once, in the way that their framework needs",
  messages: {
    missing: "{{subject}} ends here without answering or calling `{{next}}`, so {{outcome}}.",
    notReturned: "{{subject}} ends here without returning the result of `{{next}}`, so {{outcome}}.",
    twice: "{{subject}} has already called `{{next}}` on line {{line}}, so {{outcome}}. Return after the first call.",
    unawaited: "{{subject}} neither awaits nor returns `{{next}}`, so {{outcome}}.",
  },
  create: ({ report }) => ({
    Code(code, routes) {
      if (code.role !== "filter") return;
      const { result, next, onSilence, onSecondNext, onUnawaitedNext } = code.contract;
      const data = { subject: subjectOf(code, routes), next };
      for (const way of code.ways.filter(({ possible }) => possible)) {
        const [first, second] = way.all("next");
        if (first && second && onSecondNext)
          report(second, "twice", { ...data, line: first.span.file.lineAt(first.span.start), outcome: onSecondNext });
        if (first?.use === "dropped" && onUnawaitedNext)
          report(first, "unawaited", { ...data, outcome: onUnawaitedNext });
        if (!onSilence || way.exit === "throw") continue;
        if (result === "downstream") {
          if (["nothing", "value", "true", "false"].includes(way.returned.kind))
            report(way, "notReturned", { ...data, outcome: onSilence });
        } else if (!first && way.all("answer").length + way.all("handoff").length === 0)
          report(way, "missing", { ...data, outcome: onSilence });
      }
    },
  }),
});
