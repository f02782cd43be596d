import { compareSpecificity, covers, type Pattern, sameShape, sharedUrl } from "../../paths/index.js";
import { contains } from "../../source/files/source-file.js";
import { implies } from "../../source/values/questions.js";
import type { Conflicts } from "../conflicts.js";
import type { Route } from "../route.js";
import { hasAudienceOf, haveSameAudience, haveSameKey, shareAudience, shareMethod, takesMethod } from "./audience.js";
import { handsOn } from "./handing-on.js";
import { readingsOf } from "./readings.js";
import { rivalsOf } from "./rivals.js";

/** Why no request reaches a route. */
export interface Shadow {
  /**
   * The other route takes its requests: it is `wider` and comes first, is `preferred` although it does not, or is a
   * `duplicate`. In a `tie` it is not known which of two duplicates serves. For a `clash` of duplicates, or for an
   * `overlap`, the application does not start.
   */
  readonly kind: "wider" | "preferred" | "duplicate" | "tie" | "clash" | "overlap";
  readonly by: Route;
  /** A URL that both match, if the whole path is known. */
  readonly url: string | undefined;
}

type Verdict = Pick<Shadow, "kind" | "by">;

/** What certainly keeps every request from a route, on every router that the application may run on. */
export function shadowOf(route: Route): Shadow | undefined {
  const conflicts = route.application.framework.conflicts ?? {};
  const rivals = rivalsOf(route);
  const isThere = (other: Route): boolean => isRegisteredWith(other, route);
  const [earlier, later] = [rivals.earlier.filter(isThere), rivals.later.filter(isThere)];
  const verdict = conflicts.guessed
    ? tieOf(route, earlier)
    : (refusalOf(route, earlier, conflicts) ??
      defeatOf(route, earlier, later, conflicts) ??
      tieOf(
        route,
        earlier.filter(({ batch }) => batch !== route.batch),
      ));
  return (
    verdict && {
      ...verdict,
      url: route.path.known ? sharedUrl(route.path.pattern, verdict.by.path.pattern) : undefined,
    }
  );
}

function refusalOf(route: Route, earlier: readonly Route[], conflicts: Conflicts): Verdict | undefined {
  const duplicate = earlier.find((other) => clashes(other, route, conflicts));
  if (duplicate) return { kind: "clash", by: duplicate };
  const overlapping = conflicts.refused === "overlaps" ? earlier.find((other) => overlaps(other, route)) : undefined;
  return overlapping && { kind: "overlap", by: overlapping };
}

function defeatOf(
  route: Route,
  earlier: readonly Route[],
  later: readonly Route[],
  conflicts: Conflicts,
): Verdict | undefined {
  const first = earlier.find((other) => wins(other, route, "earlier", conflicts));
  const by = first ?? later.findLast((other) => wins(other, route, "later", conflicts));
  if (!by) return undefined;
  if (areAlike(by, route)) return replaces(by, route) ? undefined : { kind: "duplicate", by };
  return { kind: first && !divertsHead(by, route, conflicts) ? "wider" : "preferred", by };
}

/** A subclass may put a route of its own in the place of one from a base class that other controllers need. */
function replaces(own: Route, inherited: Route): boolean {
  const { application, controller, span } = inherited;
  if (!controller || own.controller !== controller || !own.member || contains(own.member.classBody, span)) return false;
  const declared = application.viewOf(span.file.path)?.routes ?? [];
  return [...declared].some((other) => other.span.start === span.start && other.controller?.class !== controller.class);
}

function tieOf(route: Route, unordered: readonly Route[]): Verdict | undefined {
  const by = unordered.find((other) => ties(other, route));
  return by && { kind: "tie", by };
}

/** Whether `other` is registered whenever `route` is. */
function isRegisteredWith(other: Route, route: Route): boolean {
  if (!other.uncertain) return true;
  if (other.condition) return implies(route.condition, other.condition);
  return other.controller?.uncertain === true && other.controller === route.controller;
}

/** One declaration with several paths, or registered twice, runs the same code whichever route is taken. */
function areOneDeclaration(a: Route, b: Route): boolean {
  return (
    a.span.file === b.span.file &&
    a.span.start === b.span.start &&
    a.span.end === b.span.end &&
    a.handler?.frame.node === b.handler?.frame.node &&
    a.controller?.class === b.controller?.class
  );
}

function underEveryRouter(a: Route, b: Route, holds: (a: Pattern, b: Pattern) => boolean): boolean {
  const others = readingsOf(b);
  return readingsOf(a).every((pattern, index) => holds(pattern, others[index] ?? others[0]));
}

function takesEveryUrl(wider: Route, narrower: Route): boolean {
  return underEveryRouter(wider, narrower, (a, b) => covers(a, b) !== undefined);
}

function areAlike(a: Route, b: Route): boolean {
  return a.method === b.method && haveSameAudience(a, b) && takesEveryUrl(a, b) && takesEveryUrl(b, a);
}

function areIdentical(a: Route, b: Route): boolean {
  const sameRegExp = a.path.pattern.regExp?.source === b.path.pattern.regExp?.source;
  return a.method === b.method && a.path.text === b.path.text && sameRegExp && haveSameAudience(a, b);
}

function clashes(first: Route, second: Route, { refused, identical, head }: Conflicts): boolean {
  if (identical && areIdentical(first, second)) return identical === "refused";
  const takesHead =
    head === "exclusive" && first.method === "GET" && second.method === "HEAD" && first.batch === second.batch;
  return (
    refused === "duplicates" &&
    (shareMethod(first, second) || takesHead) &&
    haveSameKey(first, second) &&
    underEveryRouter(first, second, sameShape)
  );
}

function divertsHead(winner: Route, loser: Route, { head }: Conflicts): boolean {
  return head === "always" && winner.method === "GET" && loser.method === "HEAD";
}

function wins(winner: Route, loser: Route, turn: "earlier" | "later", conflicts: Conflicts): boolean {
  if (areOneDeclaration(winner, loser) || !hasAudienceOf(winner, loser)) return false;
  if (divertsHead(winner, loser, conflicts)) return takesEveryUrl(winner, loser);
  const takesHead = conflicts.head === "in-turn" && winner.method === "GET" && loser.method === "HEAD";
  return (
    (takesMethod(winner, loser.method) || takesHead) &&
    winner.batch === loser.batch &&
    underEveryRouter(winner, loser, (a, b) => turnThatWins(a, b, conflicts) === turn) &&
    takesEveryUrl(winner, loser) &&
    handsOn(winner) === false
  );
}

/** Which of two routes is tried first, unless it is the more specific one. */
function turnThatWins(a: Pattern, b: Pattern, { duplicateWinner }: Conflicts): "earlier" | "later" | undefined {
  const { precedence } = a.routing;
  if (precedence !== b.routing.precedence) return undefined;
  if (precedence !== "specific") return precedence === "first" ? "earlier" : "later";
  if (!sameShape(a, b)) return undefined;
  return duplicateWinner === "last" && a.text === b.text ? "later" : "earlier";
}

function overlaps(first: Route, second: Route): boolean {
  const [a, b] = [first.path.pattern, second.path.pattern];
  // A router that sorts by specificity accepts the overlaps that its sorting has put right.
  const isResolved = a.routing.precedence === "specific" && compareSpecificity(a, b) > 0;
  return (
    !isResolved &&
    shareMethod(first, second) &&
    shareAudience(first, second) &&
    !areIdentical(first, second) &&
    sharedUrl(a, b) !== undefined
  );
}

function ties(a: Route, b: Route): boolean {
  const isTwin = a.application.knowsPaths ? areAlike(a, b) : areIdentical(a, b);
  return isTwin && !areOneDeclaration(a, b) && handsOn(a) === false && handsOn(b) === false;
}
