import { type PathPiece, pieceOf, RoutePath } from "../../../model/route-path.js";
import { covers, mayOverlap, type Routing } from "../../../paths/index.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Span } from "../../../source/files/source-file.js";
import { type Element, isNullish, stringOf } from "../../../source/values/questions.js";
import { originOf } from "../../../source/values/terms.js";
import { force, primitive, unknown, type Value } from "../../../source/values/value.js";
import { isNest, nestNameOf } from "../decorators.js";
import type { StartUp, Versioning } from "../start-up/index.js";

/** One piece for each path that a decorator is given. None at all is the empty path. */
export function piecesOf(role: PathPiece["role"], value: Value, written: Span | undefined): PathPiece[] {
  if (isNullish(value) || (value.kind === "array" && value.items.length === 0))
    return [{ role, text: "", span: undefined }];
  if (value.kind !== "array") return [pieceOf(role, value, written)];
  return value.items.map((item) =>
    pieceOf(
      role,
      item.uncertain ? unknown() : force(item.value),
      item.span?.file === written?.file ? item.span : written,
    ),
  );
}

/** The strings in a value that is one, or a list of them. */
export function stringsOf(value: Value): string[] | "unknown" {
  if (isNullish(value)) return [];
  const strings =
    value.kind === "array"
      ? value.items.map((item) => (item.uncertain ? undefined : stringOf(item.value)))
      : [stringOf(value)];
  return strings.every((text) => text !== undefined) ? strings : "unknown";
}

export interface Versioned {
  readonly piece: PathPiece | undefined;
  readonly versions: string[] | "unknown";
  readonly ignoredVersions?: string[] | "unknown";
}

const unreadableVersions = new WeakMap<Value, PathPiece>();

/** Routes with the same version get the same piece, so that the rest of their paths can be compared. */
function unreadableVersion(version: Value, reason: string, span: Span): PathPiece {
  const piece = unreadableVersions.get(version) ?? pieceOf("version", unknown(reason), span);
  unreadableVersions.set(version, piece);
  return piece;
}

/** One entry for each route that a version setting makes: versions in the path make one each. */
export function versionsOf(declared: Value, { type, prefix, defaultVersion }: Versioning, span: Span): Versioned[] {
  const version = isNullish(declared) ? defaultVersion : declared;
  if (isNullish(version)) return [{ piece: undefined, versions: [] }];
  if (type === "none") return [{ piece: undefined, versions: [], ignoredVersions: stringsOf(version) }];
  if (type === "unknown")
    return [{ piece: unreadableVersion(version, "versioning cannot be read", span), versions: "unknown" }];
  const listed = version.kind === "array" ? version.items.map((item) => force(item.value)) : [version];
  const isNeutral = (value: Value): boolean => isNest(value, "VERSION_NEUTRAL");
  if (type === "other")
    return [{ piece: undefined, versions: listed.length === 1 && listed.every(isNeutral) ? [] : stringsOf(version) }];
  return listed.map((value) => {
    const text = stringOf(value);
    const piece =
      text === undefined || prefix === undefined
        ? unreadableVersion(value, "its version cannot be read", span)
        : pieceOf("version", primitive(prefix + text), span);
    return { piece: isNeutral(value) ? undefined : piece, versions: [] };
  });
}

/** `"users"` or `{ path, method }`, as middleware and the global prefix name routes. */
export interface RouteInfo {
  readonly path: string | undefined;
  readonly method: string | undefined;
}

export function routeInfoOf(value: Value): RouteInfo {
  if (value.kind !== "object") return { path: stringOf(value), method: "ALL" };
  const method = propertyOf(value, "method");
  const name = nestNameOf(originOf(method))?.replace("RequestMethod.", "");
  return { path: stringOf(propertyOf(value, "path")), method: isNullish(method) ? "ALL" : name };
}

/** The global prefix, unless it leaves this route out. */
export function prefixFor(
  method: string,
  unprefixed: RoutePath,
  startUp: Pick<StartUp, "prefix" | "unprefixed">,
  routing: Routing,
): PathPiece | undefined {
  const verdicts = startUp.unprefixed.map((element) => isExcluded(method, unprefixed, element, routing));
  if (verdicts.includes(true)) return undefined;
  if (!verdicts.includes(undefined)) return startUp.prefix;
  return pieceOf(
    "prefix",
    unknown("the routes that the global prefix leaves out cannot be read"),
    startUp.prefix?.span,
  );
}

function isExcluded(
  method: string,
  route: RoutePath,
  { value, uncertain }: Element,
  routing: Routing,
): boolean | undefined {
  const info = routeInfoOf(value);
  if (info.method !== undefined && info.method !== "ALL" && info.method !== method) return false;
  if (info.path === undefined || !route.known) return undefined;
  // Nest matches these against the text of the route's path, with one grammar on every adapter.
  const text = info.path.replace(/\(\.\*\)|\{?\*\w*\}?/g, "{*rest}").replace(/\{\/\{\*rest\}?/, "{/*rest}");
  const grammar: Routing = { ...routing, grammar: "express5", caseSensitive: false, strictTrailingSlash: false };
  const excluded = new RoutePath([{ role: "own", text, span: undefined }], grammar).pattern;
  const literal = new RoutePath([{ role: "own", text: route.text.replace(/[^\w/.-]/g, "_"), span: undefined }], grammar)
    .pattern;
  if (covers(excluded, literal) !== undefined) return uncertain || info.method === undefined ? undefined : true;
  return mayOverlap(excluded, literal) ? undefined : false;
}
