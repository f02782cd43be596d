// The functions that zod, Valibot and TypeBox have in common, but for the case of their first letter.
import { Frame } from "../../source/evaluate/frame.js";
import { itemsOf, numberOf, stringOf } from "../../source/values/questions.js";
import { argumentOf, isCall } from "../../source/values/terms.js";
import { type CallTerm, force, type Lazy, UNDEFINED } from "../../source/values/value.js";
import { entryOf } from "../dialect.js";
import { simple } from "../shapes/build.js";
import { constantOf } from "../shapes/values.js";
import { choicesIn, keywordsIn, patternOf, stringsIn } from "./constants.js";
import {
  boundsOf,
  type Keywords,
  listOf,
  objectOf,
  ofType,
  oneOfConstants,
  type Schema,
  unreadable,
  withKeywords,
} from "./schema.js";

/** Reads a schema that is inside another. */
export type Read = (value: Lazy) => Schema;

const SIMPLE: Readonly<Record<string, Schema>> = {
  string: ofType("string"),
  number: ofType("number"),
  int: ofType("integer"),
  int32: ofType("integer", { format: "int32" }),
  integer: ofType("integer"),
  json: {},
  boolean: ofType("boolean"),
  null: ofType("null"),
  date: ofType("string", { format: "date-time" }),
  file: { shape: simple("binary") },
  any: { optional: true },
  unknown: { optional: true },
  undefined: { shape: simple("undefined"), optional: true },
  void: { shape: simple("undefined"), optional: true },
};

const REFINEMENTS: Readonly<Record<string, Keywords>> = {
  int: { type: "integer" },
  integer: { type: "integer" },
  email: { format: "email" },
  url: { format: "uri" },
  uuid: { format: "uuid" },
  uuidv4: { format: "uuid" },
  guid: { format: "uuid" },
  ipv4: { format: "ipv4" },
  ipv6: { format: "ipv6" },
  datetime: { format: "date-time" },
  isoTimestamp: { format: "date-time" },
  isoDate: { format: "date" },
};

export function refinementNamed(name: string): Keywords | undefined {
  return entryOf(REFINEMENTS, name);
}

export function schemaBuiltBy(name: string, call: CallTerm, read: Read): Schema | undefined {
  const [first, second] = [argumentOf(call, 0), argumentOf(call, 1)];
  const each = (list: Lazy): Schema[] => itemsOf(list).map(({ value }) => read(value));
  switch (name) {
    case "object":
    case "strictObject":
    case "looseObject": {
      if (first.kind !== "object")
        return first.kind === "term" && first.name === "shape" && first.parent ? read(first.parent) : undefined;
      const object = objectOf([...first.properties].map(([key, value]) => [key, read(value)]));
      return first.open ? { ...object, additional: unreadable("it spreads other keys", call.call.span) } : object;
    }
    case "array":
      return listOf(read(first));
    case "tuple":
      return { ...ofType("array"), prefixItems: each(first) };
    case "record":
      return { ...ofType("object"), additional: read(second.kind === "term" ? second : first) };
    case "union":
    case "variant":
      return { anyOf: each(name === "union" ? first : second) };
    case "intersect":
      return { allOf: each(first) };
    case "literal":
    case "enum":
    case "enum_":
    case "nativeEnum":
    case "picklist": {
      const choices = first.kind === "primitive" ? [first.value ?? null] : choicesIn(first);
      return choices ? oneOfConstants(choices) : unreadable("its values are computed", call.call.span);
    }
    case "optional":
    case "exactOptional":
    case "nullish":
    case "nullable": {
      const inner = withKeywords(read(first), { default: constantOf(second) });
      return {
        ...inner,
        optional: inner.optional || name !== "nullable",
        nullable: inner.nullable || name.startsWith("null"),
      };
    }
    case "lazy":
      return first.kind === "function" ? read(new Frame(first).returned) : undefined;
    case "pipe":
      return call.call.args.slice(1).reduce((schema, { value }) => piped(schema, value), read(first));
    case "partial":
    case "pick":
    case "omit":
      return narrowed(read(first), name, stringsIn(second));
    default:
      return entryOf(SIMPLE, name);
  }
}

/** A call of TypeBox, whose last argument may hold further keywords. */
export function schemaOfTypeBox(call: CallTerm, read: Read): Schema | undefined {
  const name = call.parent.name.replace(/^./, (letter) => letter.toLowerCase());
  const schema = schemaBuiltBy(name, call, read);
  const { args } = call.call;
  const options = args.length > 1 || entryOf(SIMPLE, name) ? args.at(-1)?.value : undefined;
  return schema && withKeywords(schema, keywordsIn(force(options ?? UNDEFINED)));
}

function narrowed(schema: Schema, how: "partial" | "pick" | "omit", keys: readonly string[]): Schema | undefined {
  if (!schema.properties) return undefined;
  const entries = [...schema.properties];
  if (how !== "partial") return objectOf(entries.filter(([key]) => keys.includes(key) === (how === "pick")));
  const isChosen = (key: string): boolean => keys.length === 0 || keys.includes(key);
  return objectOf(entries.map(([key, one]) => [key, isChosen(key) ? { ...one, optional: true } : one]));
}

/** One step of a Valibot pipe. */
function piped(schema: Schema, step: Lazy): Schema {
  const action = force(step);
  if (!isCall(action) || action.parent.name === "transform") return { ...schema, transformed: true };
  if (schema.transformed) return schema;
  const given = argumentOf(action, 0);
  const [least, most] = boundsOf(schema);
  const actions: Record<string, Keywords> = {
    minLength: { [least]: numberOf(given) },
    maxLength: { [most]: numberOf(given) },
    nonEmpty: { [least]: 1 },
    minValue: { minimum: numberOf(given) },
    maxValue: { maximum: numberOf(given) },
    regex: { pattern: patternOf(given) },
    description: { description: stringOf(given) },
  };
  return withKeywords(schema, entryOf(actions, action.parent.name) ?? refinementNamed(action.parent.name) ?? {});
}
