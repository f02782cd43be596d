import type { Code, Effect, Route, Way } from "../model/index.js";
import { defineRule, type RuleContext, type Suggestion } from "./define-rule.js";
import { answersInEnvelopes } from "./support/envelopes.js";
import { insertBefore } from "./support/repairs.js";
import { withCallbacks } from "./support/sequels.js";
import { subjectOf, textOf } from "./support/wording.js";

const messages = {
  success: "{{subject}} answers an error without a status, so the client gets it as a success. {{advice}}",
  late: "{{subject}} sets {{status}} after it has answered, so {{outcome}}. Set it first.",
  asArgument:
    "{{subject}} gives {{status}} to `{{method}}()`, which takes no status, so the client never gets it. Set it with `status()`.",
  returned: "{{subject}} returns {{status}} as data, so {{outcome}}. {{advice}}",
  redirect: "{{subject}} redirects without a status, so {{outcome}}. Set 302 first.",
  afterNext: "{{subject}} returns this response after `{{next}}`, so {{outcome}}. Answer first, or replace that one.",
  setFirst: "Set the status before sending.",
};

type MessageId = keyof typeof messages;
type Report = RuleContext<MessageId, object>["report"];
type Answer = Effect & { kind: "answer" };

export default defineRule({
  name: "no-lost-status",
  description: "Disallow setting or meaning a status that the client never gets",
  hasSuggestions: true,
  messages,
  create: (context) => ({
    Code(code, routes) {
      const { role, contract } = code;
      if (role === "argument" || role === "helper") return;
      const shared = {
        subject: subjectOf(code, routes),
        next: contract.next,
        advice: contract.statusAdvice ?? "Set one.",
      };
      const report: Report = (at, messageId, data, suggestions) =>
        isExcused(messageId, code, routes)
          ? undefined
          : context.report(at, messageId, { ...shared, ...data }, suggestions);

      for (const way of withCallbacks(code.ways).flat()) {
        const [answer] = way.all("answer");
        if (answer && way.possible) checkAnswer(way, answer, code, report);
      }
      const ways = code.ways.filter(({ possible, exit }) => possible && exit !== "throw");
      for (const way of ways) checkReturn(way, code, report);
      if (role === "exception-filter") checkErrorBodies(ways, code, report);
      else if (role === "filter") for (const way of ways) checkCaught(way, code, report);
    },
  }),
});

function isSuccess(status: number | undefined): boolean {
  return status !== undefined && status < 300;
}

function isExcused(messageId: MessageId, code: Code, routes: readonly Route[]): boolean {
  if (messageId === "returned") return routes.some(({ application }) => answersInEnvelopes(application));
  return messageId === "success" && mayInheritStatus(code, routes);
}

/** Whether an earlier exception filter sets a status and hands the error on. */
function mayInheritStatus(code: Code, routes: readonly Route[]): boolean {
  const earlier = routes.flatMap(({ exceptionFilters }) => {
    const codes = exceptionFilters.map((filter) => filter.code);
    return codes.slice(0, Math.max(0, codes.indexOf(code)));
  });
  return earlier.some((other) => other?.ways.some((way) => way.has("status") && way.has("next")));
}

function checkAnswer(way: Way, answer: Answer, { role, contract, ways }: Code, report: Report): void {
  const { onLateStatus, onPlainRedirect, defaultStatus, missingMethods } = contract;
  if (missingMethods?.includes(answer.method ?? "")) return;
  const sent = way.statusAt(answer);
  const later = way.after(answer);
  const late = later.find((effect) => effect.kind === "status");
  const isLate = late && !later.some(({ kind }) => kind === "answer" || kind === "catch") && alwaysFollows(ways, late);
  if (answer.ignoredStatus !== undefined) {
    if (sent === undefined && answer.ignoredStatus >= 400)
      report(answer, "asArgument", { status: answer.ignoredStatus, method: answer.method });
  } else if (isLate && onLateStatus) {
    if (sent === "unknown" || late.status === (sent ?? defaultStatus ?? 200)) return;
    const status = late.status === "unknown" ? "a status" : late.status;
    report(late, "late", { status, outcome: onLateStatus }, settingFirst(answer, late));
  } else if (answer.redirectsPlainly && onPlainRedirect) {
    if (!way.before(answer).some(({ kind }) => kind === "status" || kind === "handoff"))
      report(answer, "redirect", { outcome: onPlainRedirect });
  } else if (role === "exception-filter" && ways.includes(way) && isSuccess(defaultStatus)) {
    if (contract.readsSentErrors && answer.mayGiveError) return;
    if ((onLateStatus ? sent : way.statusAt()) === undefined) report(answer, "success");
  }
}

/** A status that is set after an answer on only some ways may be under a condition that excludes that answer. */
function alwaysFollows(ways: readonly Way[], status: Effect): boolean {
  return ways.every((way) => !way.effects.includes(status) || way.before(status).some(({ kind }) => kind === "answer"));
}

/** Makes `res.status(404).send(x)` of `res.send(x).status(404)`. */
function settingFirst({ span: sending, method }: Effect, { span: whole }: Effect): Suggestion<MessageId>[] {
  const at = textOf(sending).indexOf(`.${method}(`);
  if (sending.start !== whole.start || sending.end >= whole.end || at < 0) return [];
  const setting = { ...whole, start: sending.end };
  const edits = [
    insertBefore({ ...sending, start: sending.start + at }, textOf(setting).trim()),
    { span: setting, text: "" },
  ];
  return [{ messageId: "setFirst", edits }];
}

function checkReturn(way: Way, { contract }: Code, report: Report): void {
  const { onReturnedStatus, onReturnAfterNext } = contract;
  const status = onReturnedStatus && way.effects.length === 0 ? way.returnedStatus : undefined;
  if (status) report(way.valueSpan, "returned", { status, outcome: onReturnedStatus });
  const answer = way.all("answer").at(-1);
  if (!onReturnAfterNext || answer?.use !== "returned" || way.has("catch", "handoff")) return;
  if (way.before(answer).some(({ kind, use }) => kind === "next" && use === "awaited"))
    report(answer, "afterNext", { outcome: onReturnAfterNext });
}

/** An exception filter whose returned value is the body. */
function checkErrorBodies(ways: readonly Way[], code: Code, report: Report): void {
  const { result, defaultStatus, onSilence, readsSentErrors } = code.contract;
  if (result !== "body" || !isSuccess(defaultStatus)) return;
  const lost = ways.filter((way) => {
    if (way.has("answer", "status", "handoff", "next")) return false;
    const { kind } = way.returned;
    if (kind === "nothing" || kind === "response") return !onSilence;
    return !(readsSentErrors && /^(?:error|caught|unknown)$/.test(kind));
  });
  if (lost.length > 0 && lost.length === ways.length) report(code, "success");
  else for (const way of lost) report(way, "success");
}

/** A filter whose `catch` takes the errors of the rest of the chain. */
function checkCaught(way: Way, { contract }: Code, report: Report): void {
  const [caught] = way.all("catch");
  if (!caught || !isSuccess(contract.defaultStatus) || way.statusAt() !== undefined) return;
  const answer = way.after(caught).find(({ kind }) => kind === "answer");
  const hasWaited = way.before(caught).some(({ kind, use }) => kind === "next" && use === "awaited");
  if (hasWaited) report(answer, "success");
}
