import { Frame } from "../../source/evaluate/frame.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { isNullish, itemsOf, spanOf, stringOf, whyUnknown } from "../../source/values/questions.js";
import { argumentOf, isCall, originOf, stepsOf } from "../../source/values/terms.js";
import { force, type Lazy, type ObjectValue, type Term, type Value } from "../../source/values/value.js";
import { entryOf } from "../dialect.js";
import { simple } from "../shapes/build.js";
import { present, shapeOfClass } from "../shapes/index.js";
import { constantOf } from "../shapes/values.js";
import { type Read, schemaBuiltBy, schemaOfTypeBox } from "./builders.js";
import { choicesIn, flagIn, keywordsIn, stringsIn } from "./constants.js";
import { listOf, ofType, oneOfConstants, type Schema, unreadable, withKeywords } from "./schema.js";
import { schemaOfZod } from "./zod.js";

const JSON_TYPE = /^(?:string|number|integer|boolean|null|array|object)$/;
const CONSTRUCTORS: Readonly<Record<string, Schema>> = {
  String: { shape: simple("string") },
  Number: { shape: simple("number") },
  Boolean: { shape: simple("boolean") },
  BigInt: { shape: simple("bigint") },
  Date: { shape: simple("date") },
  Buffer: { shape: simple("binary") },
  Object: ofType("object"),
  Array: ofType("array"),
};
/** These hand a schema on, as a reference or in another notation. */
const WRAPS_SCHEMA = /^(?:getSchemaPath|resolver|zodToJsonSchema|toJSONSchema|toJsonSchema|zodToOpenAPI|createZodDto)$/;

/**
 * What a value says, where it stands for a type: a class, `[Class]`, `() => Class`, `String`, `"integer"`, an object
 * of JSON Schema, or a schema of zod, Valibot or TypeBox.
 */
export function schemaOfValue(lazy: Lazy, around: readonly Value[] = []): Schema {
  const value = force(lazy);
  if (around.includes(value)) return unreadable("it is defined in terms of itself", spanOf(value));
  const read: Read = (inner) => schemaOfValue(inner, [...around, value]);
  switch (value.kind) {
    case "class":
      return { shape: shapeOfClass(value) };
    case "function":
      return read(new Frame(value).returned);
    case "array":
      return listOf(value.items[0] ? read(value.items[0].value) : {});
    case "object":
      return value.isEnum ? oneOfConstants(choicesIn(value) ?? []) : schemaOfObject(value, read);
    case "term":
      return schemaOfTerm(value, read);
    case "primitive":
      if (value.value === "file") return { shape: simple("binary") };
      if (JSON_TYPE.test(String(value.value))) return ofType(String(value.value));
      return value.value === true ? {} : unreadable("it names no type that is known", value.span);
    default:
      return unreadable(whyUnknown(value), spanOf(value));
  }
}

export function isSchemaOfLibrary(value: Value): boolean {
  return isCall(value) && libraryOf(value) !== undefined;
}

function libraryOf(term: Term): "zod" | "valibot" | "typebox" | undefined {
  const [module, first] = stepsOf(term);
  const from = module?.step === "module" ? module.name : "";
  if (/^zod(?:\/|$)/.test(from) || first?.name === "z" || first?.name === "createZodDto") return "zod";
  if (from === "valibot") return "valibot";
  return from.includes("typebox") ? "typebox" : undefined;
}

function schemaOfTerm(term: Term, read: Read): Schema {
  const constructed = entryOf(CONSTRUCTORS, originOf(term)?.name ?? "");
  if (constructed) return constructed;
  if (isCall(term) && WRAPS_SCHEMA.test(term.parent.name)) return read(argumentOf(term, 0));
  // The class that `createZodDto` makes keeps its schema as a member.
  if (term.name === "schema" && term.parent?.parent?.name === "createZodDto") return read(term.parent);
  const library = libraryOf(term);
  if (library === "zod") return schemaOfZod(term, read);
  const from = stepsOf(term)[0]?.name;
  if (!library || !isCall(term)) return unreadable(`it comes from \`${from}\``, spanOf(term));
  const built = library === "valibot" ? schemaBuiltBy(term.parent.name, term, read) : schemaOfTypeBox(term, read);
  return built ?? unreadable(`\`${term.parent.name}\` of \`${from}\` is not known`, term.call.span);
}

/** JSON Schema, also with the liberties that annotations take: a class as `type`, `isArray`, an enum as `enum`. */
function schemaOfObject(object: ObjectValue, read: Read): Schema {
  const given = (key: string): Value | undefined => {
    const value = object.properties.has(key) ? propertyOf(object, key) : undefined;
    return value && !isNullish(value) ? value : undefined;
  };
  const list = (key: string): Schema[] | undefined =>
    given(key) && itemsOf(propertyOf(object, key)).map(({ value }) => read(value));
  const [type, reference, choices, items, additional] = ["type", "$ref", "enum", "items", "additionalProperties"].map(
    given,
  );
  const named = reference ?? type;
  const typed = named ? schemaOfType(named, read) : {};
  const chosen = choices ? withChoices(typed, choices) : typed;
  const parts: Schema = {
    properties: propertiesOf(object, read),
    items: items?.kind === "array" ? undefined : items && read(items),
    additional: additional && constantOf(additional) !== false ? read(additional) : undefined,
    anyOf: list("anyOf"),
    oneOf: list("oneOf"),
    allOf: list("allOf"),
  };
  const whole: Schema = { ...chosen, ...Object.fromEntries(Object.entries(parts).filter(([, part]) => part)) };
  const isWrapped = flagIn(object, "isArray") && whole.keywords?.type !== "array";
  const schema = withKeywords(isWrapped ? listOf(whole) : whole, keywordsIn(object));
  return flagIn(object, "nullable") ? { ...schema, nullable: true } : schema;
}

function schemaOfType(type: Value, read: Read): Schema {
  const names = type.kind === "array" && type.items.length > 1 ? stringsIn(type) : [];
  if (names.length > 0) return { keywords: { type: names.filter((name) => JSON_TYPE.test(name)) } };
  const isReference = stringOf(type)?.includes("#");
  return isReference ? unreadable("it refers to a schema by its id", spanOf(type)) : read(type);
}

function withChoices(typed: Schema, given: Value): Schema {
  const choices = choicesIn(given.kind === "function" ? new Frame(given).returned : given);
  if (!choices) return typed.shape || typed.keywords ? typed : unreadable("its values are computed", spanOf(given));
  if (typed.keywords?.type === "array") return listOf(oneOfConstants(choices));
  return withKeywords(oneOfConstants(choices), typed.keywords ?? {});
}

function propertiesOf(object: ObjectValue, read: Read): Map<string, Schema> | undefined {
  const properties = propertyOf(object, "properties");
  if (properties.kind !== "object") return undefined;
  const required = stringsIn(propertyOf(object, "required"));
  return new Map(
    [...properties.properties].map(([name, value]) => [name, { ...read(value), optional: !required.includes(name) }]),
  );
}

/** Whether a schema says what type a value has, rather than only adding to one. */
export function statesType({ shape, keywords, properties, anyOf, oneOf, allOf }: Schema): boolean {
  return Boolean(shape ?? keywords?.type ?? keywords?.enum ?? properties ?? anyOf ?? oneOf ?? allOf);
}

/** What is inferred, with what an annotation says put over it. */
export function overridden(inferred: Schema, stated: Schema): Schema {
  const isVague = stated.shape?.kind === "unknown" || (stated.items && !statesType(stated.items));
  const { type, ...constraints } = inferred.keywords ?? {};
  const nullable = stated.nullable ?? inferred.nullable;
  if (isVague || !statesType(stated)) return { ...withKeywords(inferred, { ...stated.keywords, type }), nullable };
  if (repeatsEnum(inferred, stated))
    return { ...withKeywords(inferred, { ...stated.keywords, type, enum: undefined }), nullable };
  const isInteger = type === "integer" && stated.shape?.kind === "number";
  const keywords = { ...constraints, ...(isInteger && { type }), ...stated.keywords };
  const { optional, immutable, itemKeywords, span } = inferred;
  return { optional, immutable, itemKeywords, span, ...stated, keywords, nullable };
}

/** Whether an annotation lists just the members of the declared enum, which then keeps its name. */
function repeatsEnum({ shape }: Schema, stated: Schema): boolean {
  const declared = shape && present(shape);
  if (declared?.kind === "array")
    return stated.items !== undefined && repeatsEnum({ shape: declared.items }, stated.items);
  return (
    declared?.kind === "enum" &&
    JSON.stringify([...declared.members.values()]) === JSON.stringify(stated.keywords?.enum)
  );
}
