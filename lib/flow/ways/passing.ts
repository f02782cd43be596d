import type { CallExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { isFunction, unwrap, walk as walkTree } from "../../source/syntax.js";
import { originOf } from "../../source/values/terms.js";
import { methodNameOf, receiverOf } from "../callees.js";
import { trackedIn, trackingOf } from "../tracking.js";
import type { Given, Receiver, Use } from "./actions.js";
import type { State } from "./state.js";
import { perform, type Walk } from "./walk.js";

/** Notes that whatever tracked terms these expressions hold go where they are not followed. */
export function passAll(nodes: readonly Node[], states: State[], walk: Walk, call?: Given): State[] {
  const { frame } = walk;
  return nodes.reduce((current, node) => {
    const terms = trackingOf(frame).termsOf(node);
    const value = terms.length > 0 && node.type !== "SpreadElement" ? frame.valueOf(node) : undefined;
    if (value?.kind === "function")
      return perform({ kind: "callback", terms, frame: new Frame(value), call }, node, current, walk, call?.late);
    return terms.reduce((after, term) => perform({ kind: "pass", term, use: "kept" }, node, after, walk), current);
  }, states);
}

/** The same for every tracked variable that is named anywhere in a piece of code. */
export function passCaptured(node: Node, states: State[], walk: Walk): State[] {
  return trackingOf(walk.frame)
    .captured(node)
    .flatMap((value) => trackedIn(value))
    .reduce((after, term) => perform({ kind: "pass", term, use: "kept" }, node, after, walk), states);
}

/** Passes the arguments of a call that is not followed. */
export function passArguments(call: CallExpression, states: State[], walk: Walk, use: Use): State[] {
  const { frame } = walk;
  const [first, ...others] = call.arguments;
  const [term] = first ? trackingOf(frame).termsOf(first) : [];
  const callee = unwrap(call.callee);
  const name = callee.type === "Identifier" ? callee.name : methodNameOf(call);
  const given: Given = { use, method: name, late: use === "dropped" && callsBackLate(call, frame) };
  if (!first || !term || !name || frame.valueOf(first) !== term) return passAll(call.arguments, states, walk, given);
  const receiver: Receiver = { name, otherArgs: () => others.map((arg) => frame.valueOf(arg)) };
  return passAll(others, perform({ kind: "pass", term, use, receiver }, call, states, walk), walk, given);
}

function callsBackLate(call: CallExpression, frame: Frame): boolean {
  if (trackingOf(frame).isEmpty || waitsAfter(call.end, frame)) return false;
  if (receiverOf(call) && /^(?:then|catch|finally|on|once)$/.test(methodNameOf(call) ?? "")) return true;
  const origin = originOf(frame.valueOf(call.callee));
  if (origin?.package === "") return /^set(?:Timeout|Immediate)$/.test(origin.name);
  return /^(?:node:)?(?:fs|child_process)$/.test(origin?.specifier ?? "") && !origin?.name.endsWith("Sync");
}

/** Where a function's own `await`s end. */
export function waitsIn({ node: fn }: Frame): number[] {
  const ends: number[] = [];
  walkTree(fn, (node) => {
    if (node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await)) ends.push(node.end);
    return node === fn || !isFunction(node);
  });
  return ends;
}

export function waitsAfter(offset: number, frame: Frame): boolean {
  return waitsIn(frame).some((end) => end > offset);
}
