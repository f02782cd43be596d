import type { Code, Way } from "../model/index.js";
import { defineRule, type RuleContext } from "./define-rule.js";
import { insertBefore, offer, throwInstead } from "./support/repairs.js";
import {
  hasRefused,
  letsThrough,
  openPromiseTests,
  refusalsHandedOn,
  setsRefusal,
  unawaitedRefusals,
} from "./support/refusals.js";
import { lineOf } from "./support/sequels.js";
import { subjectOf, textOf } from "./support/wording.js";

const messages = {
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
};

type MessageId = keyof typeof messages;
type Report = RuleContext<MessageId, object>["report"];

export default defineRule({
  name: "no-fail-open-filter",
  description: "Disallow filters that mean to refuse a request, and let it through",
  hasSuggestions: true,
  messages,
  create: (context) => ({
    Code(code, routes) {
      if (code.role !== "filter") return;
      const { result, next } = code.contract;
      const report: Report = (at, messageId, data, suggestions) =>
        context.report(at, messageId, { subject: subjectOf(code, routes), next, ...data }, suggestions);

      for (const { origin, span, canAwait } of openPromiseTests(code)) {
        const isHere = origin.file === span.file;
        const edits = [insertBefore(origin, "await ")];
        report(isHere ? origin : span, "testedPromise", {}, canAwait ? [{ messageId: "addAwait", edits }] : []);
      }
      for (const { span, failure, canAwait } of unawaitedRefusals(code)) {
        const edits = canAwait ? [insertBefore(span, "await ")] : [];
        report(span, "unawaitedRefusal", { error: failure.error?.name }, offer("addAwait", edits));
      }
      for (const { name, span, goesOn, isStatement } of code.failures.dropped) {
        const edits = [insertBefore(span, "throw ")];
        if (goesOn)
          report(span, "droppedError", { error: name }, isStatement ? [{ messageId: "addThrow", edits }] : []);
      }
      for (const { way, first, second, outcome } of refusalsHandedOn(code)) {
        const edits = [insertBefore(first.span, "return ")];
        const canReturn = first.kind === "answer" && first.use === "dropped" && way.endsBranch(first);
        report(
          second,
          "nextAfterAnswer",
          { line: lineOf(first), outcome },
          canReturn ? [{ messageId: "addReturn", edits }] : [],
        );
      }
      for (const way of code.ways.filter(({ possible, exit }) => possible && exit !== "throw")) {
        if (result === "verdict") checkVerdict(way, code, report);
        else checkIgnoredRefusal(way, code, report);
      }
    },
  }),
});

function checkVerdict(way: Way, { contract }: Code, report: Report): void {
  if (!letsThrough(way, contract)) return;
  report(way.droppedVerdict, "droppedVerdict");
  const what = refusalReturnedOn(way);
  const { returned, valueSpan } = way;
  const answer = way.all("answer")[0] ?? way.effects.find(setsRefusal);
  if (what) {
    const advice = what.isError ? "Throw it." : "Return `false`, or throw.";
    const canThrow = valueSpan && what.isError && way.mayReturn.length === 1 && /^new |^\w+$/.test(textOf(valueSpan));
    report(
      valueSpan,
      "truthyRefusal",
      { what: what.name, advice },
      offer("addThrow", canThrow ? throwInstead(valueSpan) : []),
    );
  } else if (answer && contract.onNextAfterAnswer && hasRefused(way, answer, contract)) {
    if (way.truth ?? returned.kind === "response")
      report(valueSpan, "answeredAndAllowed", { outcome: contract.onNextAfterAnswer });
  } else if (
    contract.onPromisedObservable &&
    way.returnsPromise &&
    returned.kind === "observable" &&
    !returned.alwaysTrue
  ) {
    report(valueSpan, "promisedObservable", { outcome: contract.onPromisedObservable });
  }
}

function checkIgnoredRefusal(way: Way, { contract }: Code, report: Report): void {
  const { next, onNextWithError, onReturnedFalse, onUnreturnedRefusal, onNextAfterStatus, refusalAdvice } = contract;
  for (const call of onNextWithError ? way.all("next") : []) {
    if (call.withError) report(call, "nextWithError", { outcome: onNextWithError });
  }
  if (way.has("handoff", "next")) return;
  const [answer] = way.all("answer");
  if (answer) {
    if (
      onUnreturnedRefusal &&
      hasRefused(way, answer, contract) &&
      answer.use === "dropped" &&
      way.returned.kind === "nothing"
    )
      report(answer, "unreturnedRefusal", { outcome: onUnreturnedRefusal });
    return;
  }
  const isVerdict = onReturnedFalse && /^(?:false|boolean)$/.test(way.returned.kind);
  const what = isVerdict
    ? way.returned.kind === "false"
      ? "`false`"
      : "a boolean"
    : onReturnedFalse && refusalReturnedOn(way)?.name;
  const refusal = way.effects.findLast(setsRefusal);
  if (what) {
    const advice = refusalAdvice ?? "Throw, or answer the request.";
    report(way.valueSpan, "ignoredRefusal", { what, advice, outcome: onReturnedFalse });
  } else if (refusal && !next && onNextAfterStatus && way.returned.kind !== "response") {
    report(refusal, "unsentRefusal", { status: way.statusAt(refusal), outcome: onNextAfterStatus });
  }
}

function refusalReturnedOn({ mayReturn }: Way): { name: string; isError: boolean } | undefined {
  for (const returned of mayReturn) {
    if (returned.kind === "error" && returned.error.lacksNew)
      return { name: `the class \`${returned.error.name}\``, isError: false };
    if (returned.kind === "error") return { name: `\`${returned.error.name}\``, isError: true };
    if (returned.kind === "caught") return { name: "the error that it caught", isError: true };
    if (returned.kind === "value" && returned.refuses) return { name: "a refusal as data", isError: false };
  }
  return undefined;
}
