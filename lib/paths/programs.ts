import { memoised } from "../source/memoised.js";
import { compile, type Program } from "./automata/program.js";
import { GRAMMARS } from "./grammars/index.js";
import type { Pattern } from "./pattern.js";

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
export const wholeProgram = memoised((pattern: Pattern): Program | undefined =>
  compile(wholeExpression(pattern), flagsOf(pattern)),
);

/** Accepts the URL paths that begin with the pattern, up to the end of a segment. */
export const prefixProgram = memoised((pattern: Pattern): Program | undefined =>
  compile(`${pattern.expression.replace(/\/$/, "")}(?:/.*)?$`, flagsOf(pattern)),
);

/** Accepts what a RegExp route matches of the path that is left after its prefix. */
export const regExpProgram = memoised(({ regExp, routing }: Pattern): Program | undefined => {
  const padding = GRAMMARS[routing.grammar].anchorsRegExp ? "" : ".*?";
  return regExp && compile(`${padding}(?:${regExp.source})${padding}$`, regExp.flags);
});
