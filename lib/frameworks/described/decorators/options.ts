import type { ArgumentOption, ResultStatus } from "../../../model/parameters/facts.js";
import { statusOf } from "../../../model/status.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Span } from "../../../source/files/source-file.js";
import { isNullish, stringOf } from "../../../source/values/questions.js";
import type { Value } from "../../../source/values/value.js";
import { placeIn, type Use } from "./uses.js";

/** The arguments that the options of a decorator speak of. Options that are shared may name those of any method. */
export function argumentOptionsOf(options: Value, use: Use): ArgumentOption[] {
  if (options.kind !== "object" || placeIn(use, options.span) === use.span) return [];
  const body = stringOf(propertyOf(options, "body"));
  const keyed = ["map", "config", "converters"].flatMap((option) =>
    keysOf(propertyOf(options, option), use).map(([argument, span]) => ({ option, argument, span })),
  );
  if (body === undefined) return keyed;
  return [{ option: "body", argument: body, span: placeIn(use, options.valueSpans?.get("body")) }, ...keyed];
}

export function resultStatusesOf(options: Value, use: Use): ResultStatus[] {
  const statuses = propertyOf(options, "status");
  return keysOf(statuses, use).map(([type, span]) => ({ type, span, status: statusOf(propertyOf(statuses, type)) }));
}

/** The keys of an object that are written within a decorator. */
function keysOf(value: Value, use: Use): [string, Span][] {
  return value.kind === "object" ? [...(value.keys ?? [])].filter(([, span]) => placeIn(use, span) === span) : [];
}

/** The status that options give to every result, if there is one and it can be read. */
export function statusIn(options: Value): number | undefined {
  const code = propertyOf(options, "statusCode");
  return isNullish(code) ? 200 : statusOf(code);
}
