import { LIMITS } from "../../source/limits.js";

/** What has happened on one way through a function, up to some point. */
export interface State<Effect> {
  readonly effects: readonly Effect[];
  /** Equal for states with the same effects. */
  readonly key: string;
  /** The conditions that have been decided, by their text. */
  readonly facts: ReadonlyMap<string, boolean>;
  /** The variables that decided which effects happened. A later test of one may only repeat that choice. */
  readonly pivots: ReadonlySet<string>;
  /** The way may be impossible. */
  readonly doubtful: boolean;
  /** No case matched, which may be impossible, unless the code goes on to deal with it. */
  readonly unmatched: boolean;
}

export class TooManyWays extends Error {}

export function initialState<Effect>(): State<Effect> {
  return { effects: [], key: "", facts: new Map(), pivots: new Set(), doubtful: false, unmatched: false };
}

export function withFact<Effect>(state: State<Effect>, text: string, truth: boolean): State<Effect> {
  return { ...state, facts: new Map(state.facts).set(text, truth) };
}

export function withoutFactsOn<Effect>(state: State<Effect>, variable: string): State<Effect> {
  return { ...state, facts: new Map([...state.facts].filter(([text]) => !text.includes(variable))) };
}

export function doubted<Effect>(state: State<Effect>): State<Effect> {
  return { ...state, doubtful: true };
}

/** Makes one state of those with the same effects, keeping the facts that they agree on. */
export function merge<Effect>(states: readonly State<Effect>[]): State<Effect>[] {
  const merged = new Map<string, State<Effect>>();
  for (const state of states) {
    const key = `${state.doubtful} ${state.key}`;
    const other = merged.get(key) ?? state;
    merged.set(key, {
      ...state,
      facts: new Map([...state.facts].filter(([text, truth]) => other.facts.get(text) === truth)),
      pivots: new Set([...state.pivots, ...other.pivots]),
      unmatched: state.unmatched && other.unmatched,
    });
  }
  if (merged.size > LIMITS.ways) throw new TooManyWays();
  return [...merged.values()];
}

/** Joins branches. If they did different things, the variables that chose between them become pivots. */
export function join<Effect>(
  branches: readonly (readonly State<Effect>[])[],
  choosers: () => readonly string[],
): State<Effect>[] {
  const live = branches.filter((branch) => branch.length > 0);
  const outcomes = new Set(live.map((branch) => [...new Set(branch.map(({ key }) => key))].sort().join("|")));
  if (outcomes.size <= 1) return merge(live.flat());
  const pivots = choosers();
  return merge(live.flat().map((state) => ({ ...state, pivots: new Set([...state.pivots, ...pivots]) })));
}
