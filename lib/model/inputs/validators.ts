import type { AppliedDecorator, InstalledDecorator } from "../../source/decorators.js";
import { Frame } from "../../source/evaluate/frame.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { memoised } from "../../source/memoised.js";
import { truthOf } from "../../source/values/questions.js";
import { type ClassValue, force, UNDEFINED, unknown, type Value } from "../../source/values/value.js";
import { appliedToClass } from "../shapes/class-helpers.js";
import { alternativesOf, membersOf, type Property, type Shape } from "../shapes/index.js";

/** What the decorators of class-validator and class-transformer on a property come to, with those it inherits. */
export interface Decoration {
  /** Those of class-validator's own. */
  readonly validators: readonly InstalledDecorator[];
  /** It has a validator of the project's. */
  readonly hasCustom: boolean;
  /** It has a decorator that cannot be read, which may validate, transform or excuse it. */
  readonly hasUnknown: boolean;
  /** Its validators are skipped when it is missing, or on some other condition. */
  readonly isConditional: boolean;
  readonly type: InstalledDecorator | undefined;
  readonly transforms: boolean;
  readonly exclude: InstalledDecorator | undefined;
  readonly expose: InstalledDecorator | undefined;
}

const VALIDATOR = /^(?:@nestjs\/)?class-validator$/;
const TRANSFORMER = /^(?:@nestjs\/)?class-transformer$/;
/** Their decorators document a property or map it to a database. */
const BYSTANDER =
  /^(?:@nestjs\/(?:swagger|graphql|mongoose|common)|typeorm|@mikro-orm\/[\w-]+|sequelize-typescript|@typegoose\/typegoose|type-graphql|class-validator-jsonschema|@automapper\/classes|tsoa|@tsoa\/runtime)$/;

/** These say when or how to validate, and check nothing by themselves. */
const MODIFIERS = new Set(["IsOptional", "ValidateIf", "Allow", "ValidateNested", "ValidatePromise"]);
const CUSTOM = new Set(["Validate", "ValidateBy", "registerDecorator"]);
const ACCEPT_UNDEFINED = new Set(["IsEmpty", "NotEquals", "IsNotIn", "Equals", "IsIn"]);

export const decorationOf = memoised(({ decorators, overrides, copied }: Property): Decoration => {
  const base = overrides && decorationOf(overrides);
  const own = decorators.filter((one) => isFrom(VALIDATOR, one));
  const transformers = decorators.filter((one) => isFrom(TRANSFORMER, one));
  const transformer = (name: string): InstalledDecorator | undefined =>
    transformers.findLast(({ origin }) => origin.name === name);
  const isOwnCustom = own.some(({ origin }) => CUSTOM.has(origin.name));
  // One check of a subclass's own takes the place of all those that it would inherit.
  const inheritsChecks = !own.some(isCheck);
  const inherited = base?.validators.filter((one) => inheritsChecks || !isCheck(one)) ?? [];
  const validators = [...inherited, ...own];
  return {
    validators,
    hasCustom: isOwnCustom || (inheritsChecks && Boolean(base?.hasCustom)),
    hasUnknown: Boolean(base?.hasUnknown) || decorators.some(isUnknown),
    isConditional:
      copied === "partial" ||
      Boolean(base?.isConditional) ||
      own.some(({ origin }) => origin.name === "IsOptional" || origin.name === "ValidateIf"),
    type: transformer("Type") ?? base?.type,
    transforms: Boolean(transformer("Transform") ?? base?.transforms),
    exclude: transformer("Exclude") ?? base?.exclude,
    expose: transformer("Expose") ?? base?.expose,
  };
});

function isFrom(library: RegExp, applied: AppliedDecorator): applied is InstalledDecorator {
  return applied.kind === "installed" && applied.called && library.test(applied.origin.package);
}

export function isTransformer(applied: AppliedDecorator, name: string): applied is InstalledDecorator {
  return isFrom(TRANSFORMER, applied) && applied.origin.name === name;
}

function isUnknown(applied: AppliedDecorator): boolean {
  return applied.uncertain || ![VALIDATOR, TRANSFORMER, BYSTANDER].some((library) => isFrom(library, applied));
}

function isCheck({ origin }: InstalledDecorator): boolean {
  return !MODIFIERS.has(origin.name) && origin.name !== "IsDefined";
}

export function validatorNamed(property: Property, name: string): InstalledDecorator | undefined {
  return decorationOf(property).validators.find(({ origin }) => origin.name === name);
}

export function argumentGiven(decorator: InstalledDecorator, index = 0): Value {
  return force(decorator.args[index]?.value ?? UNDEFINED);
}

/** Whether an option such as `each` is set. The options are a validator's last argument. */
export function hasOption({ args }: InstalledDecorator, option: string): boolean | undefined {
  const last = force(args.at(-1)?.value ?? UNDEFINED);
  if (last.kind === "object") return truthOf(propertyOf(last, option));
  return last.kind === "unknown" || last.kind === "either" ? undefined : false;
}

/** The class that `@Type(() => X)` names. */
export function targetOf(type: InstalledDecorator): Value {
  const getter = argumentGiven(type);
  return getter.kind === "function" ? force(new Frame(getter).returned) : unknown();
}

/** The validators that run on every request, and whose demands are known. */
export function certainValidatorsOf(property: Property): InstalledDecorator[] {
  return decorationOf(property).validators.filter(
    (one) => !one.uncertain && !CUSTOM.has(one.origin.name) && hasOption(one, "groups") === false,
  );
}

/** The validator that certainly refuses a request which lacks the property, unless missing ones are skipped. */
export function refuserOfAbsence(property: Property): InstalledDecorator | undefined {
  const { isConditional, hasUnknown, transforms } = decorationOf(property);
  if (isConditional || hasUnknown || transforms || property.default || property.isGetter) return undefined;
  if (isSetByClass(property)) return undefined;
  return certainValidatorsOf(property).findLast(
    ({ origin }) => !MODIFIERS.has(origin.name) && !ACCEPT_UNDEFINED.has(origin.name),
  );
}

function isSetByClass({ owner, name }: Property): boolean {
  return owner?.scope.file.textOf(owner.node).includes(`this.${name} = `) ?? false;
}

export function refusesAbsence(property: Property): boolean {
  return refuserOfAbsence(property) !== undefined;
}

/** Whether a property has a validator that can refuse something. */
export function isChecked(property: Property): boolean {
  const { validators, hasCustom } = decorationOf(property);
  return hasCustom || validators.some(({ origin }) => !/^(?:IsOptional|ValidateIf|Allow)$/.test(origin.name));
}

/** Whether a class has a decorator that may add validators to its properties. */
export function hasUnknownDecorator(owner: ClassValue): boolean {
  return appliedToClass(owner).some(isUnknown);
}

/** The name of a class with validators that a shape holds: itself, its items, or the class that it is made of. */
export function checkedClassIn(shape: Shape, depth = 0): string | undefined {
  if (depth > 3) return undefined;
  const names = alternativesOf(shape).map((option) => {
    if (option.kind === "array") return checkedClassIn(option.items, depth + 1);
    const { properties, additional } = membersOf(option);
    const checked = properties.findLast(isChecked);
    if (checked) return option.kind === "object" && option.class ? option.name : checked.owner?.name;
    return additional && checkedClassIn(additional, depth + 1);
  });
  return names.find(Boolean);
}
