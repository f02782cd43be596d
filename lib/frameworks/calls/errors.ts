import type { Search } from "../../flow/errors/unread-calls.js";
import { HttpErrors } from "../../model/code/failures.js";
import { httpErrorsAncestors, treatByProperty, treatHttpErrors } from "../installed-errors.js";

/** The errors of a framework that takes its status from the `status` or `statusCode` of what is thrown. */
export function errorsWithStatus(search?: Search): HttpErrors {
  return new HttpErrors(
    httpErrorsAncestors,
    (value, type) => treatHttpErrors(value, type) ?? treatByProperty(value, type, ["status", "statusCode"]),
    undefined,
    search,
  );
}
