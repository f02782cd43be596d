import { memoised } from "../../source/memoised.js";
import type { Binding } from "../binding.js";
import type { Route } from "../route.js";
import type { RouteParameter } from "../route-path.js";
import { bindingsOf, type Consumer, fellowsOf, isHandler, sightOf } from "./consumers.js";
import { declarationFaultsOf } from "./declarations.js";
import type { Demand } from "./demands.js";
import type { ParameterFault } from "./fault.js";
import { isPrimitive } from "./members.js";
import { isRespelling, nearestTo } from "./nearest.js";
import { mayBeAdded, supplyOf } from "./supply.js";
import { namesReadBy, unnamedParametersOf, unreadParametersOf } from "./usage.js";

/** Why one route certainly does not meet a demand. */
export type Shortfall = Pick<ParameterFault, "kind" | "foundIn" | "nearest" | "remedy">;

/** Whether enough is known of a consumer's place on its route to say that anything is missing there. */
export function canBeJudged(consumer: Consumer): boolean {
  return sightOf(consumer) !== "unknown" && !consumer.filter?.uncertain && supplyOf(consumer.route).doubt !== "any";
}

export function shortfallOf(demand: Demand, consumer: Consumer): Shortfall | undefined {
  const { name, source } = demand;
  const { route } = consumer;
  if (!canBeJudged(consumer)) return undefined;
  const { path, host } = supplyOf(route);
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
  const { path, doubt } = supplyOf(route);
  if (doubt === "outer" && !hasUnreadOfItsOwn(route)) return undefined;
  if (!filter && isLeftOutByOption(name, route)) return undefined;
  const nearest = meantBy(consumer).get(name);
  if (nearest !== undefined) return { kind: "unmatched", nearest };
  if (!filter || doubt || binding?.onMissing === undefined) return undefined;
  if (route.bindings.some((other) => other.name === name)) return undefined;
  const isSupplied = (other: Route): boolean => supplyOf(other).path.includes(name);
  if (siblingsOf(route).some(isSupplied) || parametersAround(consumer).has(name)) return { kind: "unmatched" };
  const respelt = nearestTo(name, path, isRespelling);
  return respelt === undefined ? undefined : { kind: "unmatched", nearest: respelt };
}

const offeredTo = memoised(
  (fellows: readonly Consumer[]): Set<string> => new Set(fellows.flatMap(({ route }) => supplyOf(route).path)),
);

/** The parameters of all the routes that a function runs for. */
function parametersAround(consumer: Consumer): Set<string> {
  return offeredTo(consumer.code ? fellowsOf(consumer) : []);
}

/** An option that says where an argument comes from, and misses its name, is the fault. */
function isLeftOutByOption(name: string, route: Route): boolean {
  return declarationFaultsOf(route).some(
    ({ kind, source, nearest = name }) => kind === "stray" && /^(?:map|body)$/.test(source) && nearest === name,
  );
}

/** Pairs the arguments that match no parameter with the parameters that nothing reads. */
function meantBy(consumer: Consumer): Map<string, string> {
  const meant = new Map<string, string>();
  const spare = bindingsOf(consumer).filter(({ implicit, source }) => implicit && source !== "path");
  const unpaired = (bindings: readonly Binding[]): string[] =>
    bindings.flatMap(({ name }) => (name === undefined || meant.has(name) ? [] : name));
  const unread = unreadParametersOf(consumer.route);
  for (const { name } of unread) {
    const argument = nearestTo(name, unpaired(spare));
    if (argument !== undefined) meant.set(argument, name);
  }
  for (const parameter of isHandler(consumer) ? unread : []) {
    const [argument] = unpaired(candidatesFor(parameter, spare));
    const isPaired = [...meant.values()].includes(parameter.name);
    if (argument !== undefined && !isPaired) meant.set(argument, parameter.name);
  }
  return meant;
}

/** The arguments that may be meant for a parameter whatever their names are, the likeliest first. */
function candidatesFor({ piece, optional }: RouteParameter, spare: readonly Binding[]): Binding[] {
  // Where it is not known what else is looked up, an object may be anything that the framework passes.
  const required = spare.filter(
    ({ source, argument }) => !argument.optional && (source === "query" || isPrimitive(argument.shape)),
  );
  // A default stands in for a segment only if that may be absent, and a base is shared by actions that do not need it.
  const others = spare.filter(
    ({ source, argument }) =>
      source === "query" && piece.role === "own" && (optional || !argument.parameter.defaultValue),
  );
  return [...required, ...others];
}

function siblingsOf({ application, controller }: Route): Route[] {
  const inFile = controller && application.viewOf(controller.span.file.path)?.routes;
  return [...(inFile ?? [])].filter((other) => other.controller?.class === controller?.class);
}
