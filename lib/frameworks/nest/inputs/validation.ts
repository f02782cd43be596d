import type { Argument, Binding } from "../../../model/binding.js";
import { erasureOf } from "../../../model/inputs/erasure.js";
import type { Unvalidated, Validation } from "../../../model/inputs/input.js";
import { typeArgumentFor } from "../../../model/inputs/type-arguments.js";
import { itemShapeOf } from "../../../model/inputs/value-types.js";
import type { Route } from "../../../model/route.js";
import { emittedTypeOf } from "../../../model/shapes/emitted.js";
import { present, type Shape, shapeOfClass } from "../../../model/shapes/index.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { textOf } from "../../../source/files/source-file.js";
import { isNullish } from "../../../source/values/questions.js";
import { optionOf, type Pipe } from "./pipes.js";

/** The options that `ValidationPipe` keeps for itself. Any other makes it hand on a converted copy. */
const OWN_OPTIONS =
  /^(?:transform|transformOptions|disableErrorMessages|errorHttpStatusCode|exceptionFactory|expectedType|validateCustomDecorators|\w+Package)$/;
const SKIPPING_OPTIONS = ["skipMissingProperties", "skipUndefinedProperties", "skipNullProperties"];
const ERASED_PARAMETER = unvalidated(
  "a type parameter is only `Object` at run time",
  "Override the handler with the class itself, or give a `ValidationPipe` its `expectedType`.",
);

/** Whether the model of an argument is validated under its pipes, and how. */
export function validationOf(
  { argument, source }: Binding,
  bound: readonly Pipe[],
  route: Route,
): Validation | Unvalidated | undefined {
  const pipes = source === "custom" ? bound.filter(seesCustomDecorators) : bound;
  const has = (...kinds: Pipe["kind"][]): boolean => pipes.some(({ kind }) => kinds.includes(kind));
  const named = pipes.map(modelNamedBy).find((model) => model !== undefined);
  if (named) return named === "unknown" ? undefined : { ...treatmentBy(named.pipe, pipes), model: named.model };
  const isSchema = present(itemShapeOf(argument.shape) ?? argument.shape).kind === "schema";
  const erasure = typeArgumentFor(argument, route) ? ERASED_PARAMETER : erasureOf(argument);
  if (erasure) return has("unknown") ? undefined : withOwnAdvice(erasure, argument, isSchema);
  if (emittedTypeOf(argument.parameter.type, argument.scope).kind !== "class") return undefined;
  const validator = isSchema ? undefined : pipes.find(({ kind }) => kind === "ValidationPipe");
  if (validator) return treatmentBy(validator, pipes);
  if (has("unknown", "hidden") || (isSchema && has("zod", "StandardSchemaValidationPipe"))) return undefined;
  if (isSchema) return unvalidated("no pipe that knows its schema applies", "Bind `ZodValidationPipe`.");
  return pipes.length < bound.length
    ? unvalidated("`ValidationPipe` passes over custom decorators", "Give it `validateCustomDecorators: true`.")
    : unvalidated("no `ValidationPipe` applies to it", "Bind one, here or globally.");
}

function unvalidated(cause: string, advice: string): Unvalidated {
  return { runs: false, cause, advice };
}

function seesCustomDecorators(pipe: Pipe): boolean {
  return pipe.kind !== "ValidationPipe" || optionOf(pipe, "validateCustomDecorators") !== false;
}

/** The class that a pipe is told to validate against, whatever the declared type. */
function modelNamedBy(pipe: Pipe): { pipe: Pipe; model: Shape } | "unknown" | undefined {
  if (pipe.kind !== "ParseArrayPipe" && pipe.kind !== "ValidationPipe") return undefined;
  const isArray = pipe.kind === "ParseArrayPipe";
  const given = propertyOf(pipe.options, isArray ? "items" : "expectedType");
  if (given.kind === "class") return { pipe, model: shapeOfClass(given) };
  return isNullish(given) || (!isArray && pipe.filter.level === "global") ? undefined : "unknown";
}

function withOwnAdvice(erasure: Unvalidated, { shape, type }: Argument, isSchema: boolean): Unvalidated {
  const utility = type && /^(?:Partial|Pick|Omit)(?=<)/.exec(textOf(type))?.[0];
  if (utility) return { ...erasure, advice: `Declare a class that extends \`${utility}Type\`.` };
  const items = itemShapeOf(shape);
  if (isSchema || items?.kind !== "object" || !items.class) return erasure;
  return { ...erasure, advice: `Add \`new ParseArrayPipe({ items: ${items.class.name} })\`.` };
}

function treatmentBy(pipe: Pipe, pipes: readonly Pipe[]): Validation {
  const [before, after] = [pipes.slice(0, pipes.indexOf(pipe)), pipes.slice(pipes.indexOf(pipe) + 1)];
  const mayChange = ({ kind }: Pipe): boolean => kind === "unknown" || kind === "hidden" || kind === "ValidationPipe";
  const runsAll = !pipe.filter.uncertain && optionOf(pipe, "groups") === false;
  const skips = SKIPPING_OPTIONS.map((option) => optionOf(pipe, option));
  const validators = [pipe, ...after.filter(({ kind }) => kind === "ValidationPipe")];
  const strict = validators.map(treatmentOfUndecorated).filter((one) => one !== "kept");
  const handsOn = handsOnConverted(pipe);
  return {
    runs: true,
    undecorated: strict.length > 0 ? strict[0] : "kept",
    convertsImplicitly: optionOf(pipe, "transformOptions", "enableImplicitConversion"),
    skipsMissing: runsAll && !skips.includes(undefined) ? skips.includes(true) : undefined,
    handsOnConverted: handsOn === false && after.some(mayChange) ? undefined : handsOn,
    seesRawValues: runsAll && !before.some(mayChange),
  };
}

function treatmentOfUndecorated(pipe: Pipe): Validation["undecorated"] {
  const whitelists = optionOf(pipe, "whitelist");
  if (whitelists === false) return "kept";
  const forbids = optionOf(pipe, "forbidNonWhitelisted");
  if (!whitelists || forbids === undefined || pipe.filter.uncertain) return undefined;
  return forbids ? "refused" : "stripped";
}

function handsOnConverted(pipe: Pipe): boolean | undefined {
  const { kind, options } = pipe;
  const transforms = kind === "ParseArrayPipe" || optionOf(pipe, "transform");
  if (transforms !== false || isNullish(options)) return transforms;
  if (options.kind !== "object" || options.open) return undefined;
  const others = [...options.properties.keys()].filter((key) => !OWN_OPTIONS.test(key));
  // Whether this one counts depends on the release.
  return others.join() === "forbidUnknownValues" ? undefined : others.length > 0;
}
