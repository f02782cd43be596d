import type { Code, Way } from "../model/index.js";
import { defineRule, type RuleContext } from "./define-rule.js";
import { insertBefore } from "./support/repairs.js";
import { hasRefused } from "./support/refusals.js";
import { lineOf, sequelsIn } from "./support/sequels.js";
import { silentWays } from "./support/silence.js";
import { subjectOf } from "./support/wording.js";

const messages = {
  missing: "{{subject}} ends here without answering or calling `{{next}}`, so {{outcome}}. Do one of them, or throw.",
  notReturned: "{{subject}} ends here without returning `{{next}}` or another observable, so {{outcome}}. Return one.",
  twice: "{{subject}} has already called `{{next}}` on line {{line}}, so {{outcome}}. Return after the first call.",
  subscribedTwice:
    "{{subject}} has already subscribed to `{{next}}` on line {{line}}, so {{outcome}}. Use `pipe(tap(…))` to watch it.",
  afterAnswer:
    "{{subject}} has answered on line {{line}} and still calls `{{next}}`, so {{outcome}}. Return after answering.",
  unawaited: "{{subject}} neither awaits nor returns `{{next}}`, so {{outcome}}. Await it.",
  discarded:
    "{{subject}} maps the result of `{{next}}` with a function that returns nothing, so {{outcome}}. Return the result, or use `tap`.",
  promiseToo: "{{subject}} hands on both by `{{next}}` and by its promise, so {{outcome}}. Keep one of them.",
  addAwait: "Await `{{next}}`.",
  addReturn: "Return at the first call.",
};

type Report = RuleContext<keyof typeof messages, object>["report"];

export default defineRule({
  name: "require-filter-next",
  description: "Require filters to hand on exactly once, in the way that their framework needs",
  hasSuggestions: true,
  messages,
  create: (context) => ({
    Code(code, routes) {
      const { result, next, onSilence, onTakingNext } = code.contract;
      if (code.role !== "filter" || !(next ?? onTakingNext)) return;
      const report: Report = (at, messageId, data, suggestions) =>
        context.report(at, messageId, { subject: subjectOf(code, routes), next, ...data }, suggestions);

      if (onTakingNext) return report(code, "promiseToo", { next: next ?? "next()", outcome: onTakingNext });
      const ways = code.ways.filter(({ possible }) => possible);
      if (result === "downstream") return ways.forEach((way) => checkDownstream(way, code, report));
      for (const way of silentWays(code))
        report(way, "missing", { outcome: onSilence ?? code.contract.onReturnedValue });
      for (const way of ways) checkWaiting(way, code, report);
      checkSequels(code, report);
    },
  }),
});

function checkSequels({ ways, contract }: Code, report: Report): void {
  const { onSecondNext, onNextAfterAnswer, onSecondAnswer, onNextWithError } = contract;
  for (const { way, first, second } of sequelsIn(ways)) {
    if (second.kind !== "next") continue;
    const edits = [insertBefore(first.span, "return ")];
    const suggestions =
      first.use === "dropped" && way.endsBranch(first) ? [{ messageId: "addReturn", edits } as const] : [];
    if (first.kind === "next") {
      const isLetThrough = first.withError && onNextWithError;
      if (onSecondNext && !isLetThrough)
        report(second, "twice", { line: lineOf(first), outcome: onSecondNext }, suggestions);
    } else if (onNextAfterAnswer && onSecondAnswer && !second.withError && !hasRefused(way, second, contract)) {
      report(second, "afterAnswer", { line: lineOf(first), outcome: onNextAfterAnswer }, suggestions);
    }
  }
}

function checkWaiting(way: Way, { contract, isAsync }: Code, report: Report): void {
  const { onUnawaitedNext, onNextAndPromise, onNextWithError } = contract;
  for (const call of way.all("next")) {
    if (onNextAndPromise && way.returnsPromise && !call.withError)
      report(call, "promiseToo", { outcome: onNextAndPromise });
    const isLetThrough = (call.withError && onNextWithError) || way.before(call).some(({ kind }) => kind === "answer");
    if (!onUnawaitedNext || call.use !== "dropped" || isLetThrough) continue;
    const edits = [insertBefore(call.span, "await ")];
    const canAwait = isAsync && call.origin === call.span;
    report(call, "unawaited", { outcome: onUnawaitedNext }, canAwait ? [{ messageId: "addAwait", edits }] : []);
  }
}

function checkDownstream(way: Way, { contract }: Code, report: Report): void {
  const { onSilence, onSecondNext, onDiscardedResult } = contract;
  if (way.exit === "throw") return;
  const { returned } = way;
  const isUnusable =
    /^(?:nothing|null|true|false|boolean)$/.test(returned.kind) || (returned.kind === "value" && returned.isPlain);
  const mayAnswer = way.has("answer") || way.all("handoff").some(({ of }) => of === "response");
  if (isUnusable && !mayAnswer) return onSilence ? report(way, "notReturned", { outcome: onSilence }) : undefined;
  if (returned.kind !== "downstream") return;
  const [subscription] = way.all("next");
  const [discard] = way.all("discard");
  if (subscription && onSecondNext && !way.has("handoff", "catch")) {
    report(way.valueSpan, "subscribedTwice", { line: lineOf(subscription), outcome: onSecondNext });
  }
  if (discard?.use === "returned" && onDiscardedResult && !mayAnswer)
    report(discard, "discarded", { outcome: onDiscardedResult });
}
