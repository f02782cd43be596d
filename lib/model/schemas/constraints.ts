import type { InstalledDecorator } from "../../source/decorators.js";
import { numberOf } from "../../source/values/questions.js";
import { entryOf } from "../dialect.js";
import { argumentGiven, certainValidatorsOf, hasOption } from "../inputs/validators.js";
import { constantsOf, type Constant, type DocComment, present, type Property, type Shape } from "../shapes/index.js";
import { constantOf } from "../shapes/values.js";
import { choicesIn, isPattern, patternOf } from "./constants.js";
import type { Keywords, Schema } from "./schema.js";

const FIXED: Readonly<Record<string, Keywords>> = {
  IsInt: { type: "integer" },
  IsPositive: { exclusiveMinimum: 0 },
  IsNegative: { exclusiveMaximum: 0 },
  IsEmail: { format: "email" },
  IsUrl: { format: "uri" },
  IsUUID: { format: "uuid" },
  IsFQDN: { format: "hostname" },
  IsDateString: { format: "date-time" },
  IsISO8601: { format: "date-time" },
  IsRFC3339: { format: "date-time" },
  IsBase64: { contentEncoding: "base64" },
  IsJSON: { contentMediaType: "application/json" },
  IsMongoId: { pattern: "^[0-9a-fA-F]{24}$" },
  IsAlpha: { pattern: "^[a-zA-Z]+$" },
  IsAlphanumeric: { pattern: "^[a-zA-Z0-9]+$" },
  IsLatitude: { minimum: -90, maximum: 90 },
  IsLongitude: { minimum: -180, maximum: 180 },
  ArrayNotEmpty: { minItems: 1 },
  ArrayUnique: { uniqueItems: true },
};

/** The keyword that each argument fills. */
const LIMITS: Readonly<Record<string, readonly string[]>> = {
  Min: ["minimum"],
  Max: ["maximum"],
  MinLength: ["minLength"],
  MaxLength: ["maxLength"],
  Length: ["minLength", "maxLength"],
  ArrayMinSize: ["minItems"],
  ArrayMaxSize: ["maxItems"],
  IsDivisibleBy: ["multipleOf"],
};

const TYPES: Readonly<Record<string, string>> = {
  IsString: "string",
  IsNumber: "number",
  IsBoolean: "boolean",
  IsArray: "array",
  IsObject: "object",
};

/** What the validators of a property demand of it, and of each of its items. */
export function constraintsOf(property: Property): Pick<Schema, "keywords" | "itemKeywords"> {
  const shape = present(property.shape);
  const demanded = (each: boolean, of: Shape): Keywords => {
    const validators = certainValidatorsOf(property).filter((one) => hasOption(one, "each") === each);
    const isFilled = of.kind === "string" && validators.some(({ origin }) => origin.name === "IsNotEmpty");
    const entries = validators.flatMap((one) => Object.entries(keywordsOf(one, of)));
    return {
      ...(isFilled && { minLength: 1 }),
      ...Object.fromEntries(entries.filter(([, value]) => value !== undefined)),
    };
  };
  if (shape.kind !== "array") return { keywords: demanded(false, shape) };
  return { keywords: demanded(false, shape), itemKeywords: demanded(true, shape.items) };
}

function keywordsOf(validator: InstalledDecorator, shape: Shape): Keywords {
  const { name } = validator.origin;
  const first = argumentGiven(validator);
  const isOpen = shape.kind === "any" || shape.kind === "unknown";
  if (name === "IsInt" && !isOpen && shape.kind !== "number") return {};
  if (name === "IsEnum" || name === "IsIn") return constantsOf(shape) ? {} : { enum: choicesIn(first) };
  if (name === "Equals") return { const: constantOf(first) };
  if (name === "Matches") return { pattern: patternOf(first) };
  if (name === "IsIP")
    return { format: /^[46]$/.test(String(constantOf(first))) ? `ipv${String(constantOf(first))}` : undefined };
  const limits = entryOf(LIMITS, name)?.map(
    (keyword, index) => [keyword, numberOf(argumentGiven(validator, index))] as const,
  );
  if (limits) return Object.fromEntries(limits);
  return entryOf(FIXED, name) ?? (isOpen ? { type: entryOf(TYPES, name) } : {});
}

const NUMERIC_TAG = /^(?:minimum|maximum|exclusiveM(?:in|ax)imum|multipleOf|m(?:in|ax)(?:Length|Items))$/;
const FLAG_TAGS: Readonly<Record<string, Keywords>> = {
  deprecated: { deprecated: true },
  readonly: { readOnly: true },
  readOnly: { readOnly: true },
  writeOnly: { writeOnly: true },
  uniqueItems: { uniqueItems: true },
  isInt: { type: "integer" },
  isLong: { type: "integer" },
  isDate: { format: "date" },
  isDateTime: { format: "date-time" },
};

/** The description in a doc comment, and what tags such as `@minimum 1` say. */
export function keywordsOfDoc(doc: DocComment | undefined): Keywords {
  const tagged = (doc?.tags ?? []).flatMap(({ name, text }) => Object.entries(keywordsOfTag(name, text)));
  return { ...(doc?.text && { description: doc.text }), ...Object.fromEntries(tagged) };
}

/** What tags such as `@minimum page 1` say of one argument of a function. */
export function keywordsOfArgument(doc: DocComment | undefined, argument: string | undefined): Keywords {
  const tags = (doc?.tags ?? []).flatMap(({ name, text }) => {
    const [, subject, rest = ""] = /^([\w$]+)(?:\s+(.*))?$/s.exec(text) ?? [];
    return subject !== undefined && subject === argument && name !== "deprecated" ? [{ name, text: rest }] : [];
  });
  return keywordsOfDoc({ text: "", tags });
}

function keywordsOfTag(name: string, text: string): Keywords {
  const [word = ""] = text.split(/\s/);
  if (NUMERIC_TAG.test(name)) return word !== "" && Number.isFinite(Number(word)) ? { [name]: Number(word) } : {};
  if (name === "format" || (name === "pattern" && isPattern(word))) return word ? { [name]: word } : {};
  if (name === "example") return { examples: [parsed(text)] };
  if (name === "default") return { default: parsed(text) };
  return entryOf(FLAG_TAGS, name) ?? {};
}

function parsed(text: string): Constant {
  try {
    return JSON.parse(text) as Constant;
  } catch {
    return text.replace(/^'(.*)'$/s, "$1");
  }
}
