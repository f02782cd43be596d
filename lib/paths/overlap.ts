import { memoised } from "../source/memoised.js";
import { areDisjoint, includes, shortestString } from "./automata/compare.js";
import type { Program } from "./automata/program.js";
import { exampleUrl } from "./example-url.js";
import { matchPath } from "./match.js";
import { mayFit, type Outline, outlinesMeet, outlinesOf } from "./outline.js";
import { isRefused, type Pattern } from "./pattern.js";
import { flagsOf, prefixProgram, wholeExpression, wholeProgram } from "./programs.js";
import { fullestVariant, literalText } from "./variants.js";

/** "sometimes" also stands for "not known". */
export type Coverage = "always" | "sometimes" | "never";

/** A URL that shows it, if `winner` certainly matches every URL that `loser` does. */
export function covers(winner: Pattern, loser: Pattern): string | undefined {
  if (!winner.exact || !loser.exact || isRefused(winner)) return undefined;
  if (!anyMeet(outlinesOf(winner), outlinesOf(loser))) return undefined;
  const url = exampleUrl(loser);
  if (url === undefined || !mayFit(url, outlinesOf(winner)) || !matchPath(winner, url)) return undefined;
  const identical = wholeExpression(winner) === wholeExpression(loser) && flagsOf(winner) === flagsOf(loser);
  return identical || holds(includes, wholeProgram(winner), wholeProgram(loser)) ? url : undefined;
}

/** False only if no URL can match both. */
export function mayOverlap(a: Pattern, b: Pattern): boolean {
  if (!anyMeet(outlinesOf(a), outlinesOf(b))) return false;
  return !(isCertain(a) && isCertain(b) && holds(areDisjoint, wholeProgram(a), wholeProgram(b)));
}

/** A URL that both certainly match. */
export function sharedUrl(a: Pattern, b: Pattern): string | undefined {
  if (!isCertain(a) || !isCertain(b) || !anyMeet(outlinesOf(a), outlinesOf(b))) return undefined;
  const isShared = (url: string | undefined): boolean => Boolean(url && matchPath(a, url) && matchPath(b, url));
  const example = [exampleUrl(a), exampleUrl(b)].find(isShared);
  const [first, second] = example ? [] : [wholeProgram(a), wholeProgram(b)];
  return example ?? [first && second && shortestString(first, second)].find(isShared);
}

/** For how many of a route's URLs middleware runs, where it is mounted on `prefix` and all that lies under it. */
export function coversPrefix(prefix: Pattern, route: Pattern): Coverage {
  if (!anyMeet(prefixOutlines(prefix), outlinesOf(route))) return "never";
  if (!isCertain(prefix)) return "sometimes";
  if (beginsWith(route, prefix)) return "always";
  if (!isCertain(route) && !(route.regExp && isCertain(route.regExp.prefix))) return "sometimes";
  if (holds(includes, prefixProgram(prefix), wholeProgram(route))) return "always";
  return holds(areDisjoint, prefixProgram(prefix), wholeProgram(route)) ? "never" : "sometimes";
}

const prefixOutlines = memoised((prefix: Pattern): Outline[] =>
  outlinesOf(prefix).map(({ segments }) => ({
    segments: segments.at(-1) === "" ? segments.slice(0, -1) : segments,
    open: true,
  })),
);

/** The usual case: a prefix of plain text, with which the route's own text begins. */
function beginsWith(route: Pattern, prefix: Pattern): boolean {
  const isPlain = prefix.parts.every((part) => part.kind === "text");
  const text = isPlain ? literalText(fullestVariant(prefix.parts))?.replace(/\/$/, "") : undefined;
  if (text === undefined) return false;
  if (text === "") return true;
  if (prefix.routing.caseSensitive && !route.routing.caseSensitive) return false;
  const wanted = text.toLowerCase().split("/");
  return (
    route.text.startsWith(text) &&
    outlinesOf(route).every(({ segments }) => wanted.every((segment, index) => segments[index] === segment))
  );
}

function isCertain(pattern: Pattern): boolean {
  return pattern.exact && !isRefused(pattern);
}

function anyMeet(first: readonly Outline[], second: readonly Outline[]): boolean {
  return first.some((a) => second.some((b) => outlinesMeet(a, b)));
}

function holds(relation: (a: Program, b: Program) => boolean, a: Program | undefined, b: Program | undefined): boolean {
  return a !== undefined && b !== undefined && relation(a, b);
}
