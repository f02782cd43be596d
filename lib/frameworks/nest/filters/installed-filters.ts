import type { Code } from "../../../model/code/code.js";
import { entryOf, meaningOf } from "../../../model/dialect.js";
import { makerOf } from "../../../source/values/terms.js";
import type { Value } from "../../../source/values/value.js";
import { packageOf, providedBy, providedByGuard } from "../../installed-middleware.js";

/** What installed guards and interceptors put on the request. None of them takes a handler's errors. */
const INSTALLED = new Map<string, readonly string[]>([
  ["@nestjs/passport", ["user", "authInfo"]],
  ["@nestjs/platform-express", ["file", "files", "body"]],
  ["nestjs-i18n", ["i18nLang", "i18nContext", "i18nService"]],
  ...[
    "@nestjs/cache-manager",
    "@nestjs/common",
    "@nestjs/throttler",
    "@ntegral/nestjs-sentry",
    "@sentry/nestjs",
    "nest-raven",
    "nestjs-cls",
    "nestjs-otel",
    "nestjs-pino",
    "nestjs-zod",
  ].map((name): [string, string[]] => [name, []]),
]);

/** What an installed filter puts on the request, or `undefined` if the filter is not known. */
export function providedByInstalled(installed: Value): readonly string[] | undefined {
  return providedByGuard(installed) ?? providedBy(installed) ?? INSTALLED.get(packageOf(installed) ?? "");
}

/** Whether an installed filter asks who the client is. */
export function authenticates(installed: Value): boolean {
  return packageOf(installed) === "@nestjs/passport" || providedByGuard(installed) !== undefined;
}

/** Whether code hands the request only to loggers and installed filters that put nothing on it. */
export function keepsRequest({ accesses, setting: { dialect } }: Code): boolean {
  return accesses.every(({ kind, term, to }) => {
    if (kind !== "passed" || !entryOf(dialect.reaches, meaningOf(term, dialect))?.includes("request")) return true;
    if (to === undefined || to === "returned") return false;
    return providedByInstalled(to)?.length === 0 || makerOf(to)?.name.startsWith("console.") === true;
  });
}
