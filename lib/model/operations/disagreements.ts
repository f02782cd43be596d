import { lineageOf } from "../../source/evaluate/classes.js";
import { propertiesOf } from "../schemas/members.js";
import type { Schema } from "../schemas/schema.js";
import { alternativesOf, labelOf, present, type Shape } from "../shapes/index.js";

/** The JSON types that each kind of shape may be documented as. A kind that is not here may be anything. */
const JSON_TYPES: Partial<Record<Shape["kind"], readonly string[]>> = {
  string: ["string"],
  number: ["number"],
  boolean: ["boolean"],
  date: ["string"],
  array: ["array"],
  tuple: ["array"],
  object: ["object"],
};

function jsonTypesOf(shape: Shape): readonly string[] | undefined {
  if (shape.kind === "literal") return [typeof shape.value];
  if (shape.kind === "enum") return [...shape.members.values()].map((value) => typeof value);
  // `{}` is any value at all, and a class with `toJSON` may be sent as anything.
  if (shape.kind === "object" && (!shape.complete || choosesItsJson(shape))) return undefined;
  if (shape.kind === "object" && !shape.class && shape.properties.length === 0) return undefined;
  return JSON_TYPES[shape.kind];
}

function choosesItsJson(shape: Shape): boolean {
  const classes = shape.kind === "object" && shape.class ? lineageOf(shape.class).classes : [];
  return classes.some(({ node, scope }) => /\btoJSON\b/.test(scope.file.textOf(node)));
}

function statedTypesOf({ shape, keywords }: Schema): readonly string[] | undefined {
  if (shape) return jsonTypesOf(shape);
  // `Object` is the usual way of saying nothing.
  if (typeof keywords?.type !== "string" || keywords.type === "object") return undefined;
  return [keywords.type === "integer" ? "number" : keywords.type];
}

/** Whether no value of a declared type fits what is documented for it. */
export function disagrees(documented: Schema, declared: Shape): boolean {
  const options = alternativesOf(present(declared));
  return options.every((option) => differs(documented, option));
}

function differs(documented: Schema, declared: Shape): boolean {
  const [stated, actual] = [statedTypesOf(documented), jsonTypesOf(declared)];
  if (!stated || !actual) return false;
  if (!actual.some((type) => stated.includes(type))) return !isDateInDisguise(documented, declared);
  if (declared.kind === "array") return documented.items !== undefined && disagrees(documented.items, declared.items);
  const choices = documented.keywords?.enum;
  if (Array.isArray(choices) && (declared.kind === "enum" || declared.kind === "literal")) {
    const values = declared.kind === "enum" ? [...declared.members.values()] : [declared.value];
    return !values.some((value) => choices.includes(value));
  }
  return documented.shape?.kind === "object" && declared.kind === "object" && isOtherModel(documented.shape, declared);
}

/** A date travels as text or as a number, and is often declared as the one and documented as the other. */
function isDateInDisguise(documented: Schema, declared: Shape): boolean {
  return declared.kind === "date" && statedTypesOf(documented)?.includes("number") === true;
}

/** Whether a documented model promises a property that the declared one lacks, or has none in common with it. */
function isOtherModel(documented: Shape & { kind: "object" }, declared: Shape & { kind: "object" }): boolean {
  if (documented === declared || declared.additional) return false;
  const [stated = [], actual = []] = [documented, declared].map((shape) =>
    shape.class ? lineageOf(shape.class).classes : [],
  );
  if (stated[0] && actual[0] && (actual.includes(stated[0]) || stated.includes(actual[0]))) return false;
  const promised = [...(propertiesOf({ shape: documented })?.properties ?? [])];
  const names = new Set([
    ...declared.properties.map(({ name }) => name),
    ...(propertiesOf({ shape: declared })?.properties?.keys() ?? []),
  ]);
  if (promised.some(([name, { optional }]) => !optional && !names.has(name))) return true;
  return declared.class !== undefined && !promised.some(([name]) => names.has(name));
}

/** A documented type in TypeScript's notation. */
export function labelOfSchema({ shape, keywords, items }: Schema): string {
  if (shape) return labelOf(shape);
  if (items) return keywords?.enum ? "array" : `${labelOfSchema(items).replace(/^.* \| .*$/, "($&)")}[]`;
  const choices = keywords?.enum;
  return Array.isArray(choices) ? choices.map((choice) => JSON.stringify(choice)).join(" | ") : String(keywords?.type);
}
