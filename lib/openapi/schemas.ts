import type { Span } from "../model/index.js";
import { keywordsOfDoc } from "../model/schemas/constraints.js";
import { schemaOfMembers } from "../model/schemas/members.js";
import { allows, type Keywords, listOf, ofType, oneOfConstants, type Schema } from "../model/schemas/schema.js";
import { schemaOfValue } from "../model/schemas/values.js";
import { constantsOf, present, type Shape } from "../model/shapes/index.js";
import { Components } from "./components.js";
import { isObject, type Json, type JsonObject, listIn } from "./json.js";

/** Says that something is left open, and why. */
export type Note = (span: Span, text: string) => void;

/** Deeper than this, a type without a name is taken to expand without end. */
const DEEPEST = 64;

const SIMPLE: Partial<Record<Shape["kind"], Schema>> = {
  string: ofType("string"),
  number: ofType("number"),
  boolean: ofType("boolean"),
  null: ofType("null"),
  bigint: ofType("integer", { format: "int64" }),
  date: ofType("string", { format: "date-time" }),
  binary: ofType("string", { format: "binary" }),
};

/** Writes JSON Schema. All that is taken in must be written before anything that is sent. */
export class SchemaWriter {
  readonly components = new Components();
  private isSending = false;
  private readonly unfinished = new Set<Shape>();

  constructor(private readonly note: Note) {}

  /** From here on, a model that is new appears in no request. */
  turnToResponses(): void {
    this.finish();
    this.isSending = true;
  }

  /** Writes each model that has been referred to. */
  finish(): void {
    this.components.defineAll((model, at) =>
      "kind" in model
        ? merged(this.write(expanded(model), at), keywordsOfDoc(model.doc))
        : this.write({ ...model, name: undefined }, at),
    );
  }

  /** `around` is the nearest place that is known, for a note on something that has none. */
  write(schema: Schema, around: Span): JsonObject {
    const at = schema.span ?? around;
    if (schema.name !== undefined) return { $ref: this.components.referenceTo(schema, at) };
    if (schema.transformed && this.isSending) return this.open("it is transformed by a function", at);
    const { shape, keywords = {}, itemKeywords = {}, nullable = allows(shape, "null") } = schema;
    const isStated = shape?.kind === "unknown" && (keywords.type ?? keywords.enum) !== undefined;
    const whole = nullable ? namedUnionWithNull(shape) : undefined;
    const typed =
      shape && !isStated ? this.writeShape(whole ?? (shape.kind === "null" ? shape : present(shape)), at) : {};
    if (isObject(typed.items)) typed.items = merged(typed.items, itemKeywords);
    const written = merged(merged(typed, keywords), this.writeParts(schema, at));
    if (schema.immutable && this.isSending) written.readOnly ??= true;
    return nullable && !whole ? orNull(written) : written;
  }

  private writeParts(
    { properties, additional, items, prefixItems, anyOf, oneOf, allOf }: Schema,
    at: Span,
  ): JsonObject {
    const each = (schemas: readonly Schema[] | undefined): JsonObject[] | undefined =>
      schemas?.length ? schemas.map((schema) => this.write(schema, at)) : undefined;
    const members = [...(properties ?? [])].filter(([, { shape }]) => shape?.kind !== "undefined");
    // A response lacks what is only written, and one schema serves both ways.
    const required = members.filter(([, { optional, keywords }]) => !optional && keywords?.writeOnly !== true);
    const options = each(anyOf?.filter(({ shape }) => shape?.kind !== "undefined"));
    return {
      properties:
        members.length > 0 ? Object.fromEntries(members.map(([name, one]) => [name, this.write(one, at)])) : undefined,
      required: required.length > 0 ? required.map(([name]) => name) : undefined,
      additionalProperties: additional && this.write(additional, at),
      prefixItems: each(prefixItems),
      items: items && this.write(items, at),
      oneOf: each(oneOf),
      allOf: each(allOf),
      ...(options && anyOfDistinct(options)),
    };
  }

  private writeShape(shape: Shape, at: Span): JsonObject {
    if (shape.kind === "unknown") return this.open(shape.reason, shape.at ?? at);
    const isModel = (shape.name !== undefined && shape.kind !== "promise") || this.components.has(shape);
    if (isModel || this.unfinished.has(shape)) return { $ref: this.components.referenceTo(shape, shape.span ?? at) };
    if (this.unfinished.size > DEEPEST) return this.open("it expands without end", at);
    this.unfinished.add(shape);
    const written = this.write(expanded(shape), at);
    this.unfinished.delete(shape);
    return written;
  }

  private open(reason: string, at: Span): JsonObject {
    this.note(at, `A schema is left open, because ${reason}.`);
    return {};
  }
}

/** A union such as `Json`, which has `null` as one of several kinds, and would lose its name without it. */
function namedUnionWithNull(shape: Shape | undefined): Shape | undefined {
  if (shape?.kind !== "union" || present(shape).kind !== "union") return undefined;
  if (shape.name === undefined) return shape.options.map(namedUnionWithNull).find(Boolean);
  return allows(shape, "null") && !constantsOf(present(shape)) ? shape : undefined;
}

/** One level of a shape. */
function expanded(shape: Shape): Schema {
  switch (shape.kind) {
    case "literal":
    case "enum":
    case "union": {
      const constants = constantsOf(present(shape));
      const nullable = allows(shape, "null");
      if (constants?.length) return { ...oneOfConstants(constants), nullable };
      const options = shape.kind === "union" ? shape.options.filter(({ kind }) => kind !== "null") : [];
      return { anyOf: options.map((option) => ({ shape: option })), nullable };
    }
    case "array":
      return listOf({ shape: shape.items });
    case "tuple": {
      const { elements, rest } = shape;
      const minItems = elements.filter(({ optional }) => !optional).length;
      const bounded = ofType("array", { minItems, maxItems: rest ? undefined : elements.length });
      return {
        ...bounded,
        prefixItems: elements.map((element) => ({ shape: element.shape })),
        items: rest && { shape: rest },
      };
    }
    case "object":
      return schemaOfMembers(shape);
    case "intersection":
      return { allOf: shape.parts.map((part) => ({ shape: part })) };
    case "promise":
      return { shape: shape.result };
    case "schema":
      return schemaOfValue(shape.schema);
    default:
      return SIMPLE[shape.kind] ?? {};
  }
}

function anyOfDistinct(options: readonly JsonObject[]): JsonObject {
  const distinct = new Map(options.map((option) => [JSON.stringify(option), option]));
  if (distinct.has("{}")) return {};
  return distinct.size > 1 ? { anyOf: [...distinct.values()] } : { ...options[0] };
}

function merged(schema: JsonObject, added: JsonObject | Keywords): JsonObject {
  return { ...schema, ...Object.fromEntries(Object.entries(added).filter(([, value]) => value !== undefined)) };
}

function orNull(schema: JsonObject): JsonObject {
  const { $ref, anyOf, oneOf, allOf, const: only, ...rest } = schema;
  const NULL = { type: "null" };
  if ($ref ?? oneOf ?? allOf)
    return { anyOf: [merged({}, { $ref, anyOf, oneOf, allOf, type: rest.type }), NULL], ...rest, type: undefined };
  if (anyOf) return { ...schema, anyOf: [...listIn(anyOf), NULL] };
  const choices = only === undefined ? rest.enum : [only];
  const withNull = (values: Json, added: Json): Json => [...new Set([...[values].flat(), added])];
  return merged(rest, {
    type: rest.type && rest.type !== "null" ? withNull(rest.type, "null") : undefined,
    enum: choices && withNull(choices, null),
  });
}
