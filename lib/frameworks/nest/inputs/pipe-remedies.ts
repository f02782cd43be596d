import type { Binding } from "../../../model/binding.js";
import { importEdits } from "../../../model/inputs/imports.js";
import type { Input, Remedy } from "../../../model/inputs/input.js";
import { itemShapeOf, valueTypesOf } from "../../../model/inputs/value-types.js";
import { alternativesOf, present, type Shape } from "../../../model/shapes/index.js";
import { contains, type Span, textOf } from "../../../source/files/source-file.js";
import { isNest } from "../decorators.js";
import type { Pipe } from "./pipes.js";

const ITEM_CLASSES: Record<string, string | undefined> = { string: "String", number: "Number", boolean: "Boolean" };

/** The pipe that gives an argument its declared type. */
export function parsingRemedy(binding: Binding, major: number | undefined): Remedy {
  const { shape, optional } = binding.argument;
  const [name, ...given] = parserOf(shape, major) ?? [];
  if (!name) return { advice: "Declare it as `string`, and convert it." };
  const mayBeMissing = optional || alternativesOf(shape).some(({ kind }) => kind === "undefined");
  const options = [...given, ...(mayBeMissing ? ["optional: true"] : [])].join(", ");
  // The container cannot make a `ParseDatePipe`.
  const pipe = options ? `new ${name}({ ${options} })` : name === "ParseDatePipe" ? `new ${name}()` : name;
  return addition(binding, name, pipe, "last");
}

function parserOf(shape: Shape, major: number | undefined): string[] | undefined {
  const items = itemShapeOf(shape);
  const [type = "", another] = valueTypesOf(items ?? shape) ?? [];
  if (another) return undefined;
  if (items) return ITEM_CLASSES[type] ? ["ParseArrayPipe", `items: ${ITEM_CLASSES[type]}`] : undefined;
  if (type === "date") return major !== undefined && major >= 11 ? ["ParseDatePipe"] : undefined;
  return type === "number" ? ["ParseIntPipe"] : type === "boolean" ? ["ParseBoolPipe"] : undefined;
}

/** The pipe that puts an argument's default in the place of `NaN`. */
export function defaultRemedy(binding: Binding): Remedy {
  const { parameter, scope } = binding.argument;
  const value = parameter.defaultValue ? scope.file.textOf(parameter.defaultValue) : "undefined";
  const admitsUndefined = binding.pipes.every(({ span }) => textOf(span).includes("optional"));
  if (!parameter.defaultValue && !admitsUndefined) return { advice: "Put a `DefaultValuePipe` first." };
  return addition(binding, "DefaultValuePipe", `new DefaultValuePipe(${value})`, "first");
}

/** The option that lets a missing value through a parsing pipe. */
export function optionalRemedy({ kind, filter }: Pipe, { declaration }: Binding): Remedy {
  const advice = "Give the pipe `{ optional: true }`.";
  const isBare =
    contains(declaration, filter.span) && /^(?:new )?(\w+)(?:\(\))?$/.exec(textOf(filter.span))?.[1] === kind;
  const text = `new ${kind}({ optional: true })`;
  return isBare ? { advice, repair: { title: `Use \`${text}\`.`, edits: [{ span: filter.span, text }] } } : { advice };
}

function addition(binding: Binding, name: string, pipe: string, place: "first" | "last"): Remedy {
  const { declaration, pipes, span, argument } = binding;
  const advice = `Add \`${pipe}\`${place === "first" && pipes.length > 0 ? " before the other pipes" : ""}.`;
  const written = textOf(declaration);
  // A wrapper of the project's may take no pipes, and an object of options takes them in a list.
  if (!/^@(?:Param|Query)\(/.test(written) || /,\s*\{/.test(written) || span === declaration) return { advice };
  const end = place === "first" ? span.end : declaration.start + written.replace(/,?\s*\)$/, "").length;
  const at: Span = { file: declaration.file, start: end, end };
  const edits = [...importEdits(name, "@nestjs/common", argument.scope), { span: at, text: `, ${pipe}` }];
  return { advice, repair: { title: `Add \`${pipe}\`.`, edits } };
}

/** `ParseEnumPipe` as a class, which the container cannot make. */
export function obstacleIn({ pipes, argument }: Binding): Input["obstacle"] {
  const bare = pipes.find(({ value }) => isNest(value, "ParseEnumPipe"));
  if (!bare) return undefined;
  const declared = present(argument.shape);
  const text = `new ParseEnumPipe(${declared.kind === "enum" ? declared.name : "…"})`;
  const isMendable = declared.kind === "enum" && textOf(bare.span) === "ParseEnumPipe";
  const repair = isMendable ? { title: `Use \`${text}\`.`, edits: [{ span: bare.span, text }] } : undefined;
  return { span: bare.span, cause: "it needs to be given its enum", advice: `Use \`${text}\`.`, repair };
}
