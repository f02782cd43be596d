import type { Node, TSEnumDeclaration, TSModuleDeclaration } from "oxc-parser";
import { namesIn, writtenKey } from "../syntax.js";
import { numberOf } from "../values/questions.js";
import { defer, force, type Lazy, type ObjectValue, primitive, UNDEFINED, unknown } from "../values/value.js";
import { evaluate, functionValue } from "./expressions.js";
import { setMember } from "./members.js";
import { declaredBy, DEFAULT_EXPORT } from "./module-table.js";
import { destructure } from "./patterns.js";
import { Environment } from "./scope.js";
import { runBody } from "./statements.js";

/** Declares a block's functions, which can be called ahead of their place. */
export function hoist(statements: readonly Node[], scope: Environment): void {
  for (const statement of statements) {
    const isExport = statement.type === "ExportNamedDeclaration" || statement.type === "ExportDefaultDeclaration";
    const node = isExport ? statement.declaration : statement;
    if (node?.type === "FunctionDeclaration")
      scope.declare(node.id?.name ?? DEFAULT_EXPORT, functionValue(node, scope));
  }
}

/** Runs a statement that declares something. Any other is passed over. */
export function declare(node: Node, scope: Environment): void {
  switch (node.type) {
    case "VariableDeclaration":
      for (const { id, init } of node.declarations) {
        const value = init ? evaluate(init, scope, namesIn(id)[0]) : node.declare ? unknown() : UNDEFINED;
        destructure(id, value, scope, (target, part) => {
          if (target.type !== "Identifier") return;
          if (node.kind === "var") scope.declareVar(target.name, part);
          else scope.declare(target.name, part, node.kind === "const");
        });
      }
      return;
    case "ClassDeclaration":
      return scope.declare(node.id?.name ?? DEFAULT_EXPORT, evaluate(node, scope));
    case "TSEnumDeclaration":
      return scope.declare(
        node.id.name,
        defer(() => scope.interpreter.afresh(() => enumValue(node, scope))),
      );
    case "TSModuleDeclaration":
      return node.kind === "global" ? undefined : declareNamespace(node, scope);
    case "ExportNamedDeclaration":
      return node.declaration ? declare(node.declaration, scope) : undefined;
    case "ExportDefaultDeclaration":
      if (node.declaration.type.endsWith("Declaration")) return declare(node.declaration, scope);
      return scope.declare(DEFAULT_EXPORT, evaluate(node.declaration, scope));
    case "TSExportAssignment":
      return setMember(
        scope.lookup("module", 0, false) ?? UNDEFINED,
        "exports",
        evaluate(node.expression, scope),
        scope,
      );
    case "ImportDeclaration":
      if (node.specifiers.length === 0) runForEffects(node.source.value, scope);
      return;
    default:
  }
}

function runForEffects(specifier: string, { interpreter, file }: Environment): void {
  const target = interpreter.moduleOf(file).target(specifier);
  if ("scope" in target) void target.scope;
}

function enumValue(node: TSEnumDeclaration, outer: Environment): ObjectValue {
  const made: ObjectValue = {
    kind: "object",
    properties: new Map(),
    open: false,
    span: outer.file.span(node),
    isEnum: true,
  };
  const scope = Environment.inside(outer);
  scope.declare(node.id.name, made);
  let previous: number | undefined = -1;
  for (const { id, initializer } of node.body.members) {
    const name = writtenKey(id, false) ?? "";
    const value: Lazy = initializer
      ? evaluate(initializer, scope)
      : previous === undefined
        ? unknown()
        : primitive(previous + 1);
    previous = numberOf(value);
    made.properties.set(name, value);
    scope.declare(name, value);
  }
  return made;
}

function declareNamespace({ id, body, declare: isAmbient }: TSModuleDeclaration, outer: Environment): void {
  if (id.type !== "Identifier" || !body || isAmbient) return;
  // A namespace adds to a class, enum or namespace of the same name.
  if (!outer.has(id.name)) {
    outer.declare(id.name, {
      kind: "object",
      properties: new Map(),
      open: false,
      madeUnder: outer.interpreter.condition,
    });
  }
  const owner = force(outer.lookup(id.name, id.start, false) ?? UNDEFINED);
  const scope = Environment.inside(outer);
  runBody(body.body, scope);
  for (const statement of body.body) {
    if (statement.type !== "ExportNamedDeclaration" || !statement.declaration) continue;
    for (const name of declaredBy(statement.declaration).filter((declared) => scope.has(declared))) {
      setMember(owner, name, scope.lookup(name, id.start, false) ?? UNDEFINED, scope);
    }
  }
}
