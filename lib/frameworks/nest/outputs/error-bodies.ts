import { baseArgumentsOf } from "../../../flow/errors/types.js";
import type { ErrorValue } from "../../../model/code/failures.js";
import { listOf, objectOf, ofType, type Schema } from "../../../model/schemas/schema.js";
import { isNullish } from "../../../source/values/questions.js";
import { force, UNDEFINED, type Value } from "../../../source/values/value.js";
import { nestNameOf } from "../decorators.js";

const TEXT = ofType("string");

/** What Nest sends for an HTTP exception that is given a message, or nothing. */
export const EXCEPTION_BODY: Schema = {
  name: "HttpExceptionBody",
  ...objectOf([
    ["statusCode", ofType("integer")],
    ["message", { anyOf: [TEXT, listOf(TEXT)] }],
    ["error", { ...TEXT, optional: true }],
  ]),
};

/** Absent if the exception may have been given an object, which is then sent as it is. */
export function bodyOfException({ class: { type }, value }: ErrorValue): Schema | undefined {
  const args = type.installed && nestNameOf(type.installed) ? baseArgumentsOf(value) : undefined;
  return args && isMessage(force(args[0]?.value ?? UNDEFINED)) ? EXCEPTION_BODY : undefined;
}

function isMessage(value: Value): boolean {
  if (value.kind === "either") return value.options.every(isMessage);
  if (value.kind === "primitive") return isNullish(value) || typeof value.value === "string";
  // Of a text with holes, no more is known than where it is written.
  const span = value.kind === "unknown" ? value.span : undefined;
  return span !== undefined && /["'`]/.test(span.file.text.charAt(span.start));
}
