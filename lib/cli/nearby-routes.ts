import type { Route } from "../model/index.js";
import { takesMethod } from "../model/routing/audience.js";
import { matchPath } from "../paths/index.js";
import type { Request } from "./request.js";

const SHOWN = 5;
/** In whole segments. Further off, a route is of no help. */
const FURTHEST = 2.5;
const OTHER_METHOD = 0.1;
/** A longer segment or path is compared by its beginning. */
const LONGEST = 64;

/** The cheapest way to turn one list into the other, where adding or dropping an item costs 1. */
function editDistance(a: readonly string[], b: readonly string[], cost: (a: string, b: string) => number): number {
  const [first, second] = [a.slice(0, LONGEST), b.slice(0, LONGEST)];
  let above = Array.from({ length: second.length + 1 }, (_, column) => column);
  for (const [row, item] of first.entries()) {
    const current = [row + 1];
    for (const [column, other] of second.entries()) {
      const [diagonal = 0, up = 0, left = 0] = [above[column], above[column + 1], current[column]];
      current.push(Math.min(diagonal + cost(item, other), up + 1, left + 1));
    }
    above = current;
  }
  return above.at(-1) ?? 0;
}

function segmentDistance(asked: string, declared: string): number {
  // A parameter takes anything, but the very word is a better sign.
  if (/[:*{]/.test(declared)) return 0.2;
  const letters = editDistance([...asked.toLowerCase()], [...declared.toLowerCase()], (a, b) => Number(a !== b));
  return letters / Math.max(asked.length, declared.length);
}

function distanceTo(route: Route, { method, path }: Request): number {
  const segmentsOf = (text: string): string[] => text.split("/").filter(Boolean);
  const paths = matchPath(route.path.pattern, path)
    ? 0
    : editDistance(segmentsOf(path), segmentsOf(route.path.text), segmentDistance);
  return paths + (takesMethod(route, method) ? 0 : OTHER_METHOD);
}

export function nearestRoutes(routes: readonly Route[], request: Request): Route[] {
  return routes
    .map((route) => ({ route, distance: distanceTo(route, request) }))
    .filter(({ distance }) => distance <= FURTHEST)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, SHOWN)
    .map(({ route }) => route);
}

/** The routes that match if their unreadable parts stand for some run of the request's segments. */
export function possibleRoutes(routes: readonly Route[], { method, path }: Request): Route[] {
  const cuts = [...path.matchAll(/\/|$/g)].map(({ index }) => index).slice(0, LONGEST);
  const shortened = cuts.flatMap((from, position) =>
    cuts.slice(position).map((to) => path.slice(0, from) + path.slice(to) || "/"),
  );
  return routes.filter(
    (route) =>
      !route.path.known && takesMethod(route, method) && shortened.some((url) => matchPath(route.path.pattern, url)),
  );
}
