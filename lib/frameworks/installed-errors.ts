import { baseArgumentsOf, type ErrorType } from "../flow/errors/types.js";
import type { Treatment } from "../model/code/failures.js";
import { statusNamed, statusOf } from "../model/status.js";
import { lineageOf } from "../source/evaluate/classes.js";
import { propertyOf } from "../source/evaluate/members.js";
import { isNullish } from "../source/values/questions.js";
import type { Origin } from "../source/values/terms.js";
import { force, UNDEFINED, type Value } from "../source/values/value.js";

/** The ancestors of the errors that the `http-errors` package makes. */
export function httpErrorsAncestors(origin: Origin): string[] | undefined {
  return origin.package === "http-errors" ? ["http-errors:HttpError", ":Error"] : undefined;
}

export function treatHttpErrors(value: Value, { installed }: ErrorType): Treatment | undefined {
  if (installed?.package !== "http-errors") return undefined;
  return {
    isHttp: true,
    status: statusNamed(installed.name) ?? statusOf(force(baseArgumentsOf(value)?.[0]?.value ?? UNDEFINED)),
  };
}

/** For a framework that reads the status from one of these properties of whatever is thrown. */
export function treatByProperty(value: Value, type: ErrorType, keys: readonly string[]): Treatment {
  if (!type.complete) return {};
  for (const key of keys) {
    if (!mayHave(value, key)) continue;
    const status = statusOf(propertyOf(value, key));
    return status !== undefined && status >= 400 ? { isHttp: true, status } : {};
  }
  return { isHttp: false };
}

function mayHave(value: Value, key: string): boolean {
  if (value.kind === "object") return !isNullish(propertyOf(value, key));
  const named = new RegExp(`\\b${key}\\b|Object\\.(?:assign|defineProperty)`);
  if (
    value.kind === "instance" &&
    lineageOf(value.class).classes.some(({ scope, node }) => named.test(scope.file.textOf(node.body)))
  )
    return true;
  // `const error = new Error(); error.status = 404; throw error;`
  const made = value.kind === "instance" ? value.span : value.kind === "term" ? value.call?.span : undefined;
  if (!made || /throw\s*$/.test(made.file.text.slice(Math.max(0, made.start - 20), made.start))) return false;
  return named.test(made.file.text.slice(Math.max(0, made.start - 20), made.end + 400));
}
