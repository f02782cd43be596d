import { contained } from "../../source/contained.js";
import type { Application } from "../application.js";
import type { Route } from "../route.js";
import type { RouteParameter } from "../route-path.js";
import { type Consumer, consumersOf, identityOf } from "./consumers.js";
import { declarationFaultsOf } from "./declarations.js";
import type { ParameterFault } from "./fault.js";
import { fallsShort, faultsOf } from "./faults.js";
import { supplyOf } from "./supply.js";
import { hasHiddenReader, unreadParametersOf } from "./usage.js";

export type { ParameterFault } from "./fault.js";

export function parameterFaultsIn(application: Application, path: string): ParameterFault[] {
  const view = application.viewOf(path);
  if (!view) return [];
  const routes = [...view.routes];
  const suspects = new Map<object, Pick<Consumer, "code" | "route">>();
  for (const code of view.code) {
    const [route] = application.routesOf(code);
    if (route) suspects.set(code.frame.node, { code, route });
  }
  // Code from another file is judged on all its routes, so that waits until it fails one that binds it here.
  for (const consumer of routes.flatMap(consumersOf)) {
    const isBoundHere = !consumer.filter || consumer.filter.span.file.path === path;
    if (isBoundHere && !suspects.has(identityOf(consumer)) && contained(() => fallsShort(consumer), false))
      suspects.set(identityOf(consumer), consumer);
  }
  return [
    ...[...suspects.values()].flatMap((consumer) => contained(() => faultsOf(consumer), [])),
    ...routes.flatMap((route) => contained(() => declarationFaultsOf(route), [])),
  ].filter(({ span }) => span.file.path === path);
}

/** A parameter in a piece that routes share is unused if it is so on all of them. */
export function unusedParametersOf(route: Route): RouteParameter[] {
  return contained(() => idleParametersOf(route).filter((parameter) => isIdleEverywhere(parameter, route)), []);
}

function idleParametersOf(route: Route): RouteParameter[] {
  // A wildcard is there to match, and an unnamed group to constrain.
  const idle = unreadParametersOf(route).filter(({ wildcard, name }) => !wildcard && !/^\d+$/.test(name));
  if (idle.length === 0 || route.path.pattern.problems.length > 0 || hasHiddenReader(route)) return [];
  // Where another name is asked for in its place, that is the fault.
  const isMisread = consumersOf(route).some((consumer) => faultsOf(consumer).some((fault) => isFaultOf(route, fault)));
  return isMisread || declarationFaultsOf(route).length > 0 ? [] : idle;
}

function isFaultOf(route: Route, { name, kind }: ParameterFault): boolean {
  return kind === "misplaced" || !supplyOf(route).path.includes(name);
}

const verdicts = new WeakMap<Application, Map<string, boolean>>();

function isIdleEverywhere({ name, piece: { span, role } }: RouteParameter, { application }: Route): boolean {
  if (role === "own" || !span) return true;
  const known = verdicts.get(application) ?? new Map<string, boolean>();
  const key = `${span.file.path} ${span.start} ${name}`;
  const shares = ({ path }: Route): boolean =>
    path.pieces.some((piece) => piece.span?.file === span.file && piece.span.start === span.start);
  const verdict =
    known.get(key) ??
    [...(application.viewOf(span.file.path)?.routes ?? [])]
      .filter(shares)
      .every((route) => idleParametersOf(route).some((parameter) => parameter.name === name));
  verdicts.set(application, known.set(key, verdict));
  return verdict;
}
