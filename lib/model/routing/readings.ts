import type { Pattern, Routing } from "../../paths/index.js";
import type { Route } from "../route.js";

type Routed = Pick<Route, "application" | "path">;

const adapted = new WeakMap<Routing, Routing[]>();

function otherRoutingsOf({ application: { framework }, path: { routing } }: Routed): readonly Routing[] {
  if (routing === framework.routing) return framework.otherRoutings;
  // A router with options of its own keeps them on every version.
  const others = adapted.get(routing) ?? framework.otherRoutings.map(({ grammar }) => ({ ...routing, grammar }));
  adapted.set(routing, others);
  return others;
}

/** A route's path as each router that the application may run on reads it, the likeliest first. */
export function readingsOf(route: Routed): [Pattern, ...Pattern[]] {
  return [route.path.pattern, ...otherRoutingsOf(route).map((routing) => route.path.patternUnder(routing))];
}
