import { textOf } from "../../source/files/source-file.js";
import type { Code } from "../code/code.js";
import type { Effect } from "../dialect.js";
import type { Route } from "../route.js";

const SKIPS_ROUTE = /\(\s*["'`]router?["'`]\s*\)/;

function goesOn(effect: Effect): boolean {
  if (effect.kind === "next") return !effect.withError;
  if (effect.kind !== "handoff" || effect.of !== "next") return false;
  // `.catch(next)` only ever gives it an error.
  return effect.ways ? effect.ways.some(({ effects }) => effects.some(goesOn)) : effect.method !== "catch";
}

function mayCallNext({ ways, extent }: Code): boolean {
  return ways.length > 0 ? ways.some(({ effects }) => effects.some(goesOn)) : /\bnext\b/i.test(textOf(extent));
}

/** Whether a route may leave a request to the next one that matches, or `undefined` if its handler cannot be read. */
export function handsOn({ handler, filters }: Route): boolean | undefined {
  if (filters.some(({ code }) => code && SKIPS_ROUTE.test(textOf(code.extent)))) return true;
  return handler && mayCallNext(handler);
}
