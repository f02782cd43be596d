import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Contract } from "../contract.js";
import type { WayFault } from "./fault.js";
import { hasAnsweredBefore, lineOf } from "./questions.js";
import { hasRefused } from "./refusals.js";
import { placeToReturn, sequelsIn } from "./sequels.js";
import { silentWays } from "./silence.js";

export type NextFault = WayFault<
  "missing" | "notReturned" | "twice" | "subscribedTwice" | "afterAnswer" | "unawaited" | "discarded" | "promiseToo"
>;

export function* nextFaultsOf(code: Code): Iterable<NextFault> {
  const { role, contract } = code;
  const { result, next, onSilence, onReturnedValue, onTakingNext } = contract;
  if (role !== "filter") return;
  if (onTakingNext) yield { kind: "promiseToo", span: code.span, outcome: onTakingNext };
  if (onTakingNext || !next) return;
  const ways = code.ways.filter(({ possible }) => possible);
  if (result === "downstream") {
    for (const way of ways) yield* downstreamFaults(way, contract);
    return;
  }
  for (const { span } of silentWays(code)) yield { kind: "missing", span, outcome: onSilence ?? onReturnedValue };
  for (const way of ways) yield* waitingFaults(way, code);
  yield* surplusCalls(code);
}

function* downstreamFaults(way: Way, { onSilence, onSecondNext, onDiscardedResult }: Contract): Iterable<NextFault> {
  if (way.exit === "throw") return;
  const { returned } = way;
  const isUnusable =
    /^(?:nothing|null|true|false|boolean)$/.test(returned.kind) || (returned.kind === "value" && returned.isPlain);
  const mayAnswer = way.has("answer") || way.all("handoff").some(({ of }) => of === "response");
  if (isUnusable && !mayAnswer && onSilence) yield { kind: "notReturned", span: way.span, outcome: onSilence };
  if (returned.kind !== "downstream") return;
  const [subscription] = way.all("next");
  const [discard] = way.all("discard");
  if (subscription && onSecondNext && !way.has("handoff", "catch"))
    yield { kind: "subscribedTwice", span: way.valueSpan, line: lineOf(subscription), outcome: onSecondNext };
  if (discard?.use === "returned" && onDiscardedResult && !mayAnswer)
    yield { kind: "discarded", span: discard.span, outcome: onDiscardedResult };
}

function* waitingFaults(way: Way, { contract, isAsync }: Code): Iterable<NextFault> {
  const { onUnawaitedNext, onNextAndPromise, onNextWithError } = contract;
  for (const call of way.all("next")) {
    const { span, origin, use, withError } = call;
    if (onNextAndPromise && way.returnsPromise && !withError)
      yield { kind: "promiseToo", span, outcome: onNextAndPromise };
    const isLetThrough = (withError && onNextWithError) || hasAnsweredBefore(way, call);
    if (!onUnawaitedNext || use !== "dropped" || isLetThrough) continue;
    const repairAt = isAsync && origin === span ? span : undefined;
    yield { kind: "unawaited", span, outcome: onUnawaitedNext, repairAt };
  }
}

/** Calls of `next` after another one, or after an answer that is no refusal. */
function* surplusCalls({ ways, contract }: Code): Iterable<NextFault> {
  const { onSecondNext, onNextAfterAnswer, onSecondAnswer, onNextWithError } = contract;
  for (const sequel of sequelsIn(ways)) {
    const { way, first, second } = sequel;
    if (second.kind !== "next") continue;
    const place = { span: second.span, line: lineOf(first), repairAt: placeToReturn(sequel) };
    if (first.kind === "next") {
      const isLetThrough = first.withError && onNextWithError;
      if (onSecondNext && !isLetThrough) yield { kind: "twice", outcome: onSecondNext, ...place };
    } else if (onNextAfterAnswer && onSecondAnswer && !second.withError && !hasRefused(way, second, contract)) {
      yield { kind: "afterAnswer", outcome: onNextAfterAnswer, ...place };
    }
  }
}
