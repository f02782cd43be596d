import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Span } from "../../model/index.js";

/** Whether there is a type checker, and it says that an expression is a promise. */
export function isTypedAsPromise(sourceCode: Readonly<TSESLint.SourceCode>, { start, end }: Span): boolean {
  const { program, esTreeNodeToTSNodeMap } = sourceCode.parserServices ?? {};
  if (!program || !esTreeNodeToTSNodeMap) return false;
  let node: TSESTree.Node | null | undefined = sourceCode.getNodeByRangeIndex(start);
  while (node && node.range[1] < end) node = node.parent;
  if (node?.range[0] !== start || node.range[1] !== end) return false;
  const type = program.getTypeChecker().getTypeAtLocation(esTreeNodeToTSNodeMap.get(node));
  return type.getProperty("then") !== undefined && type.getProperty("catch") !== undefined;
}
