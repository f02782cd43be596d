import type { Input } from "../../model/inputs/input.js";
import { textInputs } from "../../model/inputs/text-inputs.js";
import type { Route } from "../../model/route.js";
import { membersOf, type Shape, shapeOf } from "../../model/shapes/index.js";
import { optionOf } from "./arguments.js";
import { declarations, typeArgumentsOf } from "./route-declaration.js";

type TextSource = "path" | "query";

const SCHEMA_KEYS = { path: ["params"], query: ["querystring", "query"] };
const CONVERT = "Declare it as `string`, and convert it.";

/** What a route's types say of the path and the query, where nothing converts their text. */
export function inputsOf(route: Route): Input[] {
  const schema = declarations.get(route)?.schema;
  const lists = route.path.parameters.filter(({ array }) => array).map(({ name }) => name);
  const isConverted = (source: TextSource): boolean =>
    SCHEMA_KEYS[source].some((key) => optionOf(schema, key)) ||
    route.filters.some((filter) => mayConvert(filter, source));
  const advice =
    route.application.framework.name === "fastify" ? "Give the route a schema, which converts it." : CONVERT;
  return claimedShapesOf(route)
    .filter(([source]) => !route.opaque && !isConverted(source))
    .flatMap(([source, shape]) => textInputs(source, shape, advice, source === "path" ? lists : []));
}

function mayConvert({ opaque, code, level }: Route["filters"][number], source: TextSource): boolean {
  // Installed middleware on the route itself is as likely as not a validator that converts.
  if (!code) return opaque || level === "route";
  return code.request.passed.has(source) || code.request.writes.some((write) => write.source === source);
}

/** Express has a type argument for each source, and Fastify a member of its one argument. */
function claimedShapesOf(route: Route): [TextSource, Shape][] {
  const isFastify = route.application.framework.name === "fastify";
  const given = typeArgumentsOf(route).find(({ of }) => /^(?:call|(?:\w+\.)?(?:Fastify)?Request)$/.test(of));
  const [first, , , fourth] = given?.types.map((type) => shapeOf(type, given.scope)) ?? [];
  if (!first || (!isFastify && route.application.framework.name !== "express")) return [];
  const memberNamed = (name: string): Shape | undefined =>
    membersOf(first).properties.find((one) => one.name === name)?.shape;
  const [path, query] = isFastify ? [memberNamed("Params"), memberNamed("Querystring")] : [first, fourth];
  return [
    ...(path ? [["path", path] as [TextSource, Shape]] : []),
    ...(query ? [["query", query] as [TextSource, Shape]] : []),
  ];
}
