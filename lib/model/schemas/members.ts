import type { InstalledDecorator } from "../../source/decorators.js";
import { lineageOf } from "../../source/evaluate/classes.js";
import type { Value } from "../../source/values/value.js";
import { argumentGiven, decorationOf, hasOption, isTransformer, refusesAbsence } from "../inputs/validators.js";
import { appliedToClass } from "../shapes/class-helpers.js";
import { type ObjectShape, present, type Property, type Shape } from "../shapes/index.js";
import { flagIn, textIn } from "./constants.js";
import { constraintsOf, keywordsOfDoc } from "./constraints.js";
import { allows, ofType, type Schema, unreadable, withKeywords } from "./schema.js";
import { overridden, schemaOfValue } from "./values.js";

/** What `@ApiProperty` and its like say of a property. */
export interface PropertyAnnotation {
  readonly decorator: InstalledDecorator;
  readonly options: Value;
  readonly schema: Schema;
  /** Absent unless it says so. */
  readonly required: boolean | undefined;
}

function documenting({ decorators, overrides }: Property, names: RegExp): InstalledDecorator | undefined {
  const own = decorators.findLast(
    (one): one is InstalledDecorator =>
      one.kind === "installed" && /^(?:@nestjs\/swagger|)$/.test(one.origin.package) && names.test(one.origin.name),
  );
  return own ?? (overrides && documenting(overrides, names));
}

export function annotationOf(property: Property): PropertyAnnotation | undefined {
  const decorator = documenting(property, /^Api(?:Property|PropertyOptional|ResponseProperty)$/);
  if (!decorator) return undefined;
  const { name } = decorator.origin;
  const options = argumentGiven(decorator);
  const schema = options.kind === "object" ? schemaOfValue(options) : {};
  return {
    decorator,
    options,
    schema: name === "ApiResponseProperty" ? withKeywords(schema, { readOnly: true }) : schema,
    required: flagIn(options, "required") ?? (name === "ApiPropertyOptional" ? false : undefined),
  };
}

/** The name of a model in a document: its own, or the one that `@ApiSchema` gives its class. */
export function publishedNameOf(shape: Shape): string | undefined {
  const applied = "class" in shape && shape.class ? appliedToClass(shape.class) : [];
  const naming = applied.find((one) => one.kind === "installed" && one.origin.name === "ApiSchema");
  const stated = naming?.kind === "installed" ? textIn(argumentGiven(naming), "name") : undefined;
  return stated === undefined ? shape.name : shape.name?.replace(/^[^<]*/, () => stated);
}

/** An object as it is sent or taken in: without what it hides, and under the names that it exposes. */
export function schemaOfMembers(shape: ObjectShape): Schema {
  const excludesAll = (shape.class ? lineageOf(shape.class).classes : []).some((owner) =>
    appliedToClass(owner).some((one) => isTransformer(one, "Exclude")),
  );
  const shown = shape.properties.filter((property) => isShown(property, excludesAll));
  const rest = shape.complete ? undefined : unreadable("it inherits from a type that cannot be read", shape.span);
  return {
    ...ofType("object"),
    properties: new Map(shown.map((property) => [nameOf(property), schemaOfProperty(property)])),
    additional: shape.additional ? { shape: shape.additional } : rest,
  };
}

function isShown(property: Property, excludesAll: boolean): boolean {
  const { exclude, expose } = decorationOf(property);
  if (documenting(property, /^ApiHideProperty$/) || property.doc?.tags.some(({ name }) => name === "ignore"))
    return false;
  if (exclude) return hasOption(exclude, "toPlainOnly") === true || hasOption(exclude, "toClassOnly") === true;
  if (property.shape.kind === "never" || property.shape.kind === "undefined") return false;
  return expose !== undefined || !(excludesAll || property.isGetter);
}

function nameOf(property: Property): string {
  const { expose } = decorationOf(property);
  const stated = annotationOf(property)?.options;
  return (stated && textIn(stated, "name")) ?? (expose && textIn(argumentGiven(expose), "name")) ?? property.name;
}

function schemaOfProperty(property: Property): Schema {
  const { shape, span, doc, isGetter } = property;
  const { exclude, expose, isConditional } = decorationOf(property);
  const { keywords, itemKeywords } = constraintsOf(property);
  const inferred = withKeywords(
    { shape, span, itemKeywords, immutable: property.readonly, nullable: allows(shape, "null") },
    {
      default: property.default?.value,
      ...keywordsOfDoc(doc),
      ...keywords,
      ...((isGetter || (exclude && hasOption(exclude, "toClassOnly"))) && { readOnly: true }),
      ...(exclude && hasOption(exclude, "toPlainOnly") && { writeOnly: true }),
    },
  );
  const annotation = annotationOf(property);
  const schema = annotation ? overridden(inferred, annotation.schema) : inferred;
  const mayLack = property.optional || isConditional || property.default !== undefined || allows(shape, "undefined");
  const isForSome = expose !== undefined && hasOption(expose, "groups") !== false;
  const stated = property.copied === "partial" ? false : annotation?.required;
  const required = stated ?? (!isForSome && (!mayLack || (property.owner !== undefined && isDemanded(property))));
  return { ...schema, optional: !required };
}

/** A `?` that the property's own declaration has is overruled by its validators. One from `Partial<T>` is not. */
function isDemanded(property: Property): boolean {
  return property.span.file.text[property.span.end] === "?" && refusesAbsence(property);
}

/** The properties of an object, for parameters that are bound all together. Absent if it is no object. */
export function propertiesOf(schema: Schema): Pick<Schema, "properties" | "additional"> | undefined {
  if (schema.properties) return schema;
  const shape: Shape | undefined = schema.shape && present(schema.shape);
  if (shape?.kind === "object") return schemaOfMembers(shape);
  if (shape?.kind === "schema") return propertiesOf({ ...schemaOfValue(shape.schema), shape: undefined });
  const parts = (shape?.kind === "intersection" ? shape.parts.map((part) => ({ shape: part })) : schema.allOf)?.map(
    propertiesOf,
  );
  if (!parts?.every((part) => part !== undefined)) return undefined;
  const properties = new Map(parts.flatMap((part) => [...(part.properties ?? [])]));
  return { properties, additional: parts.find(({ additional }) => additional)?.additional };
}
