import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Span } from "../../model/index.js";

// TypeScript's own flags, which are not imported so that it need not be loaded.
const NO_TRUNCATION = 1;
const USE_FULLY_QUALIFIED_TYPE = 64;
const TYPE_OR_NAMESPACE = 788968 | 1920;

const KEYWORD =
  /^(?:string|number|boolean|bigint|symbol|object|void|null|undefined|never|unknown|true|false|readonly|keyof)$/;
const LONGEST = 200;

/** The return type that the type checker gives a function, if there is a checker and the file can name that type. */
export function inferredReturnType(sourceCode: Readonly<TSESLint.SourceCode>, extent: Span): string | undefined {
  const { program, esTreeNodeToTSNodeMap } = sourceCode.parserServices ?? {};
  if (!program || !esTreeNodeToTSNodeMap) return undefined;
  let node: TSESTree.Node | null | undefined = sourceCode.getNodeByRangeIndex(extent.end - 1);
  while (node && !(/Function/.test(node.type) && node.range[0] <= extent.start)) node = node.parent;
  if (!node) return undefined;
  const checker = program.getTypeChecker();
  const declaration = esTreeNodeToTSNodeMap.get(node as TSESTree.FunctionDeclaration);
  const signature = checker.getSignatureFromDeclaration(declaration);
  if (!signature) return undefined;
  const text = checker
    .typeToString(signature.getReturnType(), declaration, NO_TRUNCATION | USE_FULLY_QUALIFIED_TYPE)
    .replaceAll("; }", " }");
  const names = text.replace(/"(?:[^"\\]|\\.)*"/g, '""').match(/(?<![\w$.])[A-Za-z_$][\w$]*(?![\w$]|\??:)/g) ?? [];
  const isKnown = (name: string): boolean =>
    KEYWORD.test(name) || checker.resolveName(name, declaration.parent, TYPE_OR_NAMESPACE, false) !== undefined;
  return text.length <= LONGEST && names.every(isKnown) ? text : undefined;
}
