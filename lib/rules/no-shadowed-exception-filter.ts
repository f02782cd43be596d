import type { ExceptionFilter } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { offer, swapInList } from "./support/repairs.js";
import { placeOf } from "./support/wording.js";

function labelOf({ name }: ExceptionFilter, unnamed: string): string {
  return name === "anonymous" ? unnamed : `\`${name}\``;
}

export default defineRule({
  name: "no-shadowed-exception-filter",
  description: "Disallow an exception filter that a broader one always precedes",
  hasSuggestions: true,
  messages: {
    shadowed: "{{loser}} never runs: {{winner}} catches {{what}}, and is tried first. {{order}}",
    tied: "{{loser}} never runs: {{winner}} catches the same errors, and is tried first. Merge the two, or narrow one.",
    swap: "Swap {{loser}} and {{winner}}.",
  },
  create: ({ report, file }) => ({
    Application(application) {
      const order = application.framework.exceptionFilterOrder ?? "Have the narrow one tried first.";
      for (const { loser, winner, isTie } of application.shadowedExceptionFiltersIn(file.path)) {
        const { catches } = winner;
        const what = typeof catches === "string" ? "everything" : catches.map(({ name }) => `\`${name}\``).join(", ");
        const edits = isTie ? [] : swapInList(loser.span, winner.span);
        const data = {
          loser: labelOf(loser, "This handler"),
          winner: labelOf(winner, `the one at ${placeOf(winner.span)}`),
          what,
          order,
        };
        report(loser, isTie ? "tied" : "shadowed", data, offer("swap", edits));
      }
    },
  }),
});
