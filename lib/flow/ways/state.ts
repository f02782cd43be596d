import { LIMITS } from "../../source/limits.js";
import type { Action } from "./actions.js";

/** A condition that has been decided. */
export interface Fact {
  readonly truth: boolean;
  /** What it is about. Another test of one of these may already be decided by it. */
  readonly subjects: readonly string[];
  /** It only says that something is there, which leaves open all that can be asked about that. */
  readonly isPresence?: boolean;
}

/** What has happened on one way through a function, up to some point. */
export interface State {
  readonly actions: readonly Action[];
  /** Equal for states with the same actions. */
  readonly key: string;
  /** By the text of their conditions. */
  readonly facts: ReadonlyMap<string, Fact>;
  /** Subjects that are tied to the actions in a way that no fact tells. */
  readonly pivots: ReadonlySet<string>;
  /** It has passed a test that may always go the other way for it. */
  readonly doubtful: boolean;
}

export class TooManyWays extends Error {}

/** States with the same actions and different facts that are kept apart. */
const VARIANTS = 12;

export const INITIAL_STATE: State = { actions: [], key: "", facts: new Map(), pivots: new Set(), doubtful: false };

export function withActions(state: State, actions: readonly Action[]): State {
  if (actions.length === 0) return state;
  return { ...state, actions: [...state.actions, ...actions], key: [state.key, ...actions.map(({ id }) => id)].join() };
}

export function withFact(state: State, text: string, fact: Fact): State {
  return { ...state, facts: new Map(state.facts).set(text, fact) };
}

export function withPivots(state: State, subjects: Iterable<string>): State {
  return { ...state, pivots: new Set([...state.pivots, ...subjects]) };
}

/** Forgets the conditions that mention a variable or property. */
export function withoutFactsOn(state: State, path: string): State {
  const mention = new RegExp(`(?<![\\w$.])${path.replace(/[^\w\s]/g, "\\$&")}(?![\\w$])`);
  return { ...state, facts: new Map([...state.facts].filter(([text]) => !mention.test(text))) };
}

export function doubted(state: State): State {
  return { ...state, doubtful: true };
}

/** Code is written to be reached: if the states that reach it have all done the same, one of them is possible. */
export function reached(states: State[]): State[] {
  const isProven = states.every(({ doubtful, key }) => doubtful && key === states[0]?.key);
  return isProven ? states.map((state) => ({ ...state, doubtful: false })) : states;
}

/** Makes as few states as say the same. */
export function merge(states: readonly State[]): State[] {
  const groups = new Map<string, State[]>();
  for (const state of states) {
    const key = `${state.doubtful} ${state.key}`;
    groups.set(key, withVariant(groups.get(key) ?? [], state));
  }
  if (groups.size > LIMITS.ways) throw new TooManyWays();
  return [...groups.values()].flatMap((variants) => (variants.length > VARIANTS ? collapse(variants) : variants));
}

/** Two states that disagree on one condition at most, and of which one knows no more than that, are one. */
function withVariant(variants: readonly State[], state: State): State[] {
  for (const other of variants) {
    const [less, more] = state.facts.size <= other.facts.size ? [state, other] : [other, state];
    const differing = [...less.facts].filter(([text, { truth }]) => more.facts.get(text)?.truth !== truth);
    const [text] = differing[0] ?? [];
    const areOpposites = differing.length === 1 && text !== undefined && more.facts.has(text);
    if (differing.length > 0 && !(areOpposites && less.facts.size === more.facts.size)) continue;
    const facts = new Map([...less.facts].filter(([kept]) => kept !== text));
    const rest = variants.filter((variant) => variant !== other);
    return withVariant(rest, withPivots({ ...less, facts }, more.pivots));
  }
  return [...variants, state];
}

/** Keeps the facts that all agree on. What the others were about can no longer be tested with certainty. */
function collapse(variants: readonly State[]): State {
  const facts = new Map<string, Fact>();
  const pivots = new Set(variants.flatMap((variant) => [...variant.pivots]));
  for (const [text, fact] of variants.flatMap((variant) => [...variant.facts])) {
    if (variants.every((variant) => variant.facts.get(text)?.truth === fact.truth)) facts.set(text, fact);
    else for (const subject of fact.subjects) pivots.add(subject);
  }
  return { ...INITIAL_STATE, ...variants[0], facts, pivots };
}

/** Joins branches. If they did different things, the variables that they set may tell which one was taken. */
export function join(branches: readonly (readonly State[])[], assigned: () => readonly string[]): State[] {
  const states = branches.flat();
  if (states.every(({ key }) => key === states[0]?.key)) return merge(states);
  const pivots = assigned();
  return merge(states.map((state) => withPivots(state, pivots)));
}
