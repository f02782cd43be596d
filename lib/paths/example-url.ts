import { memoised } from "../source/memoised.js";
import { shortestString } from "./automata/compare.js";
import { compile } from "./automata/program.js";
import { decodesUrl } from "./grammars/index.js";
import { matchPath } from "./match.js";
import { isRefused, type Pattern, type RequiredPart } from "./pattern.js";
import { regExpProgram, wholeProgram } from "./programs.js";
import { fullestVariant } from "./variants.js";

/** A URL path that the pattern matches, with its optional parts filled in where that is simple. */
export const exampleUrl = memoised((pattern: Pattern): string | undefined => {
  if (isRefused(pattern)) return undefined;
  for (const propose of [fromParts, fromAutomaton]) {
    const url = propose(pattern)?.replace(/[^!-~]+/g, (text) => (/\p{Surrogate}/u.test(text) ? "" : encodeURI(text)));
    if (url?.startsWith("/") && !/[?#]/.test(url) && matchPath(pattern, url)) return url;
  }
  return undefined;
});

function fromParts(pattern: Pattern): string | undefined {
  const texts = fullestVariant(pattern.parts).map(exampleText);
  if (pattern.regExp || texts.includes(undefined)) return undefined;
  const path = texts.join("") || "/";
  return decodesUrl(pattern.routing) ? path.replaceAll("%", "%25") : path.replace(/^(?=a)/, "/");
}

function exampleText(part: RequiredPart): string | undefined {
  if (part.kind !== "value") return part.kind === "text" ? part.text : undefined;
  if (part.parameter?.constraint === undefined) return part.spansSegments ? "a" : "1";
  const program = compile(`(?:${part.source})$`, "");
  return program && shortestString(program);
}

function fromAutomaton(pattern: Pattern): string | undefined {
  const { regExp } = pattern;
  const program = regExp ? regExpProgram(pattern) : wholeProgram(pattern);
  const anyPath = compile("/.*$", "");
  const path = program && anyPath && shortestString(program, anyPath);
  return regExp?.prefix.text && path ? `${exampleUrl(regExp.prefix) ?? ""}${path}` : path;
}
