import type { Binding } from "../../model/binding.js";
import type { Filter } from "../../model/filter.js";
import type { Input, Unvalidated } from "../../model/inputs/input.js";
import { checkedClassIn } from "../../model/inputs/validators.js";
import type { Route } from "../../model/route.js";
import { isSchema } from "../../model/shapes/class-helpers.js";
import { emittedTypeOf } from "../../model/shapes/emitted.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { contains, type Span, textOf } from "../../source/files/source-file.js";
import { isNullish } from "../../source/values/questions.js";
import { stepsOf } from "../../source/values/terms.js";
import { force } from "../../source/values/value.js";
import { conversionOf } from "./conversion.js";
import { decoratorsOf, nestNameOf } from "./decorators.js";
import { type Pipe, pipeOf } from "./pipes.js";
import { isMeantForNeighbour } from "./shared-controllers.js";
import { validationOf } from "./validation.js";

const COLLECTIONS = new Map<string, Input["source"]>([
  ["body", "body"],
  ["query", "query"],
  ["params", "path"],
]);
const DECORATORS = new Map<string, Input["source"]>([
  ["Body", "body"],
  ["Query", "query"],
  ["Param", "path"],
]);

/** What each argument of a handler gets, under the pipes that apply to it. */
export function readInputs(route: Route): Input[] {
  if (isMeantForNeighbour(route, ({ kind }) => kind === "pipe")) return [];
  const isAlone = route.application.entry === undefined;
  const shared = route.filters.filter(({ kind }) => kind === "pipe");
  return route.bindings.flatMap((binding) => {
    const pipes = [...shared, ...binding.pipes].map((filter) => pipeOf(filter, isAlone));
    return inputOf(binding, pipes, route) ?? [];
  });
}

function inputOf(binding: Binding, pipes: readonly Pipe[], route: Route): Input | undefined {
  const { name, argument } = binding;
  const { major } = route.application.framework;
  const schema = schemaOf(binding);
  const source = schema?.source ?? sourceOf(binding);
  if (!source) return undefined;
  const base = { source, name, argument, span: argument.type ?? argument.span, shape: argument.shape };
  const isRewritten = mayBeRewritten(source, route);
  if (source === "header" || source === "host") {
    if (name !== undefined) return isRewritten ? base : { ...base, ...conversionOf(binding, "string", [], major) };
    const advice = "Validate it in a guard, or in a custom decorator.";
    return {
      ...base,
      validation: { runs: false, cause: `no pipe runs on the ${source === "host" ? "host" : "headers"}`, advice },
    };
  }
  // A decorator that cannot be read may bind pipes.
  if (route.opaque) return base;
  if (schema) return { ...base, validation: unappliedSchema(schema, pipes) };
  const stated = /ZodGuard/.test(argument.span.file.text) ? undefined : validationOf(binding, pipes);
  const validation =
    stated?.runs && (isRewritten || binding.source === "custom") ? { ...stated, seesRawValues: false } : stated;
  if (isRewritten || binding.source === "custom") return { ...base, validation };
  if (name === undefined) return { ...base, validation, arrives: arrivalOfWhole(binding, pipes) };
  const isList = source === "path" && route.path.parameters.findLast((one) => one.name === name)?.array;
  const raw = source === "body" ? undefined : isList ? "strings" : "string";
  return { ...base, validation, ...conversionOf(binding, raw, pipes, major) };
}

function sourceOf({ source, code }: Binding): Input["source"] | undefined {
  if (source === "path" || source === "query" || source === "body" || source === "header" || source === "host")
    return source;
  // A custom decorator is input where it gives a part of the request as it is.
  const returned = source === "custom" && code ? force(code.frame.returned) : undefined;
  const isOfRequest = returned?.kind === "term" && returned.parent?.parent?.name === "getRequest";
  return isOfRequest ? COLLECTIONS.get(returned.name) : undefined;
}

/** The parts of a query or path are text, unless a class of the argument's has a say. */
function arrivalOfWhole({ source, argument }: Binding, pipes: readonly Pipe[]): Input["arrives"] {
  if (source === "body" || checkedClassIn(argument.shape) !== undefined) return undefined;
  const { kind } = emittedTypeOf(argument.parameter.type, argument.scope);
  const isHarmless = (pipe: Pipe): boolean =>
    pipe.kind === "zod" ||
    (pipe.kind === "ValidationPipe" && kind === "Object" && isNullish(propertyOf(pipe.options, "expectedType")));
  if (!pipes.every(isHarmless)) return undefined;
  return { as: "string", advice: "Declare it as `string`, or bind it by name with a pipe." };
}

interface GivenSchema {
  readonly source: Input["source"];
  readonly span: Span;
  /** It stands where a pipe would, rather than in `{ schema }`. */
  readonly isBare: boolean;
}

function schemaOf({ argument: { parameter, scope }, declaration }: Binding): GivenSchema | undefined {
  const written = parameter.decorators.filter(({ start }) => start === declaration.start);
  // Most decorators are given one string at most.
  if (
    /^@\w+\((?:"[^"]*"|'[^']*')?\)$/.test(textOf(declaration)) &&
    /^@(?:Body|Query|Param)\(/.test(textOf(declaration))
  )
    return undefined;
  for (const applied of decoratorsOf(written, scope, { name: "handler", index: 0 })) {
    const source = applied.kind === "installed" ? DECORATORS.get(nestNameOf(applied.origin) ?? "") : undefined;
    if (!source || applied.kind !== "installed") continue;
    for (const item of applied.args) {
      const value = force(item.value);
      const span = item.span && contains(declaration, item.span) ? item.span : declaration;
      if (value.kind === "object" && value.properties.has("schema")) return { source, span, isBare: false };
      if (value.kind === "term" && isSchema(value) && stepsOf(value)[0]?.name.startsWith("zod"))
        return { source, span, isBare: true };
    }
  }
  return undefined;
}

function unappliedSchema({ span: schema, isBare }: GivenSchema, pipes: readonly Pipe[]): Unvalidated | undefined {
  if (isBare) {
    const cause = "it is taken for a pipe, so that the handler gets a schema in place of the value";
    return { runs: false, schema, cause, advice: "Hand it to a pipe that applies it." };
  }
  if (pipes.some(({ kind }) => kind === "StandardSchemaValidationPipe" || kind === "unknown" || kind === "hidden"))
    return undefined;
  return {
    runs: false,
    schema,
    cause: "no `StandardSchemaValidationPipe` applies to it",
    advice: "Bind one, here or globally.",
  };
}

const PROPERTIES = { path: "params", query: "query", body: "body", header: "headers", host: "hosts" } as const;
const OWN_QUERY_PARSER = /["']query parser["']\s*,(?!\s*["'])|\bquerystringParser\b/;

/** Whether something may put other values in a source before the pipes see it. */
function mayBeRewritten(source: Input["source"], { filters, application }: Route): boolean {
  if (source === "query" && application.sources?.filesMatching(OWN_QUERY_PARSER).length) return true;
  return filters.some((filter) => filter.kind !== "pipe" && rewrittenBy(filter).has(source));
}

const rewrites = new WeakMap<Filter, Set<string>>();

function rewrittenBy(filter: Filter): ReadonlySet<string> {
  let sources = rewrites.get(filter);
  if (!sources) {
    const { code, opaque, span } = filter;
    const text = code?.extent.file.text ?? "";
    const writes = (name: string): boolean =>
      new RegExp(
        `\\.${name}(?:\\.\\w+|\\[[^\\]\\n]+\\])?\\s*=[^=>]|(?:assign|defineProperty)\\([^)]*\\b${name}\\b`,
      ).test(text);
    sources = new Set(Object.entries(PROPERTIES).flatMap(([source, name]) => (writes(name) ? source : [])));
    if (opaque && /quer|bool/i.test(textOf(span))) sources.add("query");
    rewrites.set(filter, sources);
  }
  return sources;
}
