import type { Way } from "../code/ways.js";
import type { Effect } from "../dialect.js";

/** Whether a request can take a way, and it ends without a throw. */
export function endsNormally({ possible, exit }: Way): boolean {
  return possible && exit !== "throw";
}

export function returnsData({ returned }: Way): boolean {
  return /^(?:value|true|false|boolean)$/.test(returned.kind);
}

export function hasAnsweredBefore(way: Way, effect: Effect): boolean {
  return way.before(effect).some(({ kind }) => kind === "answer");
}

export function lineOf({ span }: Effect): number {
  return span.file.lineAt(span.start);
}

/** The ways through a function, and then those through each of its callbacks. */
export function withCallbacks(ways: readonly Way[]): (readonly Way[])[] {
  const callbacks = new Set(ways.flatMap(({ effects }) => effects.map((effect) => effect.ways)));
  return [ways, ...[...callbacks].flatMap((inner) => (inner ? withCallbacks(inner) : []))];
}
