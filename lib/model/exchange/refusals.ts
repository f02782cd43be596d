import type { Code } from "../code/code.js";
import type { Failures } from "../code/failures.js";
import type { Way } from "../code/ways.js";
import type { Contract } from "../contract.js";
import type { Effect } from "../dialect.js";
import { hasAnsweredBefore, withCallbacks } from "./questions.js";
import { type Sequel, sequelsIn } from "./sequels.js";

/** Statuses that refuse even when nothing is sent with them. Others may be a default, or be meant for a later page. */
const REFUSING_STATUSES: readonly unknown[] = [401, 403, 429];

export function setsRefusal(effect: Effect): boolean {
  return effect.kind === "status" && REFUSING_STATUSES.includes(effect.status);
}

/** Whether a way has refused the request by the time of an effect, given that it has answered. */
export function hasRefused(way: Way, at: Effect, contract: Contract): boolean {
  const status = way.statusAt(at);
  return typeof status === "number" ? status >= 300 : isAnswerFinal(contract);
}

/** Where a later answer replaces an earlier one, the earlier may be just a default. */
function isAnswerFinal({ onSecondAnswer, onDroppedAnswer }: Contract): boolean {
  return (onSecondAnswer ?? onDroppedAnswer) !== undefined;
}

/** The places where a filter refuses a request and then hands it on, each with what comes of that. */
export function refusalsHandedOn({ ways, contract }: Code): (Sequel & { outcome: string })[] {
  const { onNextAfterAnswer, onNextAfterStatus = onNextAfterAnswer } = contract;
  const handsOn = ({ second }: Sequel): boolean => second.kind === "next" && !second.withError;
  const isOnEveryWay = (effect: Effect): boolean => ways.every(({ effects }) => effects.includes(effect));
  const answered = sequelsIn(ways).filter((sequel) => {
    const { way, first, second } = sequel;
    const isDefault = !isAnswerFinal(contract) && isOnEveryWay(first);
    return first.kind === "answer" && handsOn(sequel) && !isDefault && hasRefused(way, second, contract);
  });
  const marked = sequelsIn(ways, setsRefusal).filter((sequel) => {
    const { way, first, second } = sequel;
    const isDefault = ways.length > 1 && isOnEveryWay(first);
    const isAnswered = hasAnsweredBefore(way, second);
    return handsOn(sequel) && !isDefault && !isAnswered && REFUSING_STATUSES.includes(way.statusAt(second));
  });
  answered.push(...refusalsInCallbacks(ways).filter(handsOn));
  return [
    ...(onNextAfterAnswer ? answered.map((sequel) => ({ ...sequel, outcome: onNextAfterAnswer })) : []),
    ...(onNextAfterStatus ? marked.map((sequel) => ({ ...sequel, outcome: onNextAfterStatus })) : []),
  ];
}

/** A callback that refuses cannot stop the code around it, if that goes on whatever happens. */
function refusalsInCallbacks(ways: readonly Way[]): Sequel[] {
  const mayRefuse = ({ ways: inner, use, method = "" }: Effect): boolean =>
    !/^(?:on|once|set\w+)$/.test(method) &&
    (use === "dropped" || /^(?:then|catch)$/.test(method)) &&
    (inner ?? []).some(
      (way) => way.exit !== "throw" && way.has("answer") && REFUSING_STATUSES.includes(way.statusAt()),
    );
  return ways.flatMap((way) => {
    const first = way.effects.find(mayRefuse);
    const second = first && way.after(first).find(({ kind }) => kind === "next");
    const isSure = first && ways.every((other) => !other.effects.includes(first) || other.has("next"));
    return second && isSure ? [{ way, first, second }] : [];
  });
}

export function letsThrough(way: Way, { result, next }: Contract): boolean {
  if (way.exit === "throw") return false;
  if (result === "verdict") return way.truth !== false;
  if (result === "downstream" && way.returned.kind === "downstream") return true;
  return next ? way.all("next").some(({ withError }) => !withError) : !way.has("answer");
}

function refuses(way: Way, contract: Contract): boolean {
  if (letsThrough(way, contract)) return false;
  return (
    contract.result === "verdict" || way.exit === "throw" || way.has("answer", "next") || way.effects.some(setsRefusal)
  );
}

/** The promises that a filter tests unawaited, where that lets through a request that their value would stop. */
export function openPromiseTests({ ways: allWays, contract }: Code): (Effect & { kind: "tested-promise" })[] {
  return withCallbacks(allWays).flatMap((ways) => {
    const tests = new Set(ways.flatMap((way) => way.all("tested-promise")));
    const through = ({ origin }: Effect, asWritten: boolean): Way[] =>
      ways.filter((way) =>
        way.all("tested-promise").some((test) => test.asWritten === asWritten && test.origin.start === origin.start),
      );
    return [...tests].filter((test) => {
      const [taken, missed] = [through(test, true), through(test, false)];
      const isLost = (way: Way): boolean => refuses(way, contract) && !taken.some((other) => endAlike(way, other));
      const decides = missed.some(isLost) || (missed.length > 0 && missed.every((way) => refuses(way, contract)));
      return test.asWritten && decides && taken.some((way) => letsThrough(way, contract));
    });
  });
}

function endAlike(a: Way, b: Way): boolean {
  const last = (way: Way): Effect | undefined => way.effects.findLast(({ kind }) => kind !== "tested-promise");
  return a.span.start === b.span.start && a.truth === b.truth && last(a) === last(b);
}

/** The refusals that a filter throws in a promise for which it does not wait, while it lets the request through. */
export function unawaitedRefusalsOf(code: Code): Failures["stray"] {
  if (code.role !== "filter") return [];
  const refusals = code.failures.stray.filter(
    ({ kind, failure }) => /^(?:floating|iteration)$/.test(kind) && REFUSING_STATUSES.includes(failure.error?.status),
  );
  return refusals.length > 0 && code.ways.some((way) => letsThrough(way, code.contract)) ? refusals : [];
}
