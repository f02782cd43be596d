import type { Frame } from "../../source/evaluate/frame.js";
import type { Action, Exit, Observer } from "./actions.js";
import { INITIAL_STATE, TooManyWays } from "./state.js";
import { isReadable, walkFunction } from "./statements.js";
import { distinct, startWalk } from "./walk.js";

export type { Act, Action, Expression, Observer, Use } from "./actions.js";

export interface Course {
  readonly actions: readonly Action[];
  readonly exit: Exit;
  /** False if no request may be able to take it. */
  readonly possible: boolean;
}

/** Calls that are followed, and tests inside those, counted for each way that gets to them. */
const BUDGET = { calls: 300, tests: 1500 };

/** The ways through a function that differ in their actions or exits, or `undefined` if they cannot be told. */
export function waysThrough(frame: Frame, observer: Observer): Course[] | undefined {
  if (!isReadable(frame)) return undefined;
  const walk = startWalk(frame, { observer, callers: [], resultUse: "returned", budget: { ...BUDGET } });
  try {
    walkFunction([INITIAL_STATE], walk);
  } catch (error) {
    if (error instanceof TooManyWays) return undefined;
    throw error;
  }
  return distinct([...walk.returns, ...walk.throws])
    .filter(({ implicit }) => !implicit)
    .map(({ state, exit }) => ({ actions: state.actions, exit, possible: !state.doubtful }));
}
