import type { Node } from "oxc-parser";
import { runFunction } from "./evaluate/calls.js";
import { instanceOf, isMethod, methodValue } from "./evaluate/classes.js";
import { functionValue } from "./evaluate/expressions.js";
import type { Module } from "./evaluate/module.js";
import { DEFAULT_EXPORT } from "./evaluate/module-table.js";
import { valueOfType } from "./evaluate/types.js";
import { isFunction, parametersOf, walk } from "./syntax.js";
import {
  type ClassValue,
  force,
  type FunctionValue,
  type Lazy,
  UNDEFINED,
  unknown,
  type Value,
} from "./values/value.js";

/** A stand-in for each parameter, by its declared type. */
export function standInsFor({ node, scope }: FunctionValue): Lazy[] {
  return parametersOf(node).map(({ type }) => (type ? valueOfType(type, scope) : unknown()));
}

type Run = (fn: FunctionValue, self: Value) => void;

function runWithStandIns(fn: FunctionValue, self: Value): void {
  fn.scope.interpreter.afresh(() => runFunction(fn, self, standInsFor(fn)));
}

/**
 * Runs the functions of a module that start-up never called, and whose text is `wanted`: an exported `createApp`,
 * a callback given to a cluster manager. Outer functions go first, since they may call the inner ones.
 */
export function runUnreached(module: Module, wanted: (text: string) => boolean, start: Run = runWithStandIns): void {
  const { file, scope } = module;
  const run: Run = (fn, self) => {
    if (!scope.interpreter.called.has(fn.node) && wanted(file.textOf(fn.node))) start(fn, self);
  };
  const visit = (node: Node): boolean => {
    if (!wanted(file.textOf(node))) return false;
    if (isFunction(node)) run(scope.interpreter.closures.get(node) ?? functionValue(node, scope), unknown());
    if (node.type !== "ClassDeclaration") return true;
    const owner = force(scope.lookup(node.id?.name ?? DEFAULT_EXPORT, node.start, false) ?? UNDEFINED);
    if (owner.kind === "class") runMethods(owner, run);
    return true;
  };
  if (file.program) walk(file.program, visit);
}

function runMethods(owner: ClassValue, run: Run): void {
  for (const member of owner.node.body.body) {
    if (isMethod(member)) run(methodValue(owner, member), member.static ? owner : instanceOf(owner));
  }
}
