import type { TSType } from "oxc-parser";
import type { Code } from "../model/code/code.js";
import type { DeclaredParameter } from "../model/parameters/facts.js";
import { isRequired, propertiesOf } from "../model/parameters/members.js";
import { isSchemaOfLibrary, schemaOfValue } from "../model/schemas/values.js";
import { shapeOf } from "../model/shapes/index.js";
import { propertyOf } from "../source/evaluate/members.js";
import type { Scope } from "../source/evaluate/scope.js";
import { typeNamed } from "../source/evaluate/types.js";
import { contains, type Span } from "../source/files/source-file.js";
import { parametersOf, walk } from "../source/syntax.js";
import { isNullish, itemsOf, stringOf } from "../source/values/questions.js";
import { argumentOf, isCall, originOf } from "../source/values/terms.js";
import type { CallTerm, Value } from "../source/values/value.js";
import { packageOf } from "./installed-middleware.js";

export interface Registration {
  /** The call that declares the route. */
  readonly call: Pick<CallTerm, "call">;
  readonly handler: Code | undefined;
  /** The route's `schema` option. */
  readonly schema?: Value;
}

/** The installed types whose first argument describes the parameters. */
const GENERICS = /^(?:express(?:-serve-static-core)? Request(?:Handler)?|fastify (?:FastifyRequest|RouteHandler))$/;
const MAX_ALIASES = 4;

/** The first type argument of something that a package declares. */
interface Generic {
  readonly type: TSType;
  readonly scope: Scope;
  readonly from: string | undefined;
}

/** What the schema and the types of a route that is declared by a call say that its path holds. */
export function declaredParametersOf({ call: registering, handler, schema }: Registration): DeclaredParameter[] {
  const { node, scope, self, args, span } = registering.call;
  const type = node?.typeArguments?.params[0];
  const declared = [
    ...(schema ? inSchema(propertyOf(schema, "params"), args[0]?.span ?? span) : []),
    ...(type ? inGeneric({ type, scope, from: packageOf(self) }, scope.file.span(type)) : []),
    ...(handler ? inSignature(handler) : []),
  ];
  return declared.filter(({ name }, index) => declared.findIndex((other) => other.name === name) === index);
}

function inSchema(schema: Value, fallback: Span): DeclaredParameter[] {
  if (isSchemaOfLibrary(schema)) return inBuiltSchema(schema, fallback);
  const properties = schema.kind === "object" ? propertyOf(schema, "properties") : undefined;
  if (properties?.kind !== "object") return [];
  const required = itemsOf(propertyOf(schema, "required")).map((item) => !item.uncertain && stringOf(item.value));
  return [...properties.properties.keys()].map((name) => {
    const key = properties.keys?.get(name);
    const property = propertyOf(properties, name);
    const hasDefault = property.kind === "object" && !isNullish(propertyOf(property, "default"));
    const span = key?.file === fallback.file ? key : fallback;
    return { name, span, required: required.includes(name) && !hasDefault, by: "schema" };
  });
}

/** One of TypeBox, zod or the like. */
function inBuiltSchema(schema: Value, fallback: Span): DeclaredParameter[] {
  const fields = isCall(schema) ? argumentOf(schema, 0) : undefined;
  return [...(schemaOfValue(schema).properties ?? [])].map(([name, { optional, keywords }]) => {
    const key = fields?.kind === "object" ? fields.keys?.get(name) : undefined;
    const span = key?.file === fallback.file ? key : fallback;
    return { name, span, required: !optional && keywords?.default === undefined, by: "schema" };
  });
}

/** The type of the handler's first parameter, or of the variable that holds the handler. */
function inSignature({ frame: { node, file, fn } }: Code): DeclaredParameter[] {
  let type = parametersOf(node)[0]?.type;
  if (!type && file.isTypeScript && file.program) {
    walk(file.program, (outer) => {
      if (outer.type === "VariableDeclarator" && outer.init === node) type = outer.id.typeAnnotation?.typeAnnotation;
      if (outer.type === "PropertyDefinition" && outer.value === node) type = outer.typeAnnotation?.typeAnnotation;
      return outer !== node && outer.start <= node.start && node.end <= outer.end;
    });
  }
  const generic = type && argumentOfGeneric(type, fn.scope);
  return type && generic ? inGeneric(generic, file.span(type)) : [];
}

function argumentOfGeneric(type: TSType, scope: Scope, depth = 0): Generic | undefined {
  if (type.type !== "TSTypeReference" || depth > MAX_ALIASES) return undefined;
  const named = typeNamed(type.typeName, scope);
  if (named.kind === "type") {
    const [alias] = named.nodes;
    const isPlainAlias = alias?.type === "TSTypeAliasDeclaration" && !alias.typeParameters;
    return isPlainAlias ? argumentOfGeneric(alias.typeAnnotation, named.scope, depth + 1) : undefined;
  }
  const origin = originOf(named);
  const first = type.typeArguments?.params[0];
  const takes = origin && GENERICS.test(`${origin.package} ${origin.name}`);
  return first && takes ? { type: first, scope, from: origin.package } : undefined;
}

/** Fastify's generics hold the parameters in a `Params` member, and Express's are the parameters. */
function inGeneric({ type, scope, from }: Generic, annotation: Span): DeclaredParameter[] {
  const members = propertiesOf(shapeOf(type, scope));
  const inner = members.find(({ name }) => name === "Params");
  const parameters = from?.startsWith("express") ? members : inner ? propertiesOf(inner.shape) : [];
  return parameters.map((property) => ({
    name: property.name,
    required: isRequired(property),
    span: contains(annotation, property.span) ? property.span : annotation,
    by: "type",
  }));
}
