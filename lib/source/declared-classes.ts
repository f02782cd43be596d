import { evaluate } from "./evaluate/expressions.js";
import type { Interpreter } from "./evaluate/interpreter.js";
import type { Module } from "./evaluate/module.js";
import { DEFAULT_EXPORT } from "./evaluate/module-table.js";
import type { SourceFile } from "./files/source-file.js";
import { memoised } from "./memoised.js";
import { walk } from "./syntax.js";
import { type ClassValue, force, UNDEFINED } from "./values/value.js";

/** The classes that a file declares. One inside a factory is read without the factory's arguments. */
export function classesIn(file: SourceFile, interpreter: Interpreter): readonly ClassValue[] {
  return file.text.includes("class") ? classesOf(interpreter.moduleOf(file)) : [];
}

const classesOf = memoised(({ file, scope }: Module): ClassValue[] => {
  const classes: ClassValue[] = [];
  if (!file.program) return classes;
  walk(file.program, (node) => {
    if (node.type === "ImportDeclaration") return false;
    if (node.type !== "ClassDeclaration" && node.type !== "ClassExpression") return true;
    const declared = force(scope.lookup(node.id?.name ?? DEFAULT_EXPORT, node.start, false) ?? UNDEFINED);
    const value = declared.kind === "class" && declared.node === node ? declared : force(evaluate(node, scope));
    if (value.kind === "class") classes.push(value);
    return false;
  });
  return classes;
});
