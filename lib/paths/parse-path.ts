import { checkCommonMistakes } from "./common-mistakes.js";
import { ANYTHING, expressionOf } from "./expression.js";
import { GRAMMARS } from "./grammars/index.js";
import { Scanner } from "./grammars/scanner.js";
import type { Part, Pattern, Routing } from "./pattern.js";
import { countVariants, MAX_VARIANTS } from "./variants.js";

/** A longer path is not read: it has no parameters and no problems, and may overlap with anything. */
export const MAX_PATH_LENGTH = 2000;

/** Reads a whole path, prefixes included, as the router would. It never throws. */
export function parsePath(text: string, routing: Routing): Pattern {
  if (text.length > MAX_PATH_LENGTH) {
    const parts: Part[] = [{ kind: "raw", source: ANYTHING }];
    return { text, routing, parameters: [], problems: [], parts, expression: "[]", exact: false };
  }
  const grammar = GRAMMARS[routing.grammar];
  const scanner = new Scanner(text);
  grammar.read(scanner);
  checkCommonMistakes(scanner, grammar, routing);

  const { parts, parameters, problems } = scanner;
  if (grammar.missingSlash === "added" && text !== "" && !beginsWithSlash(parts)) {
    parts.unshift({ kind: "text", text: "/", start: -1, end: 0 });
  }
  if (!routing.strictTrailingSlash && ["optional", "trimmed"].includes(grammar.trailingSlash)) dropTrailingSlash(parts);
  return {
    text,
    routing,
    parameters,
    problems: problems.sort((a, b) => a.start - b.start),
    parts,
    expression: (grammar.expression ?? expressionOf)(parts, parameters),
    exact: scanner.exact && countVariants(parts) <= MAX_VARIANTS,
  };
}

function beginsWithSlash([first]: readonly Part[]): boolean {
  return first?.kind === "optional" ? beginsWithSlash(first.parts) : first?.kind === "text" && first.text[0] === "/";
}

function dropTrailingSlash(parts: Part[]): void {
  const last = parts.at(-1);
  if (last?.kind !== "text" || !last.text.endsWith("/")) return;
  parts.pop();
  if (last.text !== "/") parts.push({ ...last, text: last.text.slice(0, -1), end: last.end - 1 });
}
