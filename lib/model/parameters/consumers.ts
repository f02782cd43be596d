import { memoised } from "../../source/memoised.js";
import type { Binding } from "../binding.js";
import type { Code } from "../code/code.js";
import type { ExceptionFilter, Filter } from "../filter.js";
import type { Route } from "../route.js";

/** Something that may ask one route for parameters: its handler, a filter, or the code behind one argument. */
export interface Consumer {
  readonly route: Route;
  readonly code: Code | undefined;
  readonly filter?: Filter | ExceptionFilter;
  readonly argument?: Binding;
}

export function isHandler({ filter, argument }: Consumer): boolean {
  return !filter && !argument;
}

export function bindingsOf(consumer: Consumer): readonly Binding[] {
  return isHandler(consumer) ? consumer.route.bindings : (consumer.filter?.bindings ?? []);
}

/** In running order. */
export function consumersOf(route: Route): Consumer[] {
  const ofFilter = (filter: Filter | ExceptionFilter): Consumer => ({ route, code: filter.code, filter });
  return [
    ...route.filters.filter(({ kind }) => kind !== "pipe").map(ofFilter),
    ...route.bindings.flatMap((argument) => (argument.code ? [{ route, code: argument.code, argument }] : [])),
    { route, code: route.handler },
    ...route.exceptionFilters.map(ofFilter),
  ];
}

/** Which path parameters a consumer is given. */
export function sightOf({ filter }: Consumer): NonNullable<Filter["sees"]> {
  if (!filter) return "route";
  if (filter.sees) return filter.sees;
  // An exception filter also runs for requests that fail before they are routed.
  if (!("kind" in filter)) return filter.bindings ? "route" : "unknown";
  return filter.kind === "middleware" && filter.level !== "route" ? "unknown" : "route";
}

/** What consumers have in common when they are one piece of source. */
export function identityOf({ code, route }: Pick<Consumer, "code" | "route">): object {
  return code?.frame.node ?? route;
}

const consumersByIdentity = memoised((routes: readonly Route[]): Map<object, Consumer[]> => {
  const index = new Map<object, Consumer[]>();
  for (const consumer of routes.flatMap(consumersOf)) {
    if (!consumer.code && !isHandler(consumer)) continue;
    const fellows = index.get(identityOf(consumer));
    if (fellows) fellows.push(consumer);
    else index.set(identityOf(consumer), [consumer]);
  }
  return index;
});

/** Every use that an application makes of the same piece of source. */
export function fellowsOf(consumer: Pick<Consumer, "code" | "route">): readonly Consumer[] {
  const { code, route } = consumer;
  const routes = route.application.routesAround((code?.frame ?? route.span).file.path);
  return consumersByIdentity(routes).get(identityOf(consumer)) ?? [];
}
