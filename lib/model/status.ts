import { numberOf } from "../source/values/questions.js";
import { originOf } from "../source/values/terms.js";
import type { Value } from "../source/values/value.js";

// Written out, since loading `node:http` for its list costs more than the rest of a small lint.
const NAMES: Readonly<Record<number, string>> = {
  100: "CONTINUE SWITCHING_PROTOCOLS PROCESSING EARLY_HINTS",
  200: "OK CREATED ACCEPTED NON_AUTHORITATIVE_INFORMATION NO_CONTENT RESET_CONTENT PARTIAL_CONTENT MULTI_STATUS",
  300: "AMBIGUOUS|MULTIPLE_CHOICES MOVED_PERMANENTLY FOUND|MOVED_TEMPORARILY SEE_OTHER NOT_MODIFIED USE_PROXY",
  307: "TEMPORARY_REDIRECT PERMANENT_REDIRECT",
  400: "BAD_REQUEST UNAUTHORIZED PAYMENT_REQUIRED FORBIDDEN NOT_FOUND METHOD_NOT_ALLOWED NOT_ACCEPTABLE",
  407: "PROXY_AUTHENTICATION_REQUIRED REQUEST_TIMEOUT CONFLICT GONE LENGTH_REQUIRED PRECONDITION_FAILED",
  413: "PAYLOAD_TOO_LARGE|REQUEST_TOO_LONG|REQUEST_ENTITY_TOO_LARGE URI_TOO_LONG UNSUPPORTED_MEDIA_TYPE",
  416: "REQUESTED_RANGE_NOT_SATISFIABLE|RANGE_NOT_SATISFIABLE EXPECTATION_FAILED I_AM_A_TEAPOT|IM_A_TEAPOT",
  421: "MISDIRECTED|MISDIRECTED_REQUEST UNPROCESSABLE_ENTITY LOCKED FAILED_DEPENDENCY TOO_EARLY UPGRADE_REQUIRED",
  428: "PRECONDITION_REQUIRED TOO_MANY_REQUESTS",
  451: "UNAVAILABLE_FOR_LEGAL_REASONS",
  500: "INTERNAL_SERVER_ERROR|INTERNAL_SERVER NOT_IMPLEMENTED BAD_GATEWAY SERVICE_UNAVAILABLE GATEWAY_TIMEOUT",
  505: "HTTP_VERSION_NOT_SUPPORTED",
  507: "INSUFFICIENT_STORAGE LOOP_DETECTED",
};

const CODES = new Map(
  Object.entries(NAMES).flatMap(([first, run]) =>
    run
      .split(" ")
      .flatMap((names, index) =>
        names.split("|").map((name) => [name.replaceAll("_", ""), Number(first) + index] as const),
      ),
  ),
);

/** The status that a name stands for: `NOT_FOUND`, `NotFound`, `NotFoundException`, `notFound`. */
export function statusNamed(name: string): number | undefined {
  return CODES.get(
    name
      .replace(/(?:Exception|Error)$/, "")
      .replaceAll("_", "")
      .toUpperCase(),
  );
}

/** A status written as a number, or as a constant of an installed package, such as `HttpStatus.NOT_FOUND`. */
export function statusOf(value: Value | undefined): number | undefined {
  const origin = originOf(value);
  const name = origin?.package ? origin.name.split(".").at(-1) : undefined;
  return numberOf(value) ?? (name && name === name.toUpperCase() ? statusNamed(name) : undefined);
}
