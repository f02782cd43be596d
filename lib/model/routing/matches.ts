import { compareSpecificity, matchPath, type PathValues } from "../../paths/index.js";
import type { Application } from "../application.js";
import type { Route } from "../route.js";
import { shareMethod, takesMethod } from "./audience.js";
import { handsOn } from "./handing-on.js";
import { rivalsOf } from "./rivals.js";

/** A route whose method and path fit a request. */
export interface Match {
  readonly route: Route;
  readonly parameters: PathValues;
  /** It may leave the request to the next match. */
  readonly handsOn: boolean;
}

/** Negative if the router tries `later` ahead of a route that was registered before it. */
function compareTurns(later: Route, earlier: Route, url?: string): number {
  const [a, b] = [later.path.pattern, earlier.path.pattern];
  if (a.routing.precedence !== "specific") return a.routing.precedence === "last" ? -1 : 1;
  const lastWins = later.application.framework.conflicts?.duplicateWinner === "last" && a.text === b.text;
  return compareSpecificity(a, b, url) || (lastWins ? -1 : 1);
}

/** The order of registration, but that a route is moved ahead of those from which it takes requests. */
export function inMatchingOrder({ routes, knowsPaths }: Application): Route[] {
  const ordered: Route[] = [];
  const seen = new Set<Route>();
  const place = (route: Route): void => {
    if (seen.has(route)) return;
    seen.add(route);
    if (knowsPaths && route.path.routing.precedence !== "first") {
      const { earlier, later } = rivalsOf(route);
      const ahead = [
        ...earlier.filter((other) => !seen.has(other) && compareTurns(route, other) > 0),
        ...later.filter((other) => compareTurns(other, route) < 0),
      ];
      ahead.filter((other) => shareMethod(other, route)).forEach(place);
    }
    ordered.push(route);
  };
  routes.forEach(place);
  return ordered;
}

function inOrderFor(url: string, routes: readonly Route[]): Route[] {
  const inTurn = routes.map((route, turn) => ({ route, turn }));
  inTurn.sort((a, b) => (a.turn > b.turn ? compareTurns(a.route, b.route, url) : -compareTurns(b.route, a.route, url)));
  return inTurn.map(({ route }) => route);
}

function fits({ path, application }: Route, url: string): boolean {
  const values = path.known ? matchPath(path.pattern, url) : undefined;
  if (!values || !application.framework.conflicts?.declinesEmptyValues) return values !== undefined;
  return path.pattern.parameters.every(({ name, wildcard }) => wildcard || values[name] !== "");
}

/** The routes with a known path that match a request, in the order in which they are tried. */
export function matchesOf({ routes, framework }: Application, method: string, url: string): Match[] {
  const fitting = routes.filter((route) => fits(route, url));
  const taking = (...methods: string[]): Route[] =>
    inOrderFor(
      url,
      fitting.filter((route) => methods.some((wanted) => takesMethod(route, wanted))),
    );
  const forHead = (): Route[] => {
    switch (framework.conflicts?.head) {
      case "never":
        return taking("HEAD");
      case "always":
        return taking("GET");
      case "in-turn":
        return taking("HEAD", "GET");
      default:
        return [...new Set([...taking("HEAD"), ...taking("GET")])];
    }
  };
  return (method === "HEAD" ? forHead() : taking(method)).map((route) => ({
    route,
    parameters: matchPath(route.path.pattern, url) ?? {},
    handsOn: handsOn(route) === true,
  }));
}
