import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Contract } from "../contract.js";
import type { Effect } from "../dialect.js";
import type { Route } from "../route.js";
import { answersInEnvelopes } from "./envelopes.js";
import type { WayFault } from "./fault.js";
import { endsNormally, hasAnsweredBefore, withCallbacks } from "./questions.js";

export type LostStatus = WayFault<"success" | "late" | "asArgument" | "returned" | "redirect" | "afterNext">;

export function lostStatusesOf(code: Code, routes: readonly Route[]): LostStatus[] {
  return [...candidatesIn(code)].filter((fault) => !isExcused(fault, code, routes));
}

function* candidatesIn(code: Code): Iterable<LostStatus> {
  const { role, contract } = code;
  if (role === "argument" || role === "helper") return;
  for (const way of withCallbacks(code.ways).flat()) if (way.possible) yield* lostInAnswer(way, code);
  const ways = code.ways.filter(endsNormally);
  for (const way of ways) yield* lostInReturn(way, contract);
  if (role === "exception-filter") yield* lostInErrorBodies(ways, code);
  else if (role === "filter") for (const way of ways) yield* lostInCatch(way, contract);
}

function isExcused({ kind }: LostStatus, code: Code, routes: readonly Route[]): boolean {
  if (kind === "returned") return routes.some(({ application }) => answersInEnvelopes(application));
  return kind === "success" && mayInheritStatus(code, routes);
}

/** Whether an earlier exception filter sets a status and hands the error on. */
function mayInheritStatus(code: Code, routes: readonly Route[]): boolean {
  const earlier = routes.flatMap(({ exceptionFilters }) => {
    const codes = exceptionFilters.map((filter) => filter.code);
    return codes.slice(0, Math.max(0, codes.indexOf(code)));
  });
  return earlier.some((other) => other?.ways.some((way) => way.has("status") && way.has("next")));
}

function* lostInAnswer(way: Way, { role, contract, ways }: Code): Iterable<LostStatus> {
  const { onLateStatus, onPlainRedirect, defaultStatus, missingMethods } = contract;
  const [answer] = way.all("answer");
  if (!answer || missingMethods?.includes(answer.method ?? "")) return;
  const { span, method, ignoredStatus } = answer;
  const sent = way.statusAt(answer);
  const later = way.after(answer);
  const late = later.find((effect) => effect.kind === "status");
  const isLate = late && !later.some(({ kind }) => kind === "answer" || kind === "catch") && alwaysFollows(ways, late);
  if (ignoredStatus !== undefined) {
    if (sent === undefined && ignoredStatus >= 400) yield { kind: "asArgument", span, status: ignoredStatus, method };
  } else if (isLate && onLateStatus) {
    if (sent === "unknown" || late.status === (sent ?? defaultStatus ?? 200)) return;
    const status = late.status === "unknown" ? "a status" : late.status;
    yield { kind: "late", span: late.span, status, method, outcome: onLateStatus, repairAt: span };
  } else if (answer.redirectsPlainly && onPlainRedirect) {
    const mayHaveStatus = way.before(answer).some(({ kind }) => kind === "status" || kind === "handoff");
    if (!mayHaveStatus) yield { kind: "redirect", span, outcome: onPlainRedirect };
  } else if (role === "exception-filter" && ways.includes(way) && succeedsByDefault(contract)) {
    if (contract.readsSentErrors && answer.mayGiveError) return;
    if ((onLateStatus ? sent : way.statusAt()) === undefined) yield { kind: "success", span };
  }
}

/** A status that is set after an answer on only some ways may be under a condition that excludes that answer. */
function alwaysFollows(ways: readonly Way[], status: Effect): boolean {
  return ways.every((way) => !way.effects.includes(status) || hasAnsweredBefore(way, status));
}

function* lostInReturn(way: Way, { onReturnedStatus, onReturnAfterNext }: Contract): Iterable<LostStatus> {
  const status = onReturnedStatus && way.effects.length === 0 ? way.returnedStatus : undefined;
  if (status) yield { kind: "returned", span: way.valueSpan, status, outcome: onReturnedStatus };
  const answer = way.all("answer").at(-1);
  if (!onReturnAfterNext || answer?.use !== "returned" || way.has("catch", "handoff")) return;
  if (hasAwaitedNext(way, answer)) yield { kind: "afterNext", span: answer.span, outcome: onReturnAfterNext };
}

/** An exception filter whose returned value is the body. */
function lostInErrorBodies(ways: readonly Way[], code: Code): LostStatus[] {
  const { result, onSilence, readsSentErrors } = code.contract;
  if (result !== "body" || !succeedsByDefault(code.contract)) return [];
  const lost = ways.filter((way) => {
    if (way.has("answer", "status", "handoff", "next")) return false;
    const { kind } = way.returned;
    if (kind === "nothing" || kind === "response") return !onSilence;
    return !(readsSentErrors && /^(?:error|caught|unknown)$/.test(kind));
  });
  const places = lost.length > 0 && lost.length === ways.length ? [code] : lost;
  return places.map(({ span }) => ({ kind: "success", span }));
}

/** A filter whose `catch` takes the errors of the rest of the chain. */
function* lostInCatch(way: Way, contract: Contract): Iterable<LostStatus> {
  const [caught] = way.all("catch");
  if (!caught || !succeedsByDefault(contract) || way.statusAt() !== undefined) return;
  const answer = way.after(caught).find(({ kind }) => kind === "answer");
  if (answer && hasAwaitedNext(way, caught)) yield { kind: "success", span: answer.span };
}

function succeedsByDefault({ defaultStatus }: Contract): boolean {
  return defaultStatus !== undefined && defaultStatus < 300;
}

function hasAwaitedNext(way: Way, by: Effect): boolean {
  return way.before(by).some(({ kind, use }) => kind === "next" && use === "awaited");
}
