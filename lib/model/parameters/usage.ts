import { memoised } from "../../source/memoised.js";
import type { Route } from "../route.js";
import type { RouteParameter } from "../route-path.js";
import { bindingsOf, type Consumer, consumersOf, isHandler, sightOf } from "./consumers.js";
import { takesAllParameters } from "./demands.js";
import { propertiesOf } from "./members.js";

/** The path parameters that a consumer asks for by name. */
export function namesReadBy(consumer: Consumer): string[] {
  const bindings = bindingsOf(consumer);
  const named = [...bindings, ...(consumer.code?.request.reads ?? [])].filter(({ source }) => source === "path");
  const members = bindings.filter(takesAllParameters).flatMap(({ argument }) => propertiesOf(argument.shape));
  return [...named, ...members].flatMap(({ name }) => name ?? []);
}

/** The parameters of a route that none of its code asks for by name. */
export const unnamedParametersOf = memoised((route: Route): RouteParameter[] => {
  const all = route.path.parameters;
  const read = all.length > 0 ? consumersOf(route).flatMap(namesReadBy) : [];
  return all.filter(({ name }) => !read.includes(name) && !route.consumedParameters?.includes(name));
});

/** The same, or none if some of its code takes them all at once. */
export function unreadParametersOf(route: Route): RouteParameter[] {
  const parameters = unnamedParametersOf(route);
  return parameters.length > 0 && consumersOf(route).some(takesAllAtOnce) ? [] : parameters;
}

function takesAllAtOnce(consumer: Consumer): boolean {
  const { code, filter } = consumer;
  const bindings = bindingsOf(consumer);
  const isUntraced = bindings.some(
    (binding) => binding.source === "unknown" || (takesAllParameters(binding) && binding.pipes.length > 0),
  );
  if (isUntraced || (isHandler(consumer) && !code)) return true;
  if (!filter) return code?.request.passed.has("path") ?? false;
  // What a global filter does with all parameters, such as logging them, is no use of any one.
  return filter.level !== "global" && (code?.request.singledOut?.has("path") ?? false);
}

/** Whether a route has a filter that cannot be followed, and that could read a parameter. */
export function hasHiddenReader(route: Route): boolean {
  return (
    route.opaque ||
    consumersOf(route).some((consumer) => {
      const { filter, code } = consumer;
      if (!filter || !("kind" in filter) || sightOf(consumer) === "unknown") return false;
      // One that provides something passes the request to an installed base class, which is known.
      return filter.opaque || (filter.provides.length === 0 && code?.request.passed.has("path"));
    })
  );
}
