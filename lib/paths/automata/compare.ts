// Questions about all the strings that programs accept. The programs must be anchored at their end.
import type { Program, State } from "./program.js";

/** A search that meets more combinations of states than this gives up, and its answer is unknown. */
export const MAX_COMBINATIONS = 2000;

/** What a path can hold, in the order that examples prefer. */
const CHARACTERS = [
  ..."1abcdefghijklmnopqrstuvwxyz234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_./~!$&'()*+,;=:@%[]^|\\\"<>`{} é",
];
const END = "";

/** Lookaheads are judged by one character. Where that does not decide, a walk errs to one side. */
type Bias = "surely" | "possibly";

interface Walk {
  program: Program;
  bias: Bias;
}

/** Whether `outer` certainly accepts all that `inner` does. */
export function includes(outer: Program, inner: Program): boolean {
  const walks = [{ program: inner, bias: "possibly" } as const, { program: outer, bias: "surely" } as const];
  return findString(walks, 1, ([byInner, byOuter]) => byInner === true && !byOuter) === "none";
}

/** Whether there is certainly no string that both accept. */
export function areDisjoint(a: Program, b: Program): boolean {
  const walks = [a, b].map((program): Walk => ({ program, bias: "possibly" }));
  return findString(walks, 2, (verdicts) => verdicts.every(Boolean)) === "none";
}

/** A shortest string, other than the empty one, that all the programs accept. */
export function shortestString(...programs: Program[]): string | undefined {
  const walks = programs.map((program): Walk => ({ program, bias: "surely" }));
  const result = findString(walks, walks.length, (verdicts) => verdicts.every(Boolean));
  return typeof result === "object" ? result.found : undefined;
}

/** Runs the walks side by side on every string, breadth first, for as long as the first `needed` of them live. */
function findString(
  walks: readonly Walk[],
  needed: number,
  isWanted: (verdicts: boolean[]) => boolean,
): { found: string } | "none" | "unknown" {
  const alphabet = distinctCharacters(walks);
  const queue = [{ text: "", states: walks.map(({ program }) => [program.entry]) }];
  const seen = new Set<string>();

  for (const { text, states } of queue) {
    const advance = (index: number, character: string): Step =>
      step(states[index] ?? [], character, text === "", walks[index]?.bias ?? "surely");
    if (text !== "" && isWanted(walks.map((_, index) => advance(index, END).accepts))) return { found: text };

    for (const character of alphabet) {
      const following: State[][] = [];
      for (const index of walks.keys()) {
        const { next } = advance(index, character);
        if (next.length === 0 && index < needed) break;
        following.push(next);
      }
      if (following.length < walks.length) continue;
      const key = following
        .map((each) =>
          each
            .map(({ id }) => id)
            .sort()
            .join(),
        )
        .join(";");
      if (seen.has(key)) continue;
      if (seen.add(key).size > MAX_COMBINATIONS) return "unknown";
      queue.push({ text: text + character, states: following });
    }
  }
  return "none";
}

/** One character for each group of characters that the programs cannot tell apart. */
function distinctCharacters(walks: readonly Walk[]): string[] {
  const sets = [...new Set(walks.flatMap(({ program }) => [...program.sets]))];
  const byMembership = new Map<string, string>();
  for (const character of [...CHARACTERS, ...sets.flatMap((set) => set.landmarks)]) {
    let membership = "";
    for (const set of sets) membership += set.has(character) ? "1" : "0";
    if (!byMembership.has(membership)) byMembership.set(membership, character);
  }
  return [...byMembership.values()];
}

interface Step {
  /** The states after the character. */
  next: State[];
  /** Whether the program accepts before the character. */
  accepts: boolean;
}

function step(states: readonly State[], character: string, atStart: boolean, bias: Bias): Step {
  const reached = new Set(states);
  const next = new Set<State>();
  let accepts = false;
  for (const state of reached) {
    if (state.kind === "accept") accepts = true;
    else if (state.kind === "choice") for (const branch of state.branches) reached.add(branch);
    else if (state.kind === "character") {
      if (character !== END && state.set.has(character)) next.add(state.next);
    } else if (passes(state, character, atStart, bias)) reached.add(state.next);
  }
  return { next: [...next], accepts };
}

function passes(state: State, character: string, atStart: boolean, bias: Bias): boolean {
  if (state.kind === "start") return atStart;
  if (state.kind === "end") return character === END;
  if (state.kind !== "lookahead") return true;
  const opposite = bias === "surely" ? "possibly" : "surely";
  const bodyBias = state.negate ? opposite : bias;
  const { next, accepts } = step([state.body], character, atStart, bodyBias);
  const matches = accepts || next.some((following) => bodyBias === "possibly" || following.kind === "accept");
  return matches !== state.negate;
}
