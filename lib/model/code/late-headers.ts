import type { Node } from "oxc-parser";
import { methodNameOf, receiverOf } from "../../flow/callees.js";
import { isTracked } from "../../flow/tracking.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { walk } from "../../source/syntax.js";
import { type Dialect, type Effect, meaningOf } from "../dialect.js";

/** Others, such as `sendFile`, write their headers only later. */
const SENDS_AT_ONCE = /^(?:send|json|jsonp|end|sendStatus|redirect)$/;

/** The first call that sets a header in the plain statements that follow an answer, or in a chain on it. */
export function headerAfter({ origin, method = "" }: Effect, frame: Frame, dialect: Dialect): Span | undefined {
  if (!dialect.headerSetters || origin.file !== frame.file || !SENDS_AT_ONCE.test(method)) return undefined;
  const setsHeader = (node: Node): boolean => {
    if (node.type !== "CallExpression" || node.end <= origin.end) return false;
    const receiver = dialect.headerSetters?.includes(methodNameOf(node) ?? "") ? receiverOf(node) : undefined;
    const target = receiver && frame.valueOf(receiver);
    return target !== undefined && isTracked(target) && meaningOf(target, dialect) === "response";
  };
  const setter = expressionsFrom(origin, frame.node).find(setsHeader);
  return setter && frame.file.span(setter);
}

/** The expression statement that begins at a place, and those that come straight after it. */
function expressionsFrom({ start }: Span, root: Node): Node[] {
  const expressions: Node[] = [];
  walk(root, (node) => {
    if (node.start > start || node.end <= start) return false;
    const index = node.type === "BlockStatement" ? node.body.findIndex((statement) => statement.start === start) : -1;
    for (const statement of node.type === "BlockStatement" && index >= 0 ? node.body.slice(index) : []) {
      if (statement.type !== "ExpressionStatement") break;
      expressions.push(statement.expression);
    }
    return true;
  });
  return expressions;
}
