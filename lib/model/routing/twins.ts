import { dirname } from "node:path";
import type { Application } from "../application.js";
import type { Route } from "../route.js";
import type { Shadow } from "./shadow.js";

type RoutesByKey = ReadonlyMap<string, readonly Route[]>;

const neighbourhoods = new WeakMap<Application, () => RoutesByKey>();

/** @internal Notes that applications which are read under different assumptions may be served by one router. */
export function compareAcross(applications: Application[]): Application[] {
  let routes: RoutesByKey | undefined;
  for (const application of applications) neighbourhoods.set(application, () => (routes ??= routesByKey(applications)));
  return applications;
}

/** A route of such another application, in the same folder, that is declared earlier and in just the same way. */
export function twinOf(route: Route): Shadow | undefined {
  const key = keyOf(route);
  const twins = key === undefined ? undefined : neighbourhoods.get(route.application)?.().get(key);
  const by = twins?.find(
    (other) => other.application.framework !== route.application.framework && isDeclaredBefore(other, route),
  );
  return by && { kind: "tie", by, url: undefined };
}

function routesByKey(applications: readonly Application[]): RoutesByKey {
  const index = new Map<string, Route[]>();
  for (const route of applications.flatMap(({ routes }) => routes)) {
    const key = keyOf(route);
    if (key !== undefined) index.set(key, [...(index.get(key) ?? []), route]);
  }
  return index;
}

/** Without a base in sight, or with anything that may tell it from its like, a route has no twin. */
function keyOf({ path, label, controller, constraints, uncertain }: Route): string | undefined {
  const isComparable = path.known && !constraints && !uncertain && path.pieces.some(({ role }) => role === "base");
  return controller && isComparable ? `${dirname(controller.span.file.path)} ${label}` : undefined;
}

function isDeclaredBefore({ span: one }: Route, { span: other }: Route): boolean {
  return one.file === other.file ? one.start < other.start : one.file.path < other.file.path;
}
