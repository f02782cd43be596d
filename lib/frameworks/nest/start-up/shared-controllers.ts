import type { Application } from "../../../model/application.js";
import type { Filter } from "../../../model/filter.js";
import type { Route } from "../../../model/route.js";

const neighbours = new WeakMap<Application, readonly Application[]>();

/** Notes that these servers belong to one project. */
export function noteNeighbours(applications: Application[]): Application[] {
  for (const application of applications) neighbours.set(application, applications);
  return applications;
}

/**
 * Whether another server has the route too, under a global filter that this one lacks. A worker often imports a
 * module for its providers, and so gets controllers that no client calls there.
 */
export function isMeantForNeighbour(route: Route, isWanted: (filter: Filter) => boolean): boolean {
  const has = ({ filters }: Route): boolean => filters.some((filter) => filter.level === "global" && isWanted(filter));
  const others = neighbours.get(route.application)?.filter((other) => other !== route.application) ?? [];
  if (others.length === 0 || has(route)) return false;
  const { file, start } = route.span;
  const twins = others.flatMap((other) => [...(other.viewOf(file.path)?.routes ?? [])]);
  return twins.some((twin) => twin.span.file === file && twin.span.start === start && has(twin));
}
