import type { Span } from "../../source/files/source-file.js";
import { unknownShape } from "../shapes/build.js";
import { alternativesOf, type Constant, type Shape } from "../shapes/index.js";

/** Keywords of JSON Schema whose values hold no further schema. */
export type Keywords = Readonly<Record<string, Constant | undefined>>;

/** What a value may be: a declared type, narrowed or replaced by validators, annotations and schema objects. */
export interface Schema {
  /** The name of a model that a framework supplies, and that no source declares. */
  readonly name?: string;
  readonly shape?: Shape;
  readonly keywords?: Keywords;
  /** For each item of the array that `shape` is. */
  readonly itemKeywords?: Keywords;
  readonly properties?: ReadonlyMap<string, Schema>;
  readonly additional?: Schema;
  readonly items?: Schema;
  readonly prefixItems?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly nullable?: boolean;
  /** As a property or a parameter, it may be left out. */
  readonly optional?: boolean;
  /** As a property, it is declared `readonly`, which says nothing of requests. */
  readonly immutable?: boolean;
  /** It describes what is taken in. What comes out is computed from that. */
  readonly transformed?: boolean;
  /** Where it is declared. */
  readonly span?: Span;
}

/** `reason` completes "this cannot be read, because …". */
export function unreadable(reason: string, at?: Span): Schema {
  return { shape: unknownShape(reason, at) };
}

export function ofType(type: string, keywords?: Keywords): Schema {
  return { keywords: { type, ...keywords } };
}

export function objectOf(properties: Iterable<readonly [string, Schema]>): Schema {
  return { ...ofType("object"), properties: new Map(properties) };
}

export function listOf(items: Schema): Schema {
  return { ...ofType("array"), items };
}

export function oneOfConstants(values: readonly Constant[]): Schema {
  const types = new Set(values.map((value) => (value === null ? "null" : typeof value)));
  const type = types.size === 1 ? [...types][0] : undefined;
  return { keywords: { type, ...(values.length === 1 ? { const: values[0] } : { enum: [...new Set(values)] }) } };
}

export function withKeywords(schema: Schema, keywords: Keywords): Schema {
  const given = Object.entries(keywords).filter(([, value]) => value !== undefined);
  return { ...schema, keywords: { ...schema.keywords, ...Object.fromEntries(given) } };
}

/** The keywords for the least and the most that a value of a JSON type may have. */
export function boundsOf({ keywords }: Schema): readonly [least: string, most: string] {
  if (keywords?.type === "string") return ["minLength", "maxLength"];
  return keywords?.type === "array" ? ["minItems", "maxItems"] : ["minimum", "maximum"];
}

export function allows(shape: Shape | undefined, kind: Shape["kind"]): boolean {
  return shape !== undefined && alternativesOf(shape).some((option) => option.kind === kind);
}
