import type { FilterParameters } from "../../../model/parameters/facts.js";
import type { RoutePath } from "../../../model/route-path.js";
import { parsePath } from "../../../paths/index.js";
import type { Element } from "../../../source/values/questions.js";
import { routeInfoOf } from "../routes/paths.js";

/** What a wildcard in a middleware's path may be called, in one version or another. */
const WILDCARD_NAMES = ["0", "path"];

/** Middleware is given the parameters of the path that it is bound to, and not those of the route. */
export function parametersSeenBy(
  targets: readonly Element[] | undefined,
  route: RoutePath,
  adapter: string | undefined,
): FilterParameters["sees"] {
  if (adapter !== "express" && adapter !== "node") return "unknown";
  if (!targets) return [];
  if (targets.every(({ value }) => value.kind === "class")) return "route";
  const paths = targets.map(({ value }) => routeInfoOf(value).path);
  const prefix = route.pieces.filter(({ role }) => role === "prefix").map(({ text }) => text);
  const texts = [...paths, ...prefix];
  if (!texts.every((text) => text !== undefined)) return "unknown";
  return texts.flatMap((text) => [
    ...(/^[\w/-]*$/.test(text) ? [] : parsePath(`/${text}`, route.routing).parameters.map(({ name }) => name)),
    ...(text.includes("*") ? WILDCARD_NAMES : []),
  ]);
}
