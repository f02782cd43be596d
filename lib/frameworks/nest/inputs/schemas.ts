import type { Binding } from "../../../model/binding.js";
import type { Input, Unvalidated } from "../../../model/inputs/input.js";
import type { InstalledDecorator } from "../../../source/decorators.js";
import { contains, type Span, textOf } from "../../../source/files/source-file.js";
import { stepsOf } from "../../../source/values/terms.js";
import { force, type Value } from "../../../source/values/value.js";
import { decoratorsOf, named } from "../decorators.js";
import type { Pipe } from "./pipes.js";

/** A schema that a parameter decorator is given. */
export interface GivenSchema {
  readonly source: Input["source"];
  readonly span: Span;
  /** It stands where a pipe would, rather than in `{ schema }`. */
  readonly isBare: boolean;
}

const SOURCES = [
  ["Body", "body"],
  ["Query", "query"],
  ["Param", "path"],
] as const;
/** Most decorators are given a name at most. */
const HAS_NO_SCHEMA = /^@(?:Body|Query|Param)\((?:"[^"]*"|'[^']*')?\)$/;

export function schemaOf({ argument: { parameter, scope }, declaration }: Binding): GivenSchema | undefined {
  if (HAS_NO_SCHEMA.test(textOf(declaration))) return undefined;
  const written = parameter.decorators.filter(({ start }) => start === declaration.start);
  const applied = decoratorsOf(written, scope, { name: "handler", index: 0 });
  return SOURCES.flatMap(([name, source]) => named(applied, name).flatMap((one) => schemasIn(one, source)))[0];
}

function schemasIn({ args, span: decorator }: InstalledDecorator, source: Input["source"]): GivenSchema[] {
  return args.flatMap((item) => {
    const value = force(item.value);
    const span = item.span && contains(decorator, item.span) ? item.span : decorator;
    const isOption = value.kind === "object" && value.properties.has("schema");
    return isOption || isOfZod(value) ? { source, span, isBare: !isOption } : [];
  });
}

/** Zod's schemas have a `transform` method, as pipes do. */
function isOfZod(value: Value): boolean {
  return value.kind === "term" && /^zod(?:\/|$)/.test(stepsOf(value)[0]?.name ?? "");
}

export function unappliedSchema(
  { span: schema, isBare }: GivenSchema,
  pipes: readonly Pipe[],
): Unvalidated | undefined {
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
