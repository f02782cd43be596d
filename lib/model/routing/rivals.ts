import { PatternIndex } from "../../paths/index.js";
import { memoised } from "../../source/memoised.js";
import type { Route } from "../route.js";
import type { PathPiece } from "../route-path.js";

/** The routes of one application, arranged so that those which may share a URL are found without visiting all. */
class Rivals {
  private readonly indexes = new Map<string, PatternIndex<Route>>();
  private readonly unreadable = new Map<PathPiece, number>();

  constructor(routes: readonly Route[]) {
    for (const route of routes) this.indexFor(route).add(route.path.pattern, route);
  }

  of(route: Route): Route[] {
    return this.indexFor(route).candidates(route.path.pattern);
  }

  /** Paths can be compared if they have the same unreadable pieces, each after the same text. */
  private indexFor({ path }: Route): PatternIndex<Route> {
    const gaps = path.placed.filter(({ piece }) => piece.text === undefined);
    const key = gaps.map(({ piece, start }) => `${path.text.slice(0, start)}\0${this.identityOf(piece)}\0`).join("");
    const index = this.indexes.get(key) ?? new PatternIndex<Route>();
    this.indexes.set(key, index);
    return index;
  }

  /** A route's own path that is written once, in a loop or a function, may differ at each turn. */
  private identityOf(piece: PathPiece): string {
    if (piece.span && piece.role === "prefix") return `${piece.span.file.path}:${piece.span.start}`;
    if (!this.unreadable.has(piece)) this.unreadable.set(piece, this.unreadable.size);
    return String(this.unreadable.get(piece));
  }
}

const rivalsIn = memoised((routes: readonly Route[]): Rivals => new Rivals(routes));

/** The other routes that may share a URL with this one, in the order of registration. */
export function rivalsOf(route: Route): { earlier: Route[]; later: Route[] } {
  const candidates = rivalsIn(route.application.routesNear(route)).of(route);
  const position = candidates.indexOf(route);
  if (position < 0) return { earlier: [], later: [] };
  return { earlier: candidates.slice(0, position), later: candidates.slice(position + 1) };
}
