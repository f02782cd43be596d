import type { Node, VariableDeclarator } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { unwrap } from "../../source/syntax.js";
import { methodNameOf } from "../callees.js";
import { walkCallback } from "./callbacks.js";
import { endsInThrow } from "./calls.js";
import { walkExpression, walkOperands } from "./expressions.js";
import { droppedByCall } from "./unthrown.js";
import { addStray, aside, type Walk } from "./walk.js";

/** Gathers how an expression that is a statement fails, and tells whether it can end normally. */
export function walkEffect(written: Node, walk: Walk): boolean {
  const { frame, summary } = walk;
  const outer = unwrap(written);
  const node = outer.type === "UnaryExpression" && outer.operator === "void" ? unwrap(outer.argument) : outer;
  if (node.type === "Identifier") return true;
  const canAwait = frame.node.async && node === written && node.type === "CallExpression";
  addStray("floating", walkExpression(node, walk), walk, { span: frame.file.span(node), canAwait });
  const call = node.type === "AwaitExpression" ? unwrap(node.argument) : node;
  if (call.type !== "CallExpression") return true;
  const [callback] = methodNameOf(call) === "map" ? call.arguments : [];
  if (callback) addStray("iteration", walkCallback(callback, aside(walk)).rejects, walk);
  const dropped = call === written ? droppedByCall(call, frame) : undefined;
  if (dropped) summary.dropped.add(dropped);
  return !endsInThrow(node, walk);
}

/** A promise that is put in a variable which nothing uses floats too. */
export function walkDeclarator({ id, init }: VariableDeclarator, walk: Walk): void {
  const { frame } = walk;
  walkOperands([id], walk);
  if (!init || unwrap(init).type === "Identifier") return;
  const rejections = walkExpression(init, walk).filter(({ presumed }) => !presumed);
  if (rejections.length > 0 && isUnused(id, frame))
    addStray("floating", rejections, walk, { span: frame.file.span(init), canAwait: false });
}

/** Whether a variable's name is written nowhere else in its function. */
function isUnused(pattern: Node, { file, node }: Frame): boolean {
  if (pattern.type !== "Identifier") return false;
  const name = new RegExp(`(?<![\\w$])${pattern.name.replaceAll("$", "\\$")}(?![\\w$])`, "g");
  return file.textOf(node).match(name)?.length === 1;
}
