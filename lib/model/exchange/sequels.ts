import type { Span } from "../../source/files/source-file.js";
import type { Way } from "../code/ways.js";
import type { Effect } from "../dialect.js";
import { withCallbacks } from "./questions.js";

/** Two effects on one way, of which the first should have been the last. */
export interface Sequel {
  readonly way: Way;
  readonly first: Effect;
  readonly second: Effect;
}

/** Answering and handing on: each of them ends a function's part in the exchange. */
function isFinal({ kind }: Effect): boolean {
  return kind === "answer" || kind === "next";
}

/** Each final effect that certainly follows another, or follows an effect that `leads`. */
export function sequelsIn(allWays: readonly Way[], leads: (effect: Effect) => boolean = isFinal): Sequel[] {
  return withCallbacks(allWays).flatMap((ways) =>
    ways.flatMap((way) =>
      way.effects.filter(leads).flatMap((first) => {
        // What comes after a `catch` is a fallback for a failure that may not be able to happen so late.
        const second = way.after(first).find((effect) => isFinal(effect) || effect.kind === "catch");
        const isSequel = way.possible && second && isFinal(second) && second.late === first.late;
        return isSequel && areTied(first, second, ways, leads) ? [{ way, first, second }] : [];
      }),
    ),
  );
}

/** Two conditions may exclude each other in ways that cannot be seen, so one effect must entail the other. */
function areTied(first: Effect, second: Effect, ways: readonly Way[], leads: (effect: Effect) => boolean): boolean {
  const through = (effect: Effect): Way[] => ways.filter(({ effects }) => effects.includes(effect));
  const goesOn = (way: Way): boolean =>
    way.exit === "throw" ||
    way.after(first).some((effect) => isFinal(effect) || /^(?:handoff|catch)$/.test(effect.kind));
  return through(first).every(goesOn) || through(second).every((way) => way.before(second).some(leads));
}

/** The first effect of a sequel, if a `return` before it would cut off nothing but the second. */
export function placeToReturn({ way, first }: Sequel): Span | undefined {
  return first.use === "dropped" && way.endsBranch(first) ? first.span : undefined;
}
