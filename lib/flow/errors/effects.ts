import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { unwrap } from "../../source/syntax.js";
import { methodNameOf } from "../callees.js";
import { walkCallback } from "./callbacks.js";
import { endsInThrow } from "./calls.js";
import { walkExpression } from "./expressions.js";
import { droppedByCall } from "./unthrown.js";
import { addStray, aside, type Walk } from "./walk.js";

/** Gathers how an expression that is a statement fails, and tells whether it can end normally. */
export function walkEffect(written: Node, walk: Walk): boolean {
  const { frame, summary } = walk;
  const outer = unwrap(written);
  const node = outer.type === "UnaryExpression" && outer.operator === "void" ? unwrap(outer.argument) : outer;
  if (node.type === "Identifier") return true;
  walkFloating(node, frame.node.async && node === written && node.type === "CallExpression", walk);
  const call = node.type === "AwaitExpression" ? unwrap(node.argument) : node;
  if (call.type !== "CallExpression") return true;
  const [callback] = methodNameOf(call) === "map" ? call.arguments : [];
  if (callback) addStray("iteration", walkCallback(callback, aside(walk)).rejects, walk);
  const dropped = call === written ? droppedByCall(call, frame) : undefined;
  if (dropped) summary.dropped.add(dropped);
  return !endsInThrow(node, walk);
}

/** The same for an expression whose value nothing uses. */
export function walkFloating(node: Node, canAwait: boolean, walk: Walk): void {
  addStray("floating", walkExpression(node, walk), walk, { span: walk.frame.file.span(node), canAwait });
}

/** Whether a variable's name is written nowhere else in its function. */
export function isUnused(pattern: Node, { file, node }: Frame): boolean {
  if (pattern.type !== "Identifier") return false;
  const name = new RegExp(`(?<![\\w$])${pattern.name.replaceAll("$", "\\$")}(?![\\w$])`, "g");
  return file.textOf(node).match(name)?.length === 1;
}
