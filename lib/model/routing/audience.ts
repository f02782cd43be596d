// What besides the path decides whether a route gets a request: its method, version, host and constraints.
import type { Route } from "../route.js";

type Choices = Route["versions"];

export function takesMethod({ method }: Route, wanted: string): boolean {
  return method === wanted || method === "ALL";
}

export function shareMethod(a: Route, b: Route): boolean {
  return takesMethod(a, b.method) || takesMethod(b, a.method);
}

function includesAll(wider: Choices, narrower: Choices): boolean {
  if (wider.length === 0) return true;
  if (wider === "unknown" || narrower === "unknown") return false;
  return narrower.length > 0 && narrower.every((choice) => wider.includes(choice));
}

function areSame(a: Choices, b: Choices): boolean {
  return includesAll(a, b) && includesAll(b, a);
}

function intersect(a: Choices, b: Choices): boolean {
  if (a.length === 0 || b.length === 0) return true;
  return a !== "unknown" && b !== "unknown" && a.some((choice) => b.includes(choice));
}

/** A version that cannot be read is the same one if it stands as the same piece in both paths. */
function shareVersionPiece(a: Route, b: Route): boolean {
  return a.path.pieces.some((piece) => piece.role === "version" && b.path.pieces.includes(piece));
}

/** Hosts are given to a whole controller. */
function shareController(a: Route, b: Route): boolean {
  return a.controller !== undefined && a.controller === b.controller;
}

/** Whether a router that keeps versions and constraints in its table has the two under one key. */
export function haveSameKey(a: Route, b: Route): boolean {
  const sameConstraints = a.constraints === b.constraints && typeof a.constraints !== "object";
  return sameConstraints && (areSame(a.versions, b.versions) || shareVersionPiece(a, b));
}

export function haveSameAudience(a: Route, b: Route): boolean {
  return haveSameKey(a, b) && (areSame(a.hosts, b.hosts) || shareController(a, b));
}

/** Whether `wider` serves every version and host that `narrower` does. */
export function hasAudienceOf(wider: Route, narrower: Route): boolean {
  if (!includesAll(wider.hosts, narrower.hosts) && !shareController(wider, narrower)) return false;
  const { entry, framework } = wider.application;
  // Fastify prefers the route that names the version. Without the start-up code, versions may be part of the path.
  const keepsVersionsApart =
    !entry || [framework.routing, ...framework.otherRoutings].some(({ grammar }) => grammar === "fastify");
  return haveSameKey(wider, narrower) || (!keepsVersionsApart && includesAll(wider.versions, narrower.versions));
}

export function shareAudience(a: Route, b: Route): boolean {
  return haveSameAudience(a, b) || (intersect(a.versions, b.versions) && intersect(a.hosts, b.hosts));
}
