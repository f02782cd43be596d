import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Act, Action, Exit, Observer, Use } from "./actions.js";
import { reached, type State, withActions } from "./state.js";

export interface Leaving {
  readonly state: State;
  readonly exit: Exit;
  /** A call that may fail, as opposed to a `throw`. */
  readonly implicit?: boolean;
}

export interface Jump {
  readonly state: State;
  readonly kind: "break" | "continue";
  readonly label: string | undefined;
}

/** Where a walk is, and where the ways that leave from there are gathered. */
export interface Walk {
  readonly frame: Frame;
  readonly observer: Observer;
  readonly callers: readonly Node[];
  /** What the callers do with this function's result. */
  readonly resultUse: Use;
  /** All the ways that get here are walked together, which is not so in a helper that has other callers. */
  readonly seesAllWays: boolean;
  readonly budget: { calls: number; tests: number };
  readonly returns: Leaving[];
  readonly throws: Leaving[];
  readonly jumps: Jump[];
}

export function startWalk(frame: Frame, from: Pick<Walk, "observer" | "callers" | "resultUse" | "budget">): Walk {
  return { ...from, frame, seesAllWays: from.callers.length === 0, returns: [], throws: [], jumps: [] };
}

/** Adds an act to each state, if it means anything. */
export function perform(act: Act, node: Node, states: State[], walk: Walk, late = false): State[] {
  const verdict = states.length > 0 ? walk.observer.judge(act) : "ignore";
  if (verdict === "ignore") return states;
  const span = walk.frame.file.span(node);
  const detail = act.kind === "test" ? act.truth : act.kind === "tested-promise" ? act.asWritten : "";
  const id = `${act.kind} ${"term" in act ? act.term.name : ""} ${detail} ${span.start}-${span.end}`;
  const action: Action = { act, id, origin: span, span, late };
  const after = states.map((state) => withActions(state, [action]));
  return verdict === "throw" ? leaveByThrow({ kind: "throw", span }, after, walk) : after;
}

export function leaveByThrow(exit: Exit, states: readonly State[], walk: Walk): State[] {
  for (const state of states) walk.throws.push({ state, exit });
  return [];
}

/** Notes that an expression may throw, for any `catch` around it. */
export function mayFail(node: Node, states: State[], { frame, throws }: Walk): State[] {
  const exit: Exit = { kind: "throw", span: frame.file.span(node) };
  for (const state of states) throws.push({ state, exit, implicit: true });
  return states;
}

/** The states with which a branch or statement is entered. */
export function entering(states: State[], { seesAllWays }: Walk): State[] {
  return seesAllWays ? reached(states) : states;
}

/** One for each set of actions and exit, which is all that can be seen from outside a function. A sure one wins. */
export function distinct(leavings: readonly Leaving[]): Leaving[] {
  const found = new Map<string, Leaving>();
  for (const leaving of leavings) {
    const { state, exit, implicit } = leaving;
    const place = implicit ? [] : [exit.kind, exit.span.start, exit.expression?.node.start, exit.truth];
    const key = [state.key, ...place].join();
    if (found.get(key)?.state.doubtful ?? true) found.set(key, leaving);
  }
  return [...found.values()];
}
