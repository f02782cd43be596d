import { isMethod, lineageOf } from "../../source/evaluate/classes.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { textOf } from "../../source/files/source-file.js";
import { memoised } from "../../source/memoised.js";
import { writtenKey } from "../../source/syntax.js";
import { itemsOf, stringOf } from "../../source/values/questions.js";
import type { ClassValue, Value } from "../../source/values/value.js";
import { argumentGiven, decorationOf, hasOption, isTransformer } from "../inputs/validators.js";
import { appliedToClass } from "../shapes/class-helpers.js";
import type { ObjectShape, Property } from "../shapes/index.js";

/** A property that class-transformer is told to keep out of what is sent. */
export interface HiddenField {
  readonly property: Property;
  /** The groups that may see it. Empty if it is excluded for all. */
  readonly groups: readonly string[];
  /** `plainToInstance` fills it all the same. */
  readonly isReadIn: boolean;
}

export const hiddenFieldsOf = memoised((model: ObjectShape): readonly HiddenField[] => {
  const excludesAll =
    model.class !== undefined && appliedToClass(model.class).some((one) => isTransformer(one, "Exclude"));
  return model.properties.flatMap((property) => hiddenFieldOf(property, excludesAll) ?? []);
});

function hiddenFieldOf(property: Property, excludesAll: boolean): HiddenField | undefined {
  const { exclude, expose, hasUnknown } = decorationOf(property);
  if (property.isGetter || hasUnknown) return undefined;
  if (exclude) {
    const isReadIn = hasOption(exclude, "toPlainOnly") === true;
    return hasOption(exclude, "toClassOnly") === false ? { property, groups: [], isReadIn } : undefined;
  }
  if (!expose) return excludesAll ? { property, groups: [], isReadIn: false } : undefined;
  const groups = groupsIn(argumentGiven(expose));
  return groups?.length ? { property, groups, isReadIn: false } : undefined;
}

/** The `groups` of class-transformer's options, if they can be read. */
export function groupsIn(options: Value): string[] | undefined {
  const groups = itemsOf(propertyOf(options, "groups")).map(({ value }) => stringOf(value));
  return groups.every((group) => group !== undefined) ? groups : undefined;
}

/** Whether a query that names no columns loads a field. */
export function isLoaded({ property }: HiddenField): boolean {
  const leftOut = /\bselect:\s*false|\b(?:hidden|lazy):\s*true|^@(?:One|Many)To(?:One|Many)\b/;
  return !property.decorators.some(({ span }) => leftOut.test(textOf(span)));
}

/** Whether a class may decide for itself what `JSON.stringify` makes of it. */
export function mayHaveToJson(owner: ClassValue): boolean {
  const { classes, foreignBase } = lineageOf(owner);
  const declares = ({ node }: ClassValue): boolean =>
    node.body.body.some(
      (member) =>
        (isMethod(member) || member.type === "PropertyDefinition") &&
        writtenKey(member.key, member.computed) === "toJSON",
    );
  const isKnownBase =
    !foreignBase ||
    (foreignBase.kind === "term" && foreignBase.name === "BaseEntity" && foreignBase.parent?.name === "typeorm");
  return !isKnownBase || classes.some(declares);
}
