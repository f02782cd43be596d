import { compile, type Program } from "./automata/program.js";
import { GRAMMARS } from "./grammars/index.js";
import type { Pattern } from "./pattern.js";

/** Computes once for each pattern, and keeps the result no longer than the pattern. */
export function perPattern<Result>(compute: (pattern: Pattern) => Result): (pattern: Pattern) => Result {
  const results = new WeakMap<Pattern, Result>();
  return (pattern) => {
    if (!results.has(pattern)) results.set(pattern, compute(pattern));
    return results.get(pattern) as Result;
  };
}

export function flagsOf({ routing }: Pattern): string {
  return routing.caseSensitive ? "s" : "is";
}

/** The expression for a whole URL path. */
export function wholeExpression({ expression, parts, routing }: Pattern): string {
  if (!routing.strictTrailingSlash) return `${expression}/?$`;
  // The root is `/` even to a strict router whose path is empty, or has nothing but optional parts.
  const takesRoot =
    GRAMMARS[routing.grammar].missingSlash !== "unmatched" && parts.every(({ kind }) => kind === "optional");
  return takesRoot ? `(?:${expression}|/)$` : `${expression}$`;
}

/** Accepts the URL paths that the pattern matches. */
export const wholeProgram = perPattern((pattern): Program | undefined =>
  compile(wholeExpression(pattern), flagsOf(pattern)),
);

/** Accepts the URL paths that begin with the pattern, up to the end of a segment. */
export const prefixProgram = perPattern((pattern): Program | undefined =>
  compile(`${pattern.expression.replace(/\/$/, "")}(?:/.*)?$`, flagsOf(pattern)),
);

/** Accepts what a RegExp route matches of the path that is left after its prefix. */
export const regExpProgram = perPattern(({ regExp, routing }): Program | undefined => {
  const padding = GRAMMARS[routing.grammar].anchorsRegExp ? "" : ".*?";
  return regExp && compile(`${padding}(?:${regExp.source})${padding}$`, regExp.flags);
});
