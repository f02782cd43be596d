import { createRequire } from "node:module";
import type * as Regexpp from "@eslint-community/regexpp";

let library: typeof Regexpp | undefined;

/** Loaded on first use, and with `require`, which finds the copy that ESLint has already loaded. */
function regexpp(): typeof Regexpp {
  return (library ??= createRequire(import.meta.url)("@eslint-community/regexpp") as typeof Regexpp);
}

export function parseExpression(source: string, flags: string): Regexpp.AST.Pattern | undefined {
  const options = { unicode: flags.includes("u"), unicodeSets: flags.includes("v") };
  try {
    return new (regexpp().RegExpParser)().parsePattern(source, 0, source.length, options);
  } catch {
    return undefined;
  }
}

export interface CapturingGroup {
  name: string | null;
  source: string;
  /** Whether the whole can match without it. */
  optional: boolean;
  start: number;
  end: number;
}

export function capturingGroups(source: string, flags: string): CapturingGroup[] {
  const groups: CapturingGroup[] = [];
  const tree = parseExpression(source, flags);
  if (!tree) return groups;
  regexpp().visitRegExpAST(tree, {
    onCapturingGroupEnter(group) {
      const inside = group.alternatives.map((alternative) => alternative.raw).join("|");
      groups.push({
        name: group.name,
        source: inside,
        optional: isOptional(group),
        start: group.start,
        end: group.end,
      });
    },
  });
  return groups;
}

function isOptional(group: Regexpp.AST.Node): boolean {
  for (let node = group.parent; node; node = node.parent) {
    if (node.type === "Quantifier" && node.min === 0) return true;
    if ("alternatives" in node && node.alternatives.length > 1) return true;
  }
  return false;
}
