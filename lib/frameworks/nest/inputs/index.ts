import type { Binding } from "../../../model/binding.js";
import type { Input } from "../../../model/inputs/input.js";
import { checkedClassIn } from "../../../model/inputs/validators.js";
import type { Route } from "../../../model/route.js";
import { emittedTypeOf } from "../../../model/shapes/emitted.js";
import { force } from "../../../source/values/value.js";
import { isMeantForNeighbour } from "../start-up/shared-controllers.js";
import { conversionOf } from "./conversion.js";
import { obstacleIn } from "./pipe-remedies.js";
import { optionOf, type Pipe, pipeOf } from "./pipes.js";
import { mayBeRewritten } from "./rewrites.js";
import { schemaOf, unappliedSchema } from "./schemas.js";
import { validationOf } from "./validation.js";

type Treatment = Pick<Input, "arrives" | "whenAbsent" | "validation" | "obstacle">;

const COLLECTIONS = new Map<string, Input["source"]>([
  ["body", "body"],
  ["query", "query"],
  ["params", "path"],
]);

/** What each argument of a handler gets, under the pipes that apply to it. */
export function readInputs(route: Route): Input[] {
  const isAlone = route.application.entry === undefined;
  const shared = route.filters.filter(({ kind }) => kind === "pipe");
  // A decorator that cannot be read may bind pipes.
  const arePipesKnown = !route.opaque && !isMeantForNeighbour(route, ({ kind }) => kind === "pipe");
  return route.bindings.flatMap((binding): Input[] => {
    const { name, argument } = binding;
    const schema = schemaOf(binding);
    const source = schema?.source ?? sourceOf(binding);
    if (!source) return [];
    const input = { source, name, argument, span: argument.type ?? argument.span, shape: argument.shape };
    if (source === "header" || source === "host") return [{ ...input, ...withoutPipes(binding, source, route) }];
    if (!arePipesKnown) return [input];
    const pipes = [...shared, ...binding.pipes].map((filter) => pipeOf(filter, isAlone));
    if (schema) return [{ ...input, validation: unappliedSchema(schema, pipes) }];
    return [{ ...input, ...underPipes(binding, source, pipes, route), obstacle: obstacleIn(binding) }];
  });
}

function sourceOf({ source, code }: Binding): Input["source"] | undefined {
  if (source === "path" || source === "query" || source === "body" || source === "header" || source === "host")
    return source;
  // A custom decorator is input where it gives a part of the request as it is.
  const returned = source === "custom" && code ? force(code.frame.returned) : undefined;
  const isOfRequest = returned?.kind === "term" && returned.parent?.parent?.name === "getRequest";
  return isOfRequest ? COLLECTIONS.get(returned.name) : undefined;
}

function withoutPipes(binding: Binding, source: "header" | "host", route: Route): Treatment {
  if (binding.name !== undefined)
    return mayBeRewritten(source, route) ? {} : conversionOf(binding, "string", [], route.application.framework.major);
  const cause = `no pipe runs on the ${source === "host" ? "host" : "headers"}`;
  return { validation: { runs: false, cause, advice: "Validate it in a guard, or in a custom decorator." } };
}

function underPipes(binding: Binding, source: Input["source"], pipes: readonly Pipe[], route: Route): Treatment {
  const { name, argument } = binding;
  // That guard applies a schema in the place of a pipe.
  const validation = argument.span.file.text.includes("ZodGuard") ? undefined : validationOf(binding, pipes, route);
  if (binding.source === "custom" || mayBeRewritten(source, route))
    return { validation: validation?.runs ? { ...validation, seesRawValues: false } : validation };
  if (name === undefined) return { validation, arrives: arrivalOfWhole(binding, pipes) };
  const isList = source === "path" && route.path.parameters.findLast((one) => one.name === name)?.array;
  const raw = source === "body" ? undefined : isList ? "strings" : "string";
  return { validation, ...conversionOf(binding, raw, pipes, route.application.framework.major) };
}

/** The parts of a query or path are text, unless a class of the argument's has a say. */
function arrivalOfWhole({ source, argument }: Binding, pipes: readonly Pipe[]): Input["arrives"] {
  if (source === "body" || checkedClassIn(argument.shape) !== undefined) return undefined;
  const isErased = emittedTypeOf(argument.parameter.type, argument.scope).kind === "Object";
  const passesOver = (pipe: Pipe): boolean =>
    pipe.kind === "zod" || (pipe.kind === "ValidationPipe" && isErased && optionOf(pipe, "expectedType") === false);
  const advice = "Declare it as `string`, or bind it by name with a pipe.";
  return pipes.every(passesOver) ? { as: "string", advice } : undefined;
}
