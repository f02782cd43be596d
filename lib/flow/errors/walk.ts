import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import type { ErrorAnalysis } from "./analysis.js";
import type { Catching } from "./catches.js";
import { type Condition, conditionOf, isRefuted, truthUnder } from "./conditions.js";
import { emptySummary, type Stray, type Summary, type Thrown } from "./summary.js";

/** Where a walk is, and where failures from there go. */
export interface Walk {
  readonly analysis: ErrorAnalysis;
  readonly frame: Frame;
  readonly summary: Summary;
  /** What the innermost `try` gets, or else the function's caller. */
  readonly throws: Thrown[];
  /** The tests that were passed on the way here. They are read only once a `throw` is met. */
  readonly known: () => readonly Condition[];
  /** The `catch` of that `try`, if it does more than throw again. */
  readonly clause?: Span;
  readonly catching?: Catching;
  /** A `try` here is one attempt among others: it is in a loop, or a `throw` follows it. */
  readonly triesInTurn?: boolean;
}

const KEPT_CONDITIONS = 12;

/** The walk on from a test that came out as `holds`. */
export function assuming(test: Node, holds: boolean, walk: Walk): Walk {
  let known: readonly Condition[] | undefined;
  return { ...walk, known: () => (known ??= [...walk.known(), conditionOf(test, holds, walk.frame)]) };
}

/** A walk whose findings are not kept. */
export function aside(walk: Walk): Walk {
  return { ...walk, summary: emptySummary(), throws: [] };
}

/** Of the failures of something that is called here, those that the tests on the way have not ruled out. */
export function reachable(failures: readonly Thrown[], walk: Walk): Thrown[] {
  return failures.flatMap((thrown) => {
    if (thrown.presumed || thrown === walk.catching?.thrown) return [thrown];
    const known = walk.known();
    if (thrown.when.some((condition) => isRefuted(condition, (claim) => truthUnder(known, claim)))) return [];
    return [{ ...thrown, when: [...known, ...thrown.when].slice(-KEPT_CONDITIONS) }];
  });
}

/** Notes the first failure that has a `throw` in sight, at `span` or else where it leaves this function. */
export function addStray(
  kind: Stray["kind"],
  failures: readonly Thrown[],
  { summary }: Walk,
  at?: Pick<Stray, "span" | "canAwait">,
): void {
  const thrown = failures.find(({ presumed, bypassed, streamed }) => !presumed && !bypassed && !streamed);
  if (thrown) summary.strays.add({ kind, thrown, span: thrown.via[0]?.span ?? thrown.span, canAwait: false, ...at });
}
