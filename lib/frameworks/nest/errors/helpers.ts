import type { Node } from "oxc-parser";
import type { Code } from "../../../model/code/code.js";
import { isMethod } from "../../../source/evaluate/classes.js";
import { functionValue } from "../../../source/evaluate/expressions.js";
import type { Interpreter } from "../../../source/evaluate/interpreter.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import { isFunction, parametersOf, walk, writtenKey } from "../../../source/syntax.js";
import { unknown } from "../../../source/values/value.js";
import type { Enhancers } from "../filters/enhancers.js";

const NEW_AS_STATEMENT = /(?:[;{})]|\belse|\/\/.{0,200}\n)\s*new\s+(?!Promise\b)[A-Z]/;
const NEW_ERROR_ON_A_CONDITION = /(?:&&|\|\||\?\?|\bcase\b.{1,80}:|\bdefault:)\s*new\s+[\w$.]*(?:Exception|Error)\b/;

/** A quick look at a file's text for an error that is made and not thrown. */
export function mayDropError(text: string): boolean {
  return /@nestjs\/|Exception\b/.test(text) && hasUnusedNew(text);
}

function hasUnusedNew(text: string): boolean {
  return NEW_AS_STATEMENT.test(text) || NEW_ERROR_ON_A_CONDITION.test(text);
}

/** The functions of a file that may drop an error, such as the methods of a service. */
export function helpersIn(file: SourceFile, interpreter: Interpreter, enhancers: Enhancers): Code[] {
  if (!file.program || !mayDropError(file.text)) return [];
  const { scope } = interpreter.moduleOf(file);
  const helpers: Code[] = [];
  walk(file.program, (node) => {
    if (isFilter(node)) return false;
    if (!isFunction(node)) return true;
    if (hasUnusedNew(file.textOf(node))) {
      helpers.push(enhancers.code(functionValue(node, scope), unknown(), [], "helper", { result: "ignored" }));
    }
    return false;
  });
  return helpers;
}

/** Guards, interceptors and middleware are read as what they are. */
function isFilter(node: Node): boolean {
  if (isFunction(node)) return parametersOf(node).some(({ name }) => name === "next");
  if (node.type !== "ClassBody") return false;
  return node.body.filter(isMethod).some(({ key, computed, value }) => {
    const name = writtenKey(key, computed);
    return name === "canActivate" || ((name === "intercept" || name === "use") && isFilter(value));
  });
}
