import type { Decorator } from "oxc-parser";
import { type AppliedDecorator, applyDecorators } from "../../source/decorators.js";
import { propertyOf } from "../../source/evaluate/members.js";
import type { Scope } from "../../source/evaluate/scope.js";
import { itemsOf, stringOf } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf, type Origin, originOf, stepsOf } from "../../source/values/terms.js";
import { type ClassValue, force, type Value } from "../../source/values/value.js";
import { amended, type Members, merged, UNREADABLE_MEMBERS } from "./build.js";
import { membersOf } from "./questions.js";
import { shapeOfClass } from "./references.js";
import { changed, selected } from "./standard-types.js";

// The installed functions that make classes and decorators of others.

const MAPPED_TYPES = /^@nestjs\/(?:mapped-types|swagger|graphql)$|^$/;

function combinesDecorators({ name, package: from }: Origin): boolean {
  return name === "applyDecorators" && (from === "@nestjs/common" || from === "");
}

/** What one decorator of a property comes to. One that shows no effect is unknown. */
export function appliedToProperty(decorator: Decorator, name: string, scope: Scope): AppliedDecorator[] {
  const { calls } = scope.interpreter;
  const firstCall = calls.length;
  const applied = applyDecorators([decorator], scope, { name }, combinesDecorators);
  const written = { span: scope.file.span(decorator), uncertain: false };
  // A validator of the project's registers itself with the class, and is not applied to the property.
  for (const { parent, call } of calls.slice(firstCall)) {
    const origin = originOf(parent);
    if (origin?.name === "registerDecorator")
      applied.push({ ...written, kind: "installed", origin, args: call.args, called: true });
  }
  return applied.length > 0 ? applied : [{ ...written, kind: "unknown", reason: "its effect cannot be seen" }];
}

export function appliedToClass({ node, scope }: ClassValue): AppliedDecorator[] {
  return applyDecorators(node.decorators, scope, {}, combinesDecorators);
}

/** The members of a class, or of one that `PartialType`, `PickType`, `OmitType` or `IntersectionType` makes. */
export function membersOfBase(base: Value): Members {
  if (base.kind === "class") return membersOf(shapeOfClass(base));
  const maker = makerOf(base);
  if (!isCall(base) || !maker || !MAPPED_TYPES.test(maker.package)) return UNREADABLE_MEMBERS;
  const source = argumentOf(base, 0);
  switch (maker.name) {
    case "PartialType":
      return changed(membersOfBase(source), { optional: true, copied: "partial" });
    case "PickType":
    case "OmitType": {
      const keys = itemsOf(argumentOf(base, 1)).map((item) => (item.uncertain ? undefined : stringOf(item.value)));
      if (!keys.every((key) => key !== undefined)) return UNREADABLE_MEMBERS;
      return selected(copyOf(source), keys, maker.name === "PickType");
    }
    case "IntersectionType":
      return merged(base.call.args.map(({ value }) => copyOf(force(value))));
    default:
      return UNREADABLE_MEMBERS;
  }
}

function copyOf(source: Value): Members {
  const { properties, additional, complete } = membersOfBase(source);
  return { properties: properties.map((one) => amended(one, { copied: one.copied ?? "copy" })), additional, complete };
}

/** The schema that a class is made of, as by `createZodDto(schema)`. */
export function schemaOfClass(owner: ClassValue, foreignBase: Value | undefined): Value | undefined {
  if (foreignBase && isCall(foreignBase) && /^create\w+Dto$/.test(makerOf(foreignBase)?.name ?? ""))
    return argumentOf(foreignBase, 0);
  if (foreignBase) return undefined;
  return ["schema", "zodSchema"].map((key) => propertyOf(owner, key)).find(isSchema);
}

/** Whether a value is made by a schema library. */
function isSchema(value: Value): boolean {
  const from = value.kind === "term" ? stepsOf(value)[0] : undefined;
  return (
    from?.step === "module" && /^(?:zod|valibot|arktype|yup|joi|typebox|@sinclair\/typebox)(?:\/|$)/.test(from.name)
  );
}
