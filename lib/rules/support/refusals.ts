import type { Code, Contract, Effect, Way } from "../../model/index.js";
import { type Sequel, sequelsIn, withCallbacks } from "./sequels.js";

/** Statuses that refuse even when nothing is sent with them. Others may be a default, or be meant for a later page. */
const REFUSING_STATUSES: readonly unknown[] = [401, 403, 429];

export function setsRefusal(effect: Effect): boolean {
  return effect.kind === "status" && REFUSING_STATUSES.includes(effect.status);
}

/** Whether a way has refused the request by the time of an effect, given that it has answered. */
export function hasRefused(way: Way, at: Effect, { onSecondAnswer, onDroppedAnswer }: Contract): boolean {
  const status = way.statusAt(at);
  // Where a later answer replaces an earlier one, a body alone may be just a default.
  return typeof status === "number" ? status >= 300 : (onSecondAnswer ?? onDroppedAnswer) !== undefined;
}

/** The places where a filter refuses a request and then hands it on, each with what comes of that. */
export function refusalsHandedOn({ ways, contract }: Code): (Sequel & { outcome: string })[] {
  const { onNextAfterAnswer, onNextAfterStatus = onNextAfterAnswer } = contract;
  const handsOn = ({ second }: Sequel): boolean => second.kind === "next" && !second.withError;
  const answered = sequelsIn(ways).filter(
    (sequel) => sequel.first.kind === "answer" && handsOn(sequel) && hasRefused(sequel.way, sequel.second, contract),
  );
  const marked = sequelsIn(ways, setsRefusal).filter(({ way, first, second }) => {
    const isDefault = ways.length > 1 && ways.every(({ effects }) => effects.includes(first));
    const isAnswered = way.before(second).some(({ kind }) => kind === "answer");
    return (
      handsOn({ way, first, second }) && !isDefault && !isAnswered && REFUSING_STATUSES.includes(way.statusAt(second))
    );
  });
  return [
    ...(onNextAfterAnswer ? answered.map((sequel) => ({ ...sequel, outcome: onNextAfterAnswer })) : []),
    ...(onNextAfterStatus ? marked.map((sequel) => ({ ...sequel, outcome: onNextAfterStatus })) : []),
  ];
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
