import type { Node } from "oxc-parser";
import { methodNameOf } from "../../flow/callees.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { isFunction, returnedBy, walk } from "../../source/syntax.js";

/** A `false` that a `forEach` callback returns, where that is all that the callback does about it. */
export function droppedVerdictIn({ node: root, file }: Frame): Span | undefined {
  let verdict: Node | null | undefined;
  if (!file.textOf(root).includes(".forEach(")) return undefined;
  walk(root, (node) => {
    const isLoop = node.type === "CallExpression" && methodNameOf(node) === "forEach" && node.arguments.length === 1;
    const callback = isLoop ? node.arguments[0] : undefined;
    if (callback && isFunction(callback) && !hasEffects(callback))
      verdict ??= returnedBy(callback).find((value) => value?.type === "Literal" && value.value === false);
  });
  return verdict ? file.span(verdict) : undefined;
}

function hasEffects(callback: Node): boolean {
  let found = false;
  walk(callback, ({ type }) => void (found ||= type === "ExpressionStatement" || type === "ThrowStatement"));
  return found;
}
