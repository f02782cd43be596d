import type { Scope } from "../../source/evaluate/scope.js";
import type { Span } from "../../source/files/source-file.js";
import type { Origin } from "../../source/values/terms.js";
import { amended, arrayShape, type Members, objectShape, simple, unionShape, unknownShape } from "./build.js";
import { alternativesOf, awaited, constantsOf, membersOf, present } from "./questions.js";
import type { Property, Shape, SimpleShape } from "./shape.js";
import { plainProperty } from "./values.js";

const SIMPLE = new Map<string, SimpleShape["kind"]>([
  ["String", "string"],
  ["Lowercase", "string"],
  ["Uppercase", "string"],
  ["Number", "number"],
  ["Boolean", "boolean"],
  ["BigInt", "bigint"],
  ["Date", "date"],
  ["Object", "any"],
  ["Buffer", "binary"],
  ["Uint8Array", "binary"],
  ["ArrayBuffer", "binary"],
  ["Blob", "binary"],
  ["File", "binary"],
  ["Express.Multer.File", "binary"],
]);

/** The shape of a type of the language or of a well-known package. `argument` reads one of its type arguments. */
export function standardShape(
  origin: Origin,
  argument: (index: number) => Shape,
  at: Span,
  scope: Scope,
): Shape | undefined {
  const { name, specifier } = origin;
  if (origin.package === "rxjs" && name === "Observable") return { kind: "promise", result: argument(0) };
  if (/^(?:node:)?(?:stream|buffer)$/.test(specifier)) return simple("binary");
  if (/^(?:node:)?crypto$/.test(specifier) && name === "UUID") return simple("string");
  if (origin.package === "@nestjs/common" && name === "StreamableFile") return simple("binary");
  // The decorator of that name is a value alone, and leaves the type as it is.
  if (origin.package !== "" && !(origin.package === "class-transformer" && name === "Exclude")) return undefined;
  const kind = SIMPLE.get(name);
  if (kind) return simple(kind);
  switch (name) {
    case "Array":
    case "ReadonlyArray":
      return arrayShape(() => argument(0));
    case "Set":
    case "Map":
      return { ...unknownShape(`a \`${name}\` has no form in JSON`, at), origin };
    case "Promise":
    case "PromiseLike":
      return { kind: "promise", result: argument(0) };
    case "Awaited":
      return awaited(argument(0));
    case "NonNullable":
      return present(argument(0));
    case "Record":
      return recordShape(argument(0), () => argument(1), at, scope);
    case "Partial":
    case "Required":
      return transformed(argument(0), (members) => changed(members, { optional: name === "Partial" }));
    case "Readonly":
      return transformed(argument(0), (members) => changed(members, { readonly: true }));
    case "Pick":
    case "Omit": {
      const keys = constantsOf(argument(1))?.map(String);
      if (!keys) return unknownShape("its keys cannot be read", at);
      return transformed(argument(0), (members) => selected(members, keys, name === "Pick"));
    }
    case "Extract":
    case "Exclude":
      return narrowed(argument(0), argument(1), name === "Extract") ?? unknownShape("it is no set of constants", at);
    default:
      return undefined;
  }
}

export function recordShape(keys: Shape, valueAt: (key: Shape) => Shape, at: Span, scope: Scope): Shape {
  if (keys.kind === "unknown") return keys;
  return objectShape(() => {
    const names = constantsOf(keys);
    const properties = (names ?? []).map((value) =>
      plainProperty(String(value), at, valueAt({ kind: "literal", value }), scope),
    );
    return { properties, additional: names ? undefined : valueAt(keys), complete: true };
  });
}

function transformed(shape: Shape, transform: (members: Members) => Members): Shape {
  if (shape.kind === "union") return unionShape(shape.options.map((option) => transformed(option, transform)));
  if (shape.kind === "schema") return unknownShape("it is derived from the type of a schema", shape.span);
  const hasMembers = shape.kind === "object" || shape.kind === "intersection";
  return hasMembers ? objectShape(() => transform(membersOf(shape))) : shape;
}

export function changed({ properties, additional, complete }: Members, changes: Partial<Property>): Members {
  return { properties: properties.map((property) => amended(property, changes)), additional, complete };
}

/** The members with only these keys, or without them. */
export function selected(members: Members, keys: readonly string[], keep: boolean): Members {
  const properties = members.properties.filter(({ name }) => keys.includes(name) === keep);
  if (!keep) return { properties, additional: members.additional, complete: members.complete };
  return { properties, additional: undefined, complete: members.complete || properties.length === keys.length };
}

function narrowed(all: Shape, some: Shape, keep: boolean): Shape | undefined {
  if (!keep && alternativesOf(some).every(({ kind }) => kind === "null" || kind === "undefined")) return present(all);
  const [values, chosen] = [constantsOf(all), constantsOf(some)];
  if (!values || !chosen) return undefined;
  const left = values.filter((value) => chosen.includes(value) === keep);
  return unionShape(left.map((value) => ({ kind: "literal", value })));
}
