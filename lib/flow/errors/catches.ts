import type { Node } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { unwrap } from "../../source/syntax.js";
import { unknown } from "../../source/values/value.js";
import { sourceOf } from "../promises.js";
import type { Walk } from "./statements.js";
import { emptySummary, type Thrown } from "./summary.js";
import { isSubtype, typeOfClass } from "./types.js";

/** One error on its way through a `catch`, and what has been seen to happen to it. */
export interface Catching {
  readonly name: string | undefined;
  readonly thrown: Thrown;
  /** The walk is under a test that could not be decided for this error. */
  undecided: boolean;
  /** It may be dealt with in a way that cannot be read. */
  unclear: boolean;
  rethrows: boolean;
  /** The `catch` can end without throwing. */
  completes: boolean;
}

export function catchingOf(name: string | undefined, thrown: Thrown): Catching {
  return { name, thrown, undecided: false, unclear: false, rethrows: false, completes: false };
}

export function isCaughtError(written: Node, frame: Frame, { name }: Catching): boolean {
  const node = sourceOf(written, frame);
  return node.type === "Identifier" && node.name === name;
}

/** The truth of a test for the caught error, as far as `instanceof` tells. */
export function decide(written: Node, walk: Walk, catching: Catching): boolean | undefined {
  const node = sourceOf(written, walk.frame);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = decide(node.argument, walk, catching);
    return truth === undefined ? undefined : !truth;
  }
  if (node.type === "LogicalExpression") {
    const sides = [decide(node.left, walk, catching), decide(node.right, walk, catching)];
    const decisive = node.operator !== "&&";
    return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
  }
  const { type } = catching.thrown;
  if (node.type !== "BinaryExpression" || node.operator !== "instanceof" || !type) return undefined;
  if (!isCaughtError(node.left, walk.frame, catching)) return undefined;
  const tested = typeOfClass(walk.frame.valueOf(unwrap(node.right)), walk.analysis.ancestorsOf);
  return tested && isSubtype(type, tested);
}

/** Sends each error through a `catch`, and then one of which nothing is known. Gives what comes out. */
export function recover(
  incoming: readonly Thrown[],
  parameter: Node | null | undefined,
  clause: Span,
  walk: Walk,
  walkClause: (walk: Walk) => boolean,
): { throws: Thrown[]; completes: boolean } {
  const name = parameter?.type === "Identifier" ? parameter.name : undefined;
  const throws: Thrown[] = [];
  for (const thrown of incoming.filter(({ presumed }) => !presumed)) {
    const catching = catchingOf(name, thrown);
    const inner: Walk = { ...walk, summary: emptySummary(), throws: [], catching };
    if (walkClause(inner)) catching.completes = true;
    const outgoing = [...inner.throws, ...inner.summary.rejects].filter(({ presumed }) => !presumed);
    if (outgoing.includes(thrown)) throws.push(thrown);
    if (thrown.via.length > 0 || catching.rethrows || catching.unclear || (parameter && name === undefined)) continue;
    const replacements = outgoing.filter(({ own }) => own);
    if (catching.completes || replacements.length === 1) {
      walk.summary.caught.push({ thrown, clause, replacement: catching.completes ? undefined : replacements[0] });
    }
  }
  const anything = incoming.find(({ presumed }) => presumed) ?? {
    value: unknown(),
    type: undefined,
    span: clause,
    presumed: true,
    via: [],
    own: false,
  };
  const inner: Walk = { ...walk, throws: [], catching: catchingOf(name, anything) };
  const completes = walkClause(inner);
  return {
    throws: [...throws, ...inner.throws.filter((thrown) => thrown !== anything || incoming.includes(anything))],
    completes,
  };
}
