import type { InstalledDecorator } from "../../source/decorators.js";
import type { Property } from "../shapes/index.js";
import { constantOf } from "../shapes/values.js";
import { argumentGiven, certainValidatorsOf, hasOption } from "./validators.js";
import type { ValueType } from "./value-types.js";

const VALIDATORS: Partial<Record<ValueType, string>> = {
  string: `IsString Length MinLength MaxLength Matches Contains NotContains IsEmail IsUrl IsUUID IsDateString IsISO8601
    IsNumberString IsBooleanString IsAlpha IsAlphanumeric IsAscii IsBase64 IsJSON IsJWT IsMongoId IsHexColor IsIP IsFQDN
    IsHexadecimal IsLowercase IsUppercase IsPhoneNumber IsMobilePhone IsCreditCard IsCurrency IsDecimal IsIBAN IsLocale
    IsISO31661Alpha2 IsISO31661Alpha3 IsISO4217CurrencyCode IsMilitaryTime IsSemVer IsStrongPassword IsPort IsRFC3339`,
  number: "IsInt IsNumber Min Max IsPositive IsNegative IsDivisibleBy",
  boolean: "IsBoolean",
  date: "IsDate MinDate MaxDate",
  array: "IsArray ArrayNotEmpty ArrayMinSize ArrayMaxSize ArrayContains ArrayNotContains ArrayUnique",
  object: "IsObject IsNotEmptyObject",
};

const TYPE_BY_VALIDATOR = new Map(
  Object.entries(VALIDATORS).flatMap(([type, names]) => names.split(/\s+/).map((name) => [name, type as ValueType])),
);

/** The only type of value that a validator passes. */
export interface Demand {
  readonly validator: InstalledDecorator;
  readonly type: ValueType;
  /** It is asked of each item, where the value is an array. */
  readonly each: boolean;
}

/** In the order in which they are written. */
export function demandsOn(property: Property): Demand[] {
  return certainValidatorsOf(property)
    .toReversed()
    .flatMap((validator) => {
      const type = TYPE_BY_VALIDATOR.get(validator.origin.name) ?? typeOfChoices(validator);
      const each = hasOption(validator, "each");
      return type && each !== undefined ? [{ validator, type, each }] : [];
    });
}

/** The values that `@IsEnum` or `@IsIn` passes, if they can be read. */
export function choicesOf(validator: InstalledDecorator): unknown[] | undefined {
  if (validator.origin.name !== "IsEnum" && validator.origin.name !== "IsIn") return undefined;
  const choices = constantOf(argumentGiven(validator));
  return choices && typeof choices === "object" ? Object.values(choices) : undefined;
}

function typeOfChoices(validator: InstalledDecorator): ValueType | undefined {
  const [type, another] = new Set(choicesOf(validator)?.map((choice) => typeof choice));
  return !another && (type === "string" || type === "number") ? type : undefined;
}
