import type { Node } from "oxc-parser";
import type { Code } from "../../model/code/code.js";
import { functionValue } from "../../source/evaluate/expressions.js";
import type { Interpreter } from "../../source/evaluate/interpreter.js";
import type { SourceFile } from "../../source/files/source-file.js";
import { isFunction, parametersOf, walk, writtenKey } from "../../source/syntax.js";
import { unknown } from "../../source/values/value.js";
import type { Enhancers } from "./enhancers.js";

// `new` where a statement starts, or after a condition that stands as one.
const DROPS_ERROR =
  /(?:[;{})]|\belse|&&|\|\||\?\?|\/\/.*\n|\bcase\b.*:|\bdefault:)\s*new\s+[\w$.]*(?:Exception|Error)\b/;

/** A quick look at a file's text for an error that is made and not thrown. */
export function mayDropError(text: string): boolean {
  return DROPS_ERROR.test(text) && /@nestjs\/|Exception\b/.test(text);
}

/** The functions of a file that may drop an error, such as the methods of a service. */
export function helpersIn(file: SourceFile, interpreter: Interpreter, enhancers: Enhancers): Code[] {
  if (!file.program || !mayDropError(file.text)) return [];
  const { scope } = interpreter.moduleOf(file);
  const helpers: Code[] = [];
  walk(file.program, (node) => {
    if (isFilter(node)) return false;
    if (!isFunction(node)) return true;
    if (DROPS_ERROR.test(file.textOf(node))) {
      helpers.push(enhancers.code(functionValue(node, scope), unknown(), [], "helper", { result: "ignored" }));
    }
    return false;
  });
  return helpers;
}

/** Guards, interceptors and middleware are read as what they are. */
function isFilter(node: Node): boolean {
  if (isFunction(node)) return parametersOf(node).some(({ name }) => name === "next");
  return (
    node.type === "ClassBody" &&
    node.body.some((member) => "key" in member && writtenKey(member.key, member.computed) === "canActivate")
  );
}
