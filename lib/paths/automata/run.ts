import type { Program, State } from "./program.js";

/** The positions noted on the way to a state, the latest first. */
interface Trail {
  slot: number;
  position: number;
  earlier: Trail | undefined;
}

interface Thread {
  state: State;
  position: number;
  trail: Trail | undefined;
}

/**
 * Matches from the start of `input` as a RegExp would, and returns each group's text.
 * It backtracks, but never tries one state at one position twice.
 */
export function run(program: Program, input: string): (string | undefined)[] | undefined {
  const accepted = search(program.entry, input, 0, new Map());
  if (!accepted) return undefined;
  const positions: (number | undefined)[] = [];
  for (let trail = accepted.trail; trail; trail = trail.earlier) positions[trail.slot] ??= trail.position;
  return program.groups.map(({ slot }) => {
    const start = positions[slot];
    return start === undefined ? undefined : input.slice(start, positions[slot + 1]);
  });
}

function search(entry: State, input: string, from: number, lookaheads: Map<number, boolean>): Thread | undefined {
  const tried = new Set<number>();
  const threads: Thread[] = [{ state: entry, position: from, trail: undefined }];
  for (let thread = threads.pop(); thread; thread = threads.pop()) {
    const { state, position, trail } = thread;
    const key = state.id * (input.length + 1) + position;
    if (tried.has(key)) continue;
    tried.add(key);

    switch (state.kind) {
      case "accept":
        return thread;
      case "character":
        if (position < input.length && state.set.has(input.charAt(position))) {
          threads.push({ state: state.next, position: position + 1, trail });
        }
        break;
      case "choice":
        for (const branch of state.branches.toReversed()) threads.push({ state: branch, position, trail });
        break;
      case "save":
        threads.push({ state: state.next, position, trail: { slot: state.slot, position, earlier: trail } });
        break;
      case "lookahead":
        if (!lookaheads.has(key)) lookaheads.set(key, search(state.body, input, position, lookaheads) !== undefined);
        if (lookaheads.get(key) !== state.negate) threads.push({ state: state.next, position, trail });
        break;
      default:
        if (position === (state.kind === "start" ? 0 : input.length))
          threads.push({ state: state.next, position, trail });
    }
  }
  return undefined;
}
