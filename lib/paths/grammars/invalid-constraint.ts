import type { Scanner } from "./scanner.js";

/** For routers that paste a constraint into one expression for the whole path. The cursor is just past it. */
export function reportInvalidConstraint(
  scanner: Scanner,
  start: number,
  constraint: string,
  replacement?: string,
): void {
  const explanation = `\`${constraint}\` is not a valid regular expression`;
  // A class that is left open may be closed by what follows, and then the router starts.
  const mayStart = !scanner.done && /\[[^\]]*$/.test(constraint);
  scanner.exact = false;
  scanner[mayStart ? "misread" : "refuse"]("invalid-syntax", scanner.since(start), explanation, replacement);
}
