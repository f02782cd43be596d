import type { Binding } from "../../../model/binding.js";
import type { Absence, Arrival, Input } from "../../../model/inputs/input.js";
import { itemShapeOf } from "../../../model/inputs/value-types.js";
import { emittedTypeOf } from "../../../model/shapes/emitted.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { textOf } from "../../../source/files/source-file.js";
import { isNullish } from "../../../source/values/questions.js";
import { originOf } from "../../../source/values/terms.js";
import { defaultRemedy, optionalRemedy, parsingRemedy } from "./pipe-remedies.js";
import { optionOf, type Pipe } from "./pipes.js";

/** A named value on its way through the pipes. What is `undefined` is not known. */
interface Passage {
  /** What it is when the request has it, and the pipe that made it so. */
  readonly given: Arrival["as"] | undefined;
  readonly madeBy?: Pipe;
  /** A pipe would have converted it, had its type been emitted. */
  readonly wasPassedOver?: boolean;
  /** What it is when the request lacks it. */
  readonly missing: "undefined" | "NaN" | "value" | undefined;
  readonly refusal?: { readonly by: Pipe; readonly ofNaN: boolean };
}

const PARSED: Partial<Record<Pipe["kind"], Arrival["as"]>> = {
  ParseIntPipe: "number",
  ParseFloatPipe: "number",
  ParseBoolPipe: "boolean",
  ParseDatePipe: "date",
  ParseUUIDPipe: "string",
};

/** What a handler gets for a named value that starts as `raw`, with and without it in the request. */
export function conversionOf(
  binding: Binding,
  raw: Arrival["as"] | undefined,
  pipes: readonly Pipe[],
  major: number | undefined,
): Pick<Input, "arrives" | "whenAbsent"> {
  const start: Passage = { given: raw, missing: "undefined" };
  const passage = pipes.reduce((before, pipe) => ({ ...before, ...effectOf(pipe, before, binding, major) }), start);
  return { arrives: arrivalOf(passage, binding, major), whenAbsent: absenceOf(passage, binding, pipes) };
}

function effectOf(pipe: Pipe, before: Passage, binding: Binding, major: number | undefined): Partial<Passage> {
  // No global pipe mends a wildcard, or knows a default for one argument.
  if (pipe.kind === "hidden") return before.given === "strings" ? {} : { given: undefined };
  if (pipe.kind === "zod" || pipe.kind === "StandardSchemaValidationPipe") return {};
  if (pipe.kind === "unknown") return { given: undefined, missing: undefined };
  if (pipe.kind === "ValidationPipe") return effectOfValidation(pipe, before, binding, major);
  if (pipe.filter.uncertain) return { given: undefined, missing: undefined };
  if (pipe.kind === "DefaultValuePipe") return { missing: isNullish(pipe.options) ? "undefined" : "value" };
  const excuses = [optionOf(pipe, "optional"), pipe.kind === "ParseDatePipe" && optionOf(pipe, "default")];
  const refuses = before.missing === "NaN" || (before.missing === "undefined" && excuses.every((one) => one === false));
  return {
    given: pipe.kind === "ParseArrayPipe" ? parsedArray(pipe) : PARSED[pipe.kind],
    madeBy: pipe,
    refusal: before.refusal ?? (refuses ? { by: pipe, ofNaN: before.missing === "NaN" } : undefined),
    ...(excuses[1] !== false && { missing: undefined }),
  };
}

function parsedArray({ options }: Pipe): Arrival["as"] {
  const items = propertyOf(options, "items");
  return isNullish(items) || originOf(items)?.name === "String" ? "strings" : "array";
}

function effectOfValidation(
  pipe: Pipe,
  before: Passage,
  binding: Binding,
  major: number | undefined,
): Partial<Passage> {
  const { parameter, scope } = binding.argument;
  const transforms = optionOf(pipe, "transform");
  if (transforms === false || binding.source === "body") return {};
  const { kind } = emittedTypeOf(parameter.type, scope);
  const isCertain = transforms && !pipe.filter.uncertain;
  if (optionOf(pipe, "expectedType") !== false) return { given: undefined, missing: undefined };
  switch (kind) {
    case "Number": {
      const givesNaN = before.missing === "undefined" && (major === undefined || major <= 10);
      const missing = givesNaN ? (isCertain && major !== undefined ? "NaN" : undefined) : before.missing;
      return { given: undefined, missing };
    }
    case "String":
      if (before.given === "string") return {};
      return { given: before.given === "strings" && isCertain && !before.madeBy ? "joined" : undefined };
    case "Boolean":
      return { given: undefined };
    case "Object":
    case "Array":
    case "Date":
    case "BigInt":
      return { wasPassedOver: isCertain };
    default:
      return { given: undefined, missing: undefined };
  }
}

function arrivalOf(passage: Passage, binding: Binding, major: number | undefined): Arrival | undefined {
  const { given: as, madeBy, wasPassedOver } = passage;
  if (!as) return undefined;
  if (madeBy?.kind === "ParseArrayPipe" && as === "strings" && itemShapeOf(binding.argument.shape))
    return {
      as,
      cause: "`ParseArrayPipe` converts no items by itself",
      advice: "Give it `items`, or change the type.",
    };
  if (madeBy) return { as, cause: `\`${madeBy.kind}\` makes it one`, advice: "Change the type, or the pipe." };
  if (as !== "string")
    return { as, cause: "it is a wildcard", advice: "Declare it as `string[]`, and join it with `/`." };
  if (binding.source === "header" || binding.source === "host")
    return { as, cause: "no pipe runs on it", advice: "Declare it as `string`, and convert it." };
  return { as, cause: wasPassedOver ? whyPassedOver(binding) : undefined, ...parsingRemedy(binding, major) };
}

function whyPassedOver({ argument }: Binding): string {
  if (!argument.type) return "`transform` needs a type annotation";
  return textOf(argument.type).includes("|")
    ? "`transform` does not see through a union"
    : "`transform` converts only `number` and `boolean`";
}

function absenceOf({ missing, refusal }: Passage, binding: Binding, pipes: readonly Pipe[]): Absence | undefined {
  if (!refusal) {
    if (missing !== "NaN") return undefined;
    return {
      outcome: "gives the handler `NaN`, which `transform` makes of it",
      isNaN: true,
      ...defaultRemedy(binding),
    };
  }
  const { by, ofNaN } = refusal;
  const outcome = `is refused by \`${by.kind}\``;
  if (pipes.slice(pipes.indexOf(by)).some(({ kind }) => kind === "DefaultValuePipe"))
    return { outcome, hasDefault: true, advice: "Put `DefaultValuePipe` first." };
  if (ofNaN) {
    const hasDefault = optionOf(by, "optional");
    return { outcome: `${outcome}, since \`transform\` has made it \`NaN\``, hasDefault, ...defaultRemedy(binding) };
  }
  return { outcome, ...optionalRemedy(by, binding) };
}
