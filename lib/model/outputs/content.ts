import { constructorOf, lineageOf } from "../../source/evaluate/classes.js";
import type { Span } from "../../source/files/source-file.js";
import { parametersOf } from "../../source/syntax.js";
import type { ClassValue } from "../../source/values/value.js";
import { alternativesOf, awaited, type ObjectShape, type Shape, shapeOfClass } from "../shapes/index.js";
import { type HiddenField, hiddenFieldsOf, isLoaded } from "./hidden-fields.js";

/** What a value holds, as far as hidden fields go. A list of these is its alternatives, or the parts of a spread. */
export type Content =
  | ModelContent
  | { readonly kind: "list"; readonly items: readonly Content[] }
  | { readonly kind: "record"; readonly entries: ReadonlyMap<string, readonly Content[]>; readonly span?: Span }
  /** It comes from code that is not read, and may be believed to be of its declared type. */
  | { readonly kind: "foreign" };

export interface ModelContent {
  readonly kind: "model";
  readonly model: ObjectShape;
  /** The hidden fields that have a value. */
  readonly fields: readonly HiddenField[];
  /** Where it became a plain object, which has none of its class's decorators. */
  readonly plainAt?: Span;
}

export const FOREIGN: readonly Content[] = [{ kind: "foreign" }];

export function itemsIn(contents: readonly Content[]): Content[] {
  return contents.flatMap((content) =>
    content.kind === "list" ? content.items : content.kind === "foreign" ? content : [],
  );
}

export function modelsAmong(contents: readonly Content[]): ModelContent[] {
  return contents.flatMap((content) => {
    if (content.kind === "list") return modelsAmong(content.items);
    if (content.kind === "record") return modelsAmong([...content.entries.values()].flat());
    return content.kind === "model" ? content : [];
  });
}

/** The contents without the properties that a test picks out. With `deep`, also in what they hold. */
export function without(contents: readonly Content[], isGone: (name: string) => boolean, deep = false): Content[] {
  return contents.map((content) => {
    if (content.kind === "model")
      return { ...content, fields: content.fields.filter(({ property }) => !isGone(property.name)) };
    if (content.kind === "list") return deep ? { ...content, items: without(content.items, isGone, deep) } : content;
    if (content.kind === "foreign") return content;
    const kept = [...content.entries].filter(([name]) => !isGone(name));
    return {
      ...content,
      entries: new Map(kept.map(([name, held]) => [name, deep ? without(held, isGone, deep) : held])),
    };
  });
}

/** A shallow copy into a plain object. */
export function copied(contents: readonly Content[], at: Span): Content[] {
  return contents.flatMap((content): Content[] => {
    if (content.kind === "model") return [{ ...content, plainAt: content.plainAt ?? at }];
    return content.kind === "record" ? [content] : [];
  });
}

/** Whether some of the contents has a property of this name. */
export function hasKey(contents: readonly Content[], name: string): boolean {
  return contents.some((content) => {
    if (content.kind === "record") return content.entries.has(name);
    return content.kind === "model" && content.fields.some(({ property }) => property.name === name);
  });
}

/** A value of a type. It has the fields that the type requires; a `stored` one has those that a query loads. */
export function contentOfShape(shape: Shape, stored = false, depth = 0): Content[] {
  if (depth > 3) return [];
  return alternativesOf(awaited(shape)).flatMap((option): Content[] => {
    if (option.kind === "array") return [{ kind: "list", items: contentOfShape(option.items, stored, depth + 1) }];
    if (option.kind !== "object") return [];
    if (option.class) {
      const fields = hiddenFieldsOf(option).filter((field) => isLoaded(field) && (stored || !field.property.optional));
      return [{ kind: "model", model: option, fields }];
    }
    const entries = option.properties.map(
      ({ name, shape: held }) => [name, contentOfShape(held, stored, depth + 1)] as const,
    );
    return [{ kind: "record", entries: new Map(entries) }];
  });
}

/** What contents are, given that they are declared to be of a type. */
export function declaredAs(contents: readonly Content[], declared: Shape): Content[] {
  const options = alternativesOf(awaited(declared));
  return contents.flatMap((content): Content[] => {
    if (content.kind === "foreign") return contentOfShape(declared);
    const [only, another] = options.filter(({ kind }) => kind !== "null" && kind !== "undefined");
    if (another) return [content];
    if (content.kind === "list" && only?.kind === "array")
      return [{ kind: "list", items: declaredAs(content.items, only.items) }];
    if (content.kind !== "record" || !content.span || only?.kind !== "object" || !only.class) return [content];
    const fields = hiddenFieldsOf(only).filter(({ property }) => content.entries.has(property.name));
    return [content, { kind: "model", model: only, fields, plainAt: content.span }];
  });
}

/** A new instance. `isGiven` tells whether the object that it is made from has a property. */
export function constructed(owner: ClassValue, argumentCount: number, isGiven: (name: string) => boolean): Content[] {
  const model = shapeOfClass(owner);
  if (model.kind !== "object") return [];
  const constructors = lineageOf(owner).classes.flatMap((one) => constructorOf(one) ?? []);
  const text = constructors.map(({ node, scope }) => scope.file.textOf(node)).join("\n");
  const taken = constructors.slice(0, 1).flatMap(({ node }) => parametersOf(node).slice(0, argumentCount));
  const isSet = ({ property }: HiddenField): boolean => {
    const { name } = property;
    if (property.default || taken.some((one) => one.name === name && one.node.type === "TSParameterProperty"))
      return true;
    const [, source] = text.split(`this.${name} = `);
    if (source !== undefined) return isGiven(name) || taken.some((one) => source.startsWith(`${one.name};`));
    return /Object\.assign\(\s*this\b/.test(text) && !text.includes(name) && isGiven(name);
  };
  return [{ kind: "model", model, fields: hiddenFieldsOf(model).filter(isSet) }];
}

/** Instances after they are given the properties that a test picks out. */
export function assigned(contents: readonly Content[], isGiven: (name: string) => boolean): Content[] {
  return contents.map((content) => {
    if (content.kind !== "model") return content;
    const fields = hiddenFieldsOf(content.model).filter(
      (one) => content.fields.includes(one) || isGiven(one.property.name),
    );
    return { ...content, fields };
  });
}
