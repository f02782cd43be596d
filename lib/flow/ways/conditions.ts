import type { Node } from "oxc-parser";
import type { SourceFile } from "../../source/files/source-file.js";
import { isFunction, unwrap, walk } from "../../source/syntax.js";
import { type State, withFact } from "./state.js";

export type Split<Effect> = [whenTrue: State<Effect>[], whenFalse: State<Effect>[]];

const OPPOSITES: Partial<Record<string, string>> = { "!==": "===", "!=": "==", ">=": "<", "<=": ">" };

/** The text under which a fact about an expression is kept. */
export function factOn(written: Node, file: SourceFile): string {
  const node = unwrap(written);
  return node.type === "AwaitExpression" ? factOn(node.argument, file) : file.textOf(node).replaceAll("?.", ".");
}

/** Divides states by a test that has no `!`, `&&` or `||` of its own. */
export function splitOn<Effect>(test: Node, states: readonly State<Effect>[], file: SourceFile): Split<Effect> {
  if (test.type === "Literal") return test.value ? [[...states], []] : [[], [...states]];
  const comparison = test.type === "BinaryExpression" ? test : undefined;
  const opposite = comparison && OPPOSITES[comparison.operator];
  const lead = comparison && `${factOn(comparison.left, file)} ${opposite ?? comparison.operator} `;
  const text = comparison ? `${lead}${factOn(comparison.right, file)}` : factOn(test, file);
  const subjects = subjectsOf(test, file);
  const [holds, fails]: Split<Effect> = [[], []];
  for (const state of states) {
    const known = state.facts.get(text);
    if (known !== undefined) {
      (known ? holds : fails).push(state);
      continue;
    }
    const doubtful =
      state.doubtful || subjects.some((subject) => [...state.pivots].some((pivot) => areRelated(subject, pivot)));
    // The second of two failed comparisons of one thing may have used up its cases.
    const isLastCase =
      lead?.includes(" ==") === true && [...state.facts].some(([other, truth]) => !truth && other.startsWith(lead));
    holds.push(withFact({ ...state, doubtful }, text, true));
    fails.push(withFact({ ...state, doubtful, unmatched: state.unmatched || isLastCase }, text, false));
  }
  return opposite ? [fails, holds] : [holds, fails];
}

/** The variables and properties that a test looks at. */
export function subjectsOf(test: Node, file: SourceFile): string[] {
  const subjects: string[] = [];
  walk(test, (node) => {
    if (node.type !== "Identifier" && node.type !== "MemberExpression") return !isFunction(node);
    if (node.type === "MemberExpression" || node.name !== "undefined") subjects.push(factOn(node, file));
    return false;
  });
  return subjects;
}

function areRelated(a: string, b: string): boolean {
  return a === b || a.startsWith(`${b}.`) || b.startsWith(`${a}.`);
}
