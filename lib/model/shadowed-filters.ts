import type { Application } from "./application.js";
import type { ExceptionFilter } from "./filter.js";

/** An exception filter that never runs, and one that runs in its place. */
export interface Shadowing {
  readonly loser: ExceptionFilter;
  readonly winner: ExceptionFilter;
  /** The two catch the same, so no order lets both run. */
  readonly isTie: boolean;
}

function covers({ catches }: ExceptionFilter, other: ExceptionFilter["catches"]): boolean {
  if (typeof catches === "string") return catches === "all";
  return typeof other !== "string" && other.every((narrow) => catches.some((broad) => narrow.isA(broad)));
}

/** One of the filters that, between them, take all that `loser` would. */
function winnerOver(loser: ExceptionFilter, earlier: readonly ExceptionFilter[]): ExceptionFilter | undefined {
  const { catches, name, level, uncertain } = loser;
  if (uncertain && catches === "unknown") return undefined;
  // Code that is bound to the whole application also gets errors from outside any route.
  const rivals = earlier.filter((one) => !one.uncertain && (level !== "global" || one.level === "global"));
  // A filter that is bound twice does run.
  if (earlier.some((one) => one.name === name && one.code?.extent.start === loser.code?.extent.start)) return undefined;
  const parts = typeof catches === "string" ? [catches] : catches.map((caught) => [caught]);
  const winners = parts.map((part) => rivals.find((rival) => covers(rival, part)));
  return winners.every(Boolean) ? winners[0] : undefined;
}

/** The exception filters that a file binds, and that lose on every route which they are bound to. */
export function shadowingsIn(application: Application, path: string): Shadowing[] {
  const routes = [...(application.viewOf(path)?.routes ?? [])];
  const byBinding = new Map<string, Shadowing | undefined>();
  for (const chain of [application.exceptionFilters, ...routes.map((route) => route.exceptionFilters)]) {
    for (const [index, loser] of chain.entries()) {
      if (loser.span.file.path !== path) continue;
      const binding = `${loser.span.start} ${loser.name}`;
      if (byBinding.has(binding) && !byBinding.get(binding)) continue;
      const winner = winnerOver(loser, chain.slice(0, index));
      const isTie = winner !== undefined && covers(loser, winner.catches);
      // An equal filter that is bound more narrowly is meant to override.
      const isFault = winner !== undefined && (!isTie || winner.level === loser.level);
      byBinding.set(binding, isFault ? (byBinding.get(binding) ?? { loser, winner, isTie }) : undefined);
    }
  }
  return [...byBinding.values()].filter((shadowing) => shadowing !== undefined);
}
