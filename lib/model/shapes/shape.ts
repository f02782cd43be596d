import type { TSType } from "oxc-parser";
import type { AppliedDecorator } from "../../source/decorators.js";
import type { Scope } from "../../source/evaluate/scope.js";
import type { Span } from "../../source/files/source-file.js";
import type { Origin } from "../../source/values/terms.js";
import type { ClassValue, Value } from "../../source/values/value.js";
import type { DocComment } from "./doc-comment.js";

/**
 * A declared type, read from its syntax. What is inside a shape is read when it is asked for, and may lead back to
 * it: every cycle passes through a shape with a `name`, and a declaration always gives the same object.
 */
export type Shape =
  | SimpleShape
  | LiteralShape
  | EnumShape
  | ArrayShape
  | TupleShape
  | ObjectShape
  | UnionShape
  | IntersectionShape
  | PromiseShape
  | SchemaShape
  | UnknownShape;

/** What a shape has if it is a class, interface, enum or alias. */
export interface Named {
  /** With its type arguments, as in `Page<User>`. Two declarations may have the same one. */
  readonly name?: string;
  /** The name in its declaration. */
  readonly span?: Span;
  readonly doc?: DocComment;
}

/** `undefined` stands for `void` too, `any` for `unknown`, and `binary` for buffers, files and streams. */
export interface SimpleShape extends Named {
  readonly kind:
    "string" | "number" | "boolean" | "bigint" | "date" | "binary" | "null" | "undefined" | "any" | "never";
}

interface LiteralShape extends Named {
  readonly kind: "literal";
  readonly value: string | number | boolean;
}

interface EnumShape extends Named {
  readonly kind: "enum";
  readonly members: ReadonlyMap<string, string | number>;
}

export interface ArrayShape extends Named {
  readonly kind: "array";
  readonly items: Shape;
}

interface TupleShape extends Named {
  readonly kind: "tuple";
  readonly elements: readonly { readonly shape: Shape; readonly optional: boolean }[];
  /** Each item after those. */
  readonly rest: Shape | undefined;
}

/** A class, an interface, an object type or a record. */
export interface ObjectShape extends Named {
  readonly kind: "object";
  /** Inherited ones first. Methods are left out. */
  readonly properties: readonly Property[];
  /** The value under any other key, for a record or an index signature. */
  readonly additional: Shape | undefined;
  /** False if it inherits from something that cannot be read, and so may have more properties. */
  readonly complete: boolean;
  /** @internal The class that it is. */
  readonly class?: ClassValue;
}

/** At least two options, `null` and `undefined` among them. Only a named one can itself be a union. */
interface UnionShape extends Named {
  readonly kind: "union";
  readonly options: readonly Shape[];
}

interface IntersectionShape extends Named {
  readonly kind: "intersection";
  readonly parts: readonly Shape[];
}

/** A promise or an observable. */
interface PromiseShape extends Named {
  readonly kind: "promise";
  readonly result: Shape;
}

/** A type that is derived from a schema, such as zod's, or a class that is made of one. */
interface SchemaShape extends Named {
  readonly kind: "schema";
  /** @internal */
  readonly schema: Value;
  /** @internal */
  readonly class?: ClassValue;
}

export interface UnknownShape extends Named {
  readonly kind: "unknown";
  /** A clause that completes "this cannot be read, because …". */
  readonly reason: string;
  /** Where the type is written. */
  readonly at: Span | undefined;
  /** @internal The installed or global type that it names. */
  readonly origin?: Origin;
}

export interface Property {
  readonly name: string;
  /** Its name in its declaration. */
  readonly span: Span;
  /** Its declared type, or else that of its initial value. `?` adds no `undefined` to it. */
  readonly shape: Shape;
  /** It is marked with `?`, or `Partial` has made it so. */
  readonly optional: boolean;
  readonly readonly: boolean;
  /** A getter is on the prototype, so that `JSON.stringify` leaves it out. */
  readonly isGetter: boolean;
  /** It has an initial value. `value` is absent unless that is a constant. */
  readonly default: { readonly value?: Constant } | undefined;
  readonly doc: DocComment | undefined;
  /** @internal In the order in which they take effect, with wrappers opened. */
  readonly decorators: readonly AppliedDecorator[];
  /** @internal The property of a base class that it declares again. */
  readonly overrides?: Property;
  /** @internal A helper copied it into a new class: as it is, or as `PartialType` does, with `@IsOptional()`. */
  readonly copied?: "copy" | "partial";
  /** @internal The class that declares it. */
  readonly owner?: ClassValue;
  /** @internal Its declaration emits a field, if the compiler's target has fields. */
  readonly isField?: boolean;
  /** @internal */
  readonly type: TSType | undefined;
  /** @internal */
  readonly scope: Scope;
}

export type Constant = string | number | boolean | null | readonly Constant[] | { readonly [key: string]: Constant };

/** Where a type is read. */
export interface TypeScope {
  readonly scope: Scope;
  /** What the type parameters around it stand for. */
  readonly parameters?: ReadonlyMap<string, Shape>;
  /** How many generic declarations led to it. */
  readonly depth?: number;
}
