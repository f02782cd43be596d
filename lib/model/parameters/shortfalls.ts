import type { Route } from "../route.js";
import { bindingsOf, type Consumer, isHandler, sightOf } from "./consumers.js";
import type { Demand } from "./demands.js";
import type { ParameterFault } from "./fault.js";
import { isPrimitive } from "./members.js";
import { isRespelling, nearestTo } from "./nearest.js";
import { mayBeAdded, supplyOf } from "./supply.js";
import { namesReadBy, unnamedParametersOf, unreadParametersOf } from "./usage.js";

/** Why one route certainly does not meet a demand. */
export type Shortfall = Pick<ParameterFault, "kind" | "foundIn" | "nearest" | "remedy">;

export function shortfallOf(demand: Demand, consumer: Consumer): Shortfall | undefined {
  const { name, source } = demand;
  const { route } = consumer;
  const { path, host, doubt } = supplyOf(route);
  if (doubt === "any" || sightOf(consumer) === "unknown" || consumer.filter?.uncertain) return undefined;
  if (source === "path") return pathShortfall(name, consumer);
  if (source === "implicit") return path.includes(name) ? undefined : implicitShortfall(demand, consumer);
  if (source === "query") {
    const wasMeant = isHandler(consumer) && unreadParametersOf(route).some((parameter) => parameter.name === name);
    return wasMeant ? { kind: "misplaced", foundIn: "path" } : undefined;
  }
  if (host === "unknown" || host.includes(name)) return undefined;
  if (path.includes(name)) return { kind: "misplaced", foundIn: "path" };
  return { kind: "missing", nearest: nearestTo(name, host) ?? onlyOf(host) };
}

function pathShortfall(name: string, consumer: Consumer): Shortfall | undefined {
  const { route } = consumer;
  const { path, withheld, host, doubt } = supplyOf(route);
  const sight = sightOf(consumer);
  const given = typeof sight === "string" ? path : sight;
  if (given.includes(name) || mayBeAdded(name, consumer)) return undefined;
  if (withheld.includes(name) || path.includes(name)) {
    const remedy = sight === "route" ? route.withheld?.remedy : "Bind it to a path that has this parameter.";
    return { kind: "withheld", remedy };
  }
  if (doubt === "outer" && !hasUnreadOfItsOwn(route)) return undefined;
  if (host.includes(name) && host !== "unknown") return { kind: "misplaced", foundIn: "host" };
  const unnamed = unnamedParametersOf(route).map((parameter) => parameter.name);
  const open = given.filter((other) => !namesReadBy(consumer).includes(other));
  const nearest = nearestTo(name, given, isRespelling) ?? nearestTo(name, open);
  return { kind: "missing", nearest: nearest ?? onlyOf(open.filter((other) => unnamed.includes(other))) };
}

function hasUnreadOfItsOwn(route: Route): boolean {
  return unreadParametersOf(route).some(({ piece }) => piece.role === "own" || piece.role === "base");
}

function onlyOf(names: readonly string[]): string | undefined {
  return names.length === 1 ? names[0] : undefined;
}

/** An argument that matches no parameter is a query parameter, unless something shows that one was meant. */
function implicitShortfall(demand: Demand, consumer: Consumer): Shortfall | undefined {
  const { name, binding } = demand;
  const { route, filter } = consumer;
  const { doubt } = supplyOf(route);
  if (doubt === "outer" && !hasUnreadOfItsOwn(route)) return undefined;
  const nearest = meantBy(consumer).get(name);
  if (nearest !== undefined) return { kind: "unmatched", nearest };
  if (!filter || doubt || binding?.onMissing === undefined) return undefined;
  if (route.bindings.some((other) => other.name === name)) return undefined;
  const isParameterElsewhere = siblingsOf(route).some((sibling) => supplyOf(sibling).path.includes(name));
  return isParameterElsewhere ? { kind: "unmatched" } : undefined;
}

/** Pairs the arguments that match no parameter with the parameters that nothing reads. */
function meantBy(consumer: Consumer): Map<string, string> {
  const meant = new Map<string, string>();
  const spare = bindingsOf(consumer).filter(({ implicit, source }) => implicit && source !== "path");
  const unpaired = (required: boolean): string[] =>
    spare.flatMap(({ name, source, argument }) => {
      if (name === undefined || meant.has(name)) return [];
      // Where it is not known what else is looked up, an object may be anything that the framework passes.
      const mayBeSegment = source === "query" || isPrimitive(argument.shape);
      return !required || (!argument.optional && mayBeSegment) ? [name] : [];
    });
  const unread = unreadParametersOf(consumer.route).map(({ name }) => name);
  for (const parameter of unread) {
    const argument = nearestTo(parameter, unpaired(false));
    if (argument !== undefined) meant.set(argument, parameter);
  }
  for (const parameter of isHandler(consumer) ? unread : []) {
    const [argument] = unpaired(true);
    if (argument !== undefined && ![...meant.values()].includes(parameter)) meant.set(argument, parameter);
  }
  return meant;
}

function siblingsOf({ application, controller }: Route): Route[] {
  const inFile = controller && application.viewOf(controller.span.file.path)?.routes;
  return [...(inFile ?? [])].filter((other) => other.controller?.class === controller?.class);
}
