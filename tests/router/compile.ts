import ts from "typescript";
import { SIGNATURES } from "./signatures.js";

const { factory, SyntaxKind, ModifierFlags } = ts;

/** A `before` transformer that records on each class what emitted metadata loses: names, optionality, element types. */
export const recordSignatures: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const visit = (original: ts.Node): ts.Node => {
    const node = ts.visitEachChild(original, visit, context);
    if (!ts.isClassLike(original) || !ts.isClassLike(node)) return node;
    const members = [...node.members, signaturesMethod(original)];
    const { modifiers, name, typeParameters, heritageClauses } = node;
    return ts.isClassDeclaration(node)
      ? factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members)
      : factory.updateClassExpression(node, modifiers, name, typeParameters, heritageClauses, members);
  };
  return ts.visitEachChild(file, visit, context);
};

/** Compiles one file of an application to CommonJS. */
export function compile(source: string, fileName = "application.ts"): string {
  return ts.transpileModule(source, {
    fileName,
    transformers: { before: [recordSignatures] },
    compilerOptions: {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  }).outputText;
}

function signaturesMethod(node: ts.ClassLikeDeclaration): ts.MethodDeclaration {
  const methods = node.members
    .filter(ts.isMethodDeclaration)
    .filter((method) => method.body && !has(method, ModifierFlags.Static))
    .flatMap((method) =>
      ts.isIdentifier(method.name) || ts.isStringLiteral(method.name) ? [[method.name.text, signatureOf(method)]] : [],
    );
  const signatures = { abstract: has(node, ModifierFlags.Abstract), methods: Object.fromEntries(methods) };
  const body = factory.createBlock([factory.createReturnStatement(toExpression(signatures))]);
  const modifiers = [factory.createModifier(SyntaxKind.StaticKeyword)];
  return factory.createMethodDeclaration(modifiers, undefined, SIGNATURES, undefined, undefined, [], undefined, body);
}

function signatureOf(method: ts.MethodDeclaration): object {
  const parameters = method.parameters
    .filter(({ name }) => name.getText() !== "this")
    .map(({ name, type, initializer, questionToken }) => ({
      name: name.getText(),
      type: type ? describe(type) : infer(initializer),
      optional: Boolean(questionToken ?? initializer) || (type !== undefined && membersOf(type).some(isNullish)),
    }));
  return { public: !has(method, ModifierFlags.NonPublicAccessibilityModifier), parameters };
}

function describe(type: ts.TypeNode, depth = 0): object {
  const members = membersOf(type).filter((member) => !isNullish(member));
  const values = members.map((member) => (ts.isLiteralTypeNode(member) ? literalValue(member.literal) : undefined));
  if (values.length > 0 && !values.includes(undefined)) return { kind: "literals", values };
  const [node] = members;
  if (!node || members.length > 1 || depth > 2) return { kind: "string" };
  const collection = (kind: string, of: ts.TypeNode): object => ({ kind, of: describe(of, depth + 1) });

  if (node.kind === SyntaxKind.NumberKeyword) return { kind: "number" };
  if (node.kind === SyntaxKind.BigIntKeyword) return { kind: "bigint" };
  if (node.kind === SyntaxKind.BooleanKeyword) return { kind: "boolean" };
  if (ts.isTypeOperatorNode(node) && node.operator === SyntaxKind.ReadonlyKeyword) return describe(node.type, depth);
  if (ts.isArrayTypeNode(node)) return collection("array", node.elementType);
  const index = ts.isTypeLiteralNode(node) && node.members.find(ts.isIndexSignatureDeclaration);
  if (index) return collection("record", index.type);
  if (!ts.isTypeReferenceNode(node)) return { kind: "string" };

  const name = node.typeName.getText();
  const [first, second] = node.typeArguments ?? [];
  if (name === "Date") return { kind: "date" };
  if (first && (name === "Array" || name === "ReadonlyArray")) return collection("array", first);
  if (second && name === "Record") return collection("record", second);
  return reference(name, node.getSourceFile());
}

/** The type of an argument that has only a default value. */
function infer(value: ts.Expression | undefined): object {
  if (!value) return { kind: "string" };
  if (value.kind === SyntaxKind.TrueKeyword || value.kind === SyntaxKind.FalseKeyword) return { kind: "boolean" };
  if (typeof literalValue(value) === "number") return { kind: "number" };
  if (ts.isBigIntLiteral(value)) return { kind: "bigint" };
  if (ts.isNewExpression(value) && value.expression.getText() === "Date") return { kind: "date" };
  if (ts.isArrayLiteralExpression(value)) return { kind: "array", of: infer(value.elements[0]) };
  if (ts.isAsExpression(value)) return describe(value.type);
  if (ts.isPropertyAccessExpression(value)) return reference(value.expression.getText(), value.getSourceFile());
  return { kind: "string" };
}

/** An import that is only used as a type is erased, so a name from another module is required afresh. */
function reference(name: string, file: ts.SourceFile): object {
  const [head = "", ...tail] = name.split(".");
  const { root, path } = importOf(head, file) ?? { root: factory.createIdentifier(head), path: [] };
  const value = [...path, ...tail].reduce((owner, key) => factory.createPropertyAccessExpression(owner, key), root);
  return {
    kind: "reference",
    load: factory.createArrowFunction(undefined, undefined, [], undefined, undefined, value),
  };
}

function importOf(name: string, file: ts.SourceFile): { root: ts.Expression; path: string[] } | undefined {
  for (const { importClause, moduleSpecifier } of file.statements.filter(ts.isImportDeclaration)) {
    const specifier = toExpression(literalValue(moduleSpecifier));
    const root = factory.createCallExpression(factory.createIdentifier("require"), undefined, [specifier]);
    const bindings = importClause?.namedBindings;
    if (importClause?.name?.text === name) return { root, path: ["default"] };
    if (bindings && ts.isNamespaceImport(bindings) && bindings.name.text === name) return { root, path: [] };
    const element = bindings && ts.isNamedImports(bindings) && bindings.elements.find((it) => it.name.text === name);
    if (element) return { root, path: [(element.propertyName ?? element.name).text] };
  }
  return undefined;
}

/** The members of a union, seen through parentheses and the file's own aliases. */
function membersOf(type: ts.TypeNode, seen: ts.Node[] = []): ts.TypeNode[] {
  if (ts.isParenthesizedTypeNode(type)) return membersOf(type.type, seen);
  if (ts.isUnionTypeNode(type)) return type.types.flatMap((member) => membersOf(member, seen));
  const aliases = type.getSourceFile().statements.filter(ts.isTypeAliasDeclaration);
  const alias = aliases.find(({ name }) => name.text === type.getText());
  return alias && !seen.includes(alias) ? membersOf(alias.type, [...seen, alias]) : [type];
}

function isNullish(type: ts.TypeNode): boolean {
  return ["undefined", "null"].includes(type.getText());
}

function literalValue(node: ts.Node): string | number | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  const negative = ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken;
  return negative && ts.isNumericLiteral(node.operand) ? -Number(node.operand.text) : undefined;
}

function has(node: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

function toExpression(value: unknown): ts.Expression {
  if (typeof value === "string") return factory.createStringLiteral(value);
  if (typeof value === "boolean") return value ? factory.createTrue() : factory.createFalse();
  if (typeof value === "number") {
    const literal = factory.createNumericLiteral(Math.abs(value));
    return value < 0 ? factory.createPrefixMinus(literal) : literal;
  }
  if (Array.isArray(value)) return factory.createArrayLiteralExpression(value.map(toExpression));
  if (ts.isArrowFunction(value as ts.Node)) return value as ts.ArrowFunction;
  return factory.createObjectLiteralExpression(
    Object.entries(value as object).map(([key, item]) =>
      factory.createPropertyAssignment(factory.createStringLiteral(key), toExpression(item)),
    ),
  );
}
