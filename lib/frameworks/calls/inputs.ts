import type { Input } from "../../model/inputs/input.js";
import { textInputs } from "../../model/inputs/text-inputs.js";
import type { Route } from "../../model/route.js";
import { shapeOf } from "../../model/shapes/index.js";
import { optionOf } from "./arguments.js";
import { declarations, typeArgumentsOf } from "./route-declaration.js";
import type { Behaviour } from "./style.js";

type TextSource = "path" | "query";

const SCHEMA_KEYS = { path: ["params"], query: ["querystring", "query"] };
const DESCRIBES_REQUEST = /^(?:call|(?:\w+\.)?(?:Fastify)?Request)$/;

/** What a route's types say of the path and the query, where nothing converts their text. */
export function inputsOf(route: Route, { typing }: Behaviour): Input[] {
  const given = typeArgumentsOf(route).find(({ of }) => DESCRIBES_REQUEST.test(of));
  if (!typing || !given || route.opaque) return [];
  const claimed = typing.shapesIn(given.types.map((type) => shapeOf(type, given.scope)));
  const schema = declarations.get(route)?.schema;
  const lists = route.path.parameters.filter(({ array }) => array).map(({ name }) => name);
  return (["path", "query"] as const).flatMap((source) => {
    const shape = claimed[source];
    if (!shape || SCHEMA_KEYS[source].some((key) => optionOf(schema, key))) return [];
    if (route.filters.some((filter) => mayConvert(filter, source))) return [];
    return textInputs(source, shape, typing.advice, source === "path" ? lists : []);
  });
}

function mayConvert({ opaque, code, level }: Route["filters"][number], source: TextSource): boolean {
  // Installed middleware on the route itself is as likely as not a validator that converts.
  if (!code) return opaque || level === "route";
  return code.request.passed.has(source) || code.request.writes.some((write) => write.source === source);
}
