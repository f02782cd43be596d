import type { Effect, Way } from "../../model/index.js";

/** Two effects on one way, of which the first should have been the last. */
export interface Sequel {
  readonly way: Way;
  readonly first: Effect;
  readonly second: Effect;
}

export function lineOf({ span }: Effect): number {
  return span.file.lineAt(span.start);
}

/** Answering and handing on: each of them ends a function's part in the exchange. */
function isFinal({ kind }: Effect): boolean {
  return kind === "answer" || kind === "next";
}

/** The ways through a function, and then those through each of its callbacks. */
export function withCallbacks(ways: readonly Way[]): (readonly Way[])[] {
  const callbacks = new Set(ways.flatMap(({ effects }) => effects.map((effect) => effect.ways)));
  return [ways, ...[...callbacks].flatMap((inner) => (inner ? withCallbacks(inner) : []))];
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
