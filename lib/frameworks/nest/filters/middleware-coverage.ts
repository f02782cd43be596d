import { type PathPiece, RoutePath } from "../../../model/route-path.js";
import { type Coverage, covers, coversPrefix, mayOverlap, type Pattern } from "../../../paths/index.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { type Element, isNullish } from "../../../source/values/questions.js";
import type { ClassValue } from "../../../source/values/value.js";
import { type RouteInfo, routeInfoOf, stringsOf } from "../routes/paths.js";
import type { StartUp } from "../start-up/index.js";

export interface Candidate {
  readonly method: string;
  readonly path: RoutePath;
  readonly controller: ClassValue | undefined;
}

/** One argument of `forRoutes` or `exclude`, or the path that `app.use` is given. */
export interface Selector extends RouteInfo, Element {
  readonly by: "forRoutes" | "exclude" | "use";
  /** It is written as `{ path, method }`. */
  readonly exact: boolean;
  /** Empty if it names none. */
  readonly versions: readonly string[] | "unknown";
}

export type Surroundings = Pick<StartUp, "platform" | "versioning">;

export function selectorOf(element: Element, by: Selector["by"]): Selector {
  const { value } = element;
  const exact = value.kind === "object";
  return {
    ...element,
    ...routeInfoOf(value),
    by,
    exact,
    versions: exact ? stringsOf(propertyOf(value, "version")) : [],
  };
}

/** For how many of a route's requests at least one of the selectors holds. */
export function coverageOf(selectors: readonly Selector[], route: Candidate, around: Surroundings): Coverage {
  const coverages = selectors.map((selector) => coverageByOne(selector, route, around));
  return coverages.includes("always") ? "always" : coverages.includes("sometimes") ? "sometimes" : "never";
}

function coverageByOne(selector: Selector, route: Candidate, around: Surroundings): Coverage {
  const { value, uncertain } = selector;
  const parts = [uncertain ? "sometimes" : "always"];
  if (value.kind === "class") parts.push(byController(value, route.controller));
  else parts.push(byMethod(selector.method, route.method));
  if (value.kind !== "class" && !parts.includes("never")) parts.push(byVersionedPath(selector, route.path, around));
  return parts.includes("never") ? "never" : parts.includes("sometimes") ? "sometimes" : "always";
}

function byController(named: ClassValue, controller: ClassValue | undefined): Coverage {
  if (named === controller) return "always";
  // A class stands for its paths, which an heir may share.
  return controller && lineageOf(controller).classes.includes(named) ? "sometimes" : "never";
}

function byMethod(named: string | undefined, served: string): Coverage {
  if (named === "ALL" || named === served) return "always";
  return named === undefined || served === "ALL" || (named === "GET" && served === "HEAD") ? "sometimes" : "never";
}

function byVersionedPath(selector: Selector, route: RoutePath, around: Surroundings): Coverage {
  const { versions, by } = selector;
  const { type, prefix, defaultVersion } = around.versioning;
  const leading = route.pieces.filter(({ role }) => role === "prefix" && by !== "use");
  const version = route.pieces.find(({ role }) => role === "version");
  const plain = (): Coverage => byPath(selector, leading, route, around);
  const versioned = (): Coverage => (version ? byPath(selector, [...leading, version], route, around) : "never");
  const perhaps = (...coverages: Coverage[]): Coverage =>
    coverages.every((one) => one === "never") ? "never" : "sometimes";
  if (versions === "unknown") return perhaps(plain(), versioned());
  if (versions.length > 0 && type !== "none") {
    if (type !== "uri" || prefix === undefined || (version && version.text === undefined))
      return perhaps(plain(), versioned());
    return versions.some((one) => prefix + one === version?.text) ? versioned() : "never";
  }
  // Later releases give a path that names no version the default one: of 11 in `forRoutes`, and of 12 in `exclude`.
  const since = { forRoutes: 11, exclude: 12, use: Infinity }[by];
  const mayDefault = !isNullish(defaultVersion) && (around.platform.major ?? 12) >= since;
  const coverage = plain();
  return coverage === "never" && mayDefault ? perhaps(versioned()) : coverage;
}

const FINAL_WILDCARD = /^(.*?)(?:^|\/)(\*\w*|\(\.\*\)|\{\*\w+\})\/?$/;
const PATTERN_SYNTAX = /[*(){}?+[\]$]/;

function byPath(selector: Selector, leading: readonly PathPiece[], route: RoutePath, around: Surroundings): Coverage {
  const { path } = selector;
  if (path === undefined) return "sometimes";
  const [, head = path, wildcard] = FINAL_WILDCARD.exec(path) ?? [];
  const isRoot = /^\/?$/.test(head);
  const isReadable = route.pieces.every((piece) => piece.text !== undefined || leading.includes(piece));
  if (isRoot && wildcard && !leading.some(({ role }) => role === "version"))
    return byCatchAll(selector, wildcard, route, around);
  if (!isReadable) return "sometimes";
  // 10 takes a final slash in `exclude` literally.
  const endsInSlash = path.endsWith("/") && (!isRoot || leading.length > 0);
  if (selector.by === "exclude" && endsInSlash && (around.platform.major ?? 11) <= 10) return "never";
  const patternOf = (text: string): Pattern => patternFor(selector, leading, text, route);
  if (PATTERN_SYNTAX.test(head)) {
    const plainPart = head.slice(0, head.search(PATTERN_SYNTAX)).replace(/[^/]*$/, "");
    return coversPrefix(patternOf(plainPart), route.pattern) === "never" ? "never" : "sometimes";
  }
  const pattern = patternOf(head);
  const below = coversPrefix(pattern, route.pattern);
  if (below === "never") return "never";
  const itself = covers(pattern, route.pattern) ? "always" : mayOverlap(pattern, route.pattern) ? "sometimes" : "never";
  if (wildcard) return byWildcard(selector, wildcard, itself, below, around);
  const { adapter } = around.platform;
  if (selector.by === "use" || (selector.by === "forRoutes" && !selector.exact && adapter && adapter !== "fastify"))
    return below;
  const mayTakeBelow =
    selector.by === "forRoutes" && ((!selector.exact && !adapter) || (isRoot && adapter !== "express"));
  return mayTakeBelow && below !== itself ? "sometimes" : itself;
}

/** Whether a wildcard is one at all: 10 knows no names for them, and takes `*` in `exclude` literally. */
function isUnderstood({ by }: Selector, wildcard: string, { platform }: Surroundings): Coverage {
  const needs11 = /\w/.test(wildcard) || (wildcard === "*" && by === "exclude");
  if (by === "use") return "sometimes";
  if (!needs11 || (platform.major ?? 0) >= 11) return "always";
  return platform.major === undefined ? "sometimes" : "never";
}

function byCatchAll(selector: Selector, wildcard: string, route: RoutePath, around: Surroundings): Coverage {
  const understood = isUnderstood(selector, wildcard, around);
  const isAtRoot = route.pieces.every(({ role, text }) => role === "prefix" || /^\/?$/.test(text ?? "?"));
  const mayMissRoot = isAtRoot && (/^\*\w/.test(wildcard) || (selector.path?.startsWith("{") && route.text !== "/"));
  return understood === "always" && mayMissRoot ? "sometimes" : understood;
}

/** `users/*`, given how `users` covers the route by itself, and with all that lies below it. */
function byWildcard(
  selector: Selector,
  wildcard: string,
  itself: Coverage,
  below: Coverage,
  around: Surroundings,
): Coverage {
  const understood = isUnderstood(selector, wildcard, around);
  if (understood === "never") return "never";
  if (itself === "always")
    return around.platform.adapter === "express" && selector.by !== "use" ? "never" : "sometimes";
  return understood === "always" && itself === "never" ? below : "sometimes";
}

const patterns = new WeakMap<Selector, Map<string, Pattern>>();

function patternFor(selector: Selector, leading: readonly PathPiece[], text: string, { routing }: RoutePath): Pattern {
  const known = patterns.get(selector) ?? new Map<string, Pattern>();
  const path = new RoutePath([...leading, { role: "own", text, span: undefined }], routing);
  const pattern = known.get(path.text) ?? path.pattern;
  patterns.set(selector, known.set(path.text, pattern));
  return pattern;
}
