import { Frame } from "../../../source/evaluate/frame.js";
import { isFunction, returnedBy, unwrap } from "../../../source/syntax.js";
import { originOf } from "../../../source/values/terms.js";
import type { Value } from "../../../source/values/value.js";
import { arityOf, parameterNamesOf } from "../arguments.js";

/** The exports, as `specifier:name`, that make middleware and are none themselves. */
const INSTALLED_FACTORY = new RegExp(
  "^(?:(?:express|body-parser):(?:json|urlencoded|raw|text)|" +
    "(?:cors|compression|cookie-parser|koa-bodyparser|@koa/cors|koa-logger):|" +
    "hono/cors:cors|hono/logger:logger)$",
);

/** Whether a value makes middleware when it is called, and so cannot serve as middleware itself. */
export function isUncalledFactory(value: Value): boolean {
  const origin = originOf(value);
  if (origin) return INSTALLED_FACTORY.test(`${origin.specifier}:${origin.name}`);
  if (value.kind !== "function" || parameterNamesOf(value).some((name) => /^_?(?:next|res|done)$/.test(name ?? ""))) {
    return false;
  }
  const returned = returnedBy(value.node).map((node) => node && unwrap(node));
  const frame = new Frame(value);
  return (
    returned.length > 0 &&
    returned.every((node) => {
      const made = node && (isFunction(node) || node.type === "Identifier") ? frame.valueOf(node) : undefined;
      return made?.kind === "function" && arityOf(made) >= 2;
    })
  );
}
