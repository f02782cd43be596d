import type { PathPiece, Route, Span } from "../../model/index.js";

export function isWithin(inner: Span, outer: Span): boolean {
  return inner.file === outer.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function ownPieceOf({ path }: Route): PathPiece | undefined {
  return path.pieces.findLast(({ role }) => role === "own");
}

/** A route's own path where its declaration spells it out, or else the declaration. */
export function writtenPathOf(route: Route): Span {
  const span = ownPieceOf(route)?.span;
  return span && isWithin(span, route.span) ? span : route.span;
}
