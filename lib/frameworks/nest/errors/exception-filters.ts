import type { ErrorClass, HttpErrors } from "../../../model/code/failures.js";
import type { ExceptionFilter } from "../../../model/filter.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { flatten } from "../../../source/values/questions.js";
import { makerOf, originOf } from "../../../source/values/terms.js";
import type { ClassValue, Value } from "../../../source/values/value.js";
import { classDecoratorsOf, isOpaque, named, nestNameOf } from "../decorators.js";

type Reach = Pick<ExceptionFilter, "catches" | "delegates">;

/** Installed filters that catch everything, and leave the answer to Nest's own handler. */
const DELEGATING = new Set([
  "@nestjs/core:BaseExceptionFilter",
  "@sentry/nestjs:SentryGlobalFilter",
  "@sentry/nestjs:SentryGlobalGenericFilter",
]);

/** Installed filters, and the installed classes that each catches. */
const NARROW = new Map([
  ["nestjs-prisma:PrismaClientExceptionFilter", ["@prisma/client:Prisma.PrismaClientKnownRequestError"]],
  ["nestjs-i18n:I18nValidationExceptionFilter", ["nestjs-i18n:I18nValidationException"]],
]);

/** What an exception filter catches, and whether it gives that an answer of its own. */
export function reachOf(filter: Value, errors: HttpErrors): Reach {
  if (filter.kind === "instance") return { catches: caughtByClass(filter.class, errors) };
  return filter.kind === "object" ? { catches: "all" } : reachOfInstalled(filter, errors);
}

function reachOfInstalled(filter: Value, errors: HttpErrors): Reach {
  const origin = originOf(filter) ?? makerOf(filter);
  const name = origin && `${nestNameOf(origin) ? "@nestjs/core" : origin.package}:${origin.name}`;
  if (name && DELEGATING.has(name)) return { catches: "all", delegates: true };
  return { catches: NARROW.get(name ?? "")?.map((caught) => errors.installedClass(caught)) ?? "unknown" };
}

/** The nearest `@Catch` counts. A filter without one catches everything. */
function caughtByClass(owner: ClassValue, errors: HttpErrors): Reach["catches"] {
  const { classes, foreignBase } = lineageOf(owner);
  for (const applied of classes.map(classDecoratorsOf)) {
    const decorator = named(applied, "Catch").at(-1);
    if (decorator?.uncertain || (!decorator && applied.some(isOpaque))) return "unknown";
    if (!decorator) continue;
    const caught = flatten(decorator.args).map(({ value, uncertain }) =>
      uncertain ? undefined : errors.classOf(value),
    );
    if (caught.length === 0) return "all";
    return caught.every((one): one is ErrorClass => one !== undefined) ? caught : "unknown";
  }
  return foreignBase ? reachOfInstalled(foreignBase, errors).catches : "all";
}
