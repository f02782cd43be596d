import { baseArgumentsOf, type ErrorType } from "../../flow/errors/types.js";
import { type Failures, HttpErrors, NO_FAILURES, type Treatment } from "../../model/code/failures.js";
import { statusNamed, statusOf } from "../../model/status.js";
import type { Origin } from "../../source/values/terms.js";
import { force, type Value } from "../../source/values/value.js";
import { httpErrorsAncestors, treatByProperty } from "../installed-errors.js";

/** The errors of a framework that gives a status to these classes and packages. Without them nothing is known. */
export function describedErrors(names: readonly string[] | undefined): HttpErrors {
  if (!names) return new HttpErrors(httpErrorsAncestors, () => ({}));
  const isListed = ({ package: from, name }: Origin): boolean => names.includes(from) || names.includes(name);
  return new HttpErrors(
    (origin) => httpErrorsAncestors(origin) ?? (isListed(origin) ? [":Error"] : undefined),
    (value, type) => {
      const isHttp =
        classNamesOf(type).some((name) => names.includes(name)) || (type.installed && isListed(type.installed));
      if (isHttp) return { isHttp, status: statusOfError(value, type) };
      // Many frameworks also read a status from these, whatever the class.
      return treatByProperty(value, type, ["status", "statusCode", "httpCode"]).isHttp === false
        ? { isHttp: false }
        : {};
    },
  );
}

function classNamesOf({ ancestry }: ErrorType): string[] {
  return ancestry.map((one) => (typeof one === "string" ? one.slice(one.lastIndexOf(":") + 1) : (one.name ?? "")));
}

/** The status that an installed error class is named after, or that is given to it. */
export function statusOfError(value: Value, { installed }: ErrorType): number | undefined {
  if (!installed?.package) return undefined;
  const given = baseArgumentsOf(value)?.map((item) => statusOf(force(item.value)));
  return statusNamed(installed.name) ?? given?.find((status) => status !== undefined && status >= 400 && status < 600);
}

/** For a framework that gives no error a status of its own, unless perhaps to those that it exports. */
export function treatAsUnhandled(_: Value, { complete, installed }: ErrorType): Treatment {
  return complete || installed?.package === "" ? { isHttp: false } : {};
}

/** For a framework of which it is not known what it does about any failure. */
export class UnjudgedErrors extends HttpErrors {
  constructor() {
    super(httpErrorsAncestors, () => ({}));
  }

  override failuresOf(): Failures {
    return NO_FAILURES;
  }
}
