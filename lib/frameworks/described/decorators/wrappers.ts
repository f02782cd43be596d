import type { CallExpression, Node } from "oxc-parser";
import { argumentsFor, calleeOf } from "../../../source/evaluate/calls.js";
import { evaluateList } from "../../../source/evaluate/expressions.js";
import { Frame } from "../../../source/evaluate/frame.js";
import type { Scope } from "../../../source/evaluate/scope.js";
import { type FunctionNode, isFunction, parametersOf, returnedBy, unwrap } from "../../../source/syntax.js";

/** An expression that gives a decorator, or code that stands beside such ones and may do anything. */
export interface Part {
  readonly node: Node;
  readonly scope: Scope;
}

const COMBINES = /^(?:apply|compose|combine)(?:\w*Decorators)?$/;

/**
 * What a decorator of the project's is made of, as that is written. Running it would not tell, where the framework's
 * decorators are the project's too: they are known only by their names.
 */
export function partsOf({ node: written, scope }: Part): Part[] {
  const node = unwrap(written);
  if (node.type === "Identifier") return constantNamed(node.name, scope);
  if (isFunction(node)) return appliedIn(node).map((inner) => ({ node: inner, scope }));
  if (node.type !== "CallExpression") return [];
  if (node.callee.type === "Identifier" && COMBINES.test(node.callee.name))
    return node.arguments.map((argument) => ({ node: argument, scope }));
  return resultOf(node, scope);
}

function constantNamed(name: string, { interpreter, file }: Scope): Part[] {
  const definition = interpreter.moduleOf(file).definitionOf(name);
  if (definition.value) return [];
  const { module } = definition;
  const initial = (module.file.program?.body ?? [])
    .map((statement) => (statement.type === "ExportNamedDeclaration" ? statement.declaration : statement))
    .flatMap((declared) =>
      declared?.type === "VariableDeclaration" && declared.kind === "const" ? declared.declarations : [],
    )
    .find(({ id }) => id.type === "Identifier" && id.name === definition.name)?.init;
  return initial ? [{ node: initial, scope: module.scope }] : [];
}

function resultOf(call: CallExpression, scope: Scope): Part[] {
  const { fn, self } = calleeOf(call, scope);
  const [result, another] = fn.kind === "function" ? returnedBy(fn.node) : [];
  if (fn.kind !== "function" || !result || another !== undefined) return [];
  return [{ node: result, scope: new Frame(fn, self, argumentsFor(fn, evaluateList(call.arguments, scope))) }];
}

/** For each statement of a decorator function, the decorator that it applies to the target, or else the statement. */
function appliedIn(decorator: FunctionNode): Node[] {
  const { body } = decorator;
  const target = parametersOf(decorator)[0]?.name;
  const statements = body?.type === "BlockStatement" ? body.body : body ? [body] : [];
  return statements.map((statement) => {
    const inner = statement.type === "ExpressionStatement" ? statement.expression : statement;
    const call = unwrap(inner.type === "ReturnStatement" ? (inner.argument ?? inner) : inner);
    if (call.type !== "CallExpression") return statement;
    const first = call.arguments[0] && unwrap(call.arguments[0]);
    return first?.type === "Identifier" && first.name === target ? call.callee : statement;
  });
}
