import type { BinaryExpression, CallExpression, Node, PrivateInExpression } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { type Span, textOf } from "../../source/files/source-file.js";
import { unwrap, writtenKey } from "../../source/syntax.js";
import type { Value } from "../../source/values/value.js";
import { methodNameOf } from "../callees.js";
import { sourceOf } from "../promises.js";
import { isTracked } from "../tracking.js";
import { constantTruthOf } from "./constants.js";
import { type Clause, presumedAt, type Thrown } from "./summary.js";
import { isSubtype, typeOfClass } from "./types.js";
import { aside, type Walk } from "./walk.js";

/** One error on its way through a `catch`, and what has been seen to happen to it. */
export interface Catching {
  readonly name: string | undefined;
  readonly thrown: Thrown;
  /** The walk is under a test that could not be decided for this error. */
  undecided: boolean;
  /** Its status may reach the client in a way that cannot be read. */
  unclear: boolean;
  /** It is changed, or given to code that cannot be read and may throw another in its place. */
  handedOver: boolean;
  rethrows: boolean;
  /** The `catch` can end without throwing. */
  completes: boolean;
  /** The `catch` asks for its very class. */
  isExpected?: boolean;
  /** Where it is returned as a value. */
  returnedAt?: Span;
  /** The status that the `catch` sets. */
  status?: Value;
}

export function catchingOf(name: string | undefined, thrown: Thrown): Catching {
  return { name, thrown, undecided: false, unclear: false, handedOver: false, rethrows: false, completes: false };
}

export function isCaughtError(written: Node, { frame, catching }: Walk): boolean {
  const node = catching && sourceOf(written, frame);
  return node?.type === "Identifier" && node.name === catching?.name;
}

/** The truth of a test, as far as constant arguments and the class of the caught error tell. */
export function decide(written: Node, walk: Walk): boolean | undefined {
  const { frame, catching, analysis } = walk;
  const node = sourceOf(written, frame);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = decide(node.argument, walk);
    return truth === undefined ? undefined : !truth;
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const sides = [decide(node.left, walk), decide(node.right, walk)];
    const decisive = node.operator === "||";
    return sides.includes(decisive) ? decisive : sides.includes(undefined) ? undefined : !decisive;
  }
  if (node.type === "BinaryExpression" && /^[=!]==?$/.test(node.operator) && isAbsentCode(node, walk))
    return node.operator.startsWith("!");
  if (node.type !== "BinaryExpression" || node.operator !== "instanceof") return constantTruthOf(node, frame);
  const type = isCaughtError(node.left, walk) ? catching?.thrown.type : undefined;
  const tested = type && typeOfClass(frame.valueOf(unwrap(node.right)), analysis.ancestorsOf);
  if (catching && tested && tested.ancestry[0] === type.ancestry[0]) catching.isExpected = true;
  return tested && isSubtype(type, tested);
}

/** Whether `error.code === "…"` asks for the code of a driver's error, which the caught one does not have. */
function isAbsentCode({ left, right }: BinaryExpression | PrivateInExpression, walk: Walk): boolean {
  const read = unwrap(left);
  const { type, argument } = walk.catching?.thrown ?? {};
  if (read.type !== "MemberExpression" || writtenKey(read.property, read.computed) !== "code") return false;
  if (!type?.complete || !argument || right.type !== "Literal" || !isCaughtError(read.object, walk)) return false;
  const classes = type.ancestry.flatMap((one) => (typeof one === "string" ? [] : one.scope.file.textOf(one.node)));
  const made = textOf(argument);
  return made.startsWith("new ") && ![made, ...classes].some((text) => /\bcode\b|Object\.|this\[/.test(text));
}

const LOGGING =
  /(?:\b|_)log(?!in|out)|[a-z]Log(?!in|out)|[cC]onsole|[cC]apture|[rR]eport|debug|warn|trace|stringify|inspect|record|notice|^String$/;
const SETS_STATUS = /^(?:status|code|sendStatus|setStatus|writeHead)$/;
const SENDS_BODY = /^(?:json|send|end|text)$/;
const ANSWERS_OTHERWISE = /^(?:render|head|redirect|redirectTo)$/;

export function isLogging({ callee }: CallExpression, { file }: Frame): boolean {
  return LOGGING.test(file.textOf(callee));
}

/** Notes what a call of code that is not read may do with the caught error, or with the response. */
export function noteUnreadCall(call: CallExpression, walk: Walk): void {
  const { frame, catching } = walk;
  if (!catching || isLogging(call, frame)) return;
  const method = methodNameOf(call) ?? "";
  const [first, second] = call.arguments;
  if (call.arguments.some((argument) => isCaughtError(argument, walk))) catching.handedOver = true;
  if (first && SETS_STATUS.test(method)) noteStatus(frame.valueOf(first), catching);
  else if (SENDS_BODY.test(method) && !second) return;
  else if (SENDS_BODY.test(method) && second && isMadeFromContext(call, frame))
    noteStatus(frame.valueOf(second), catching);
  else if (ANSWERS_OTHERWISE.test(method) || isTracked(frame.valueOf(call.callee))) catching.unclear = true;
  else if (isGivenExchange(call, frame)) catching.unclear = true;
}

/** An answer that is made from a context takes its status after the body. */
function isMadeFromContext({ callee }: CallExpression, frame: Frame): boolean {
  const owner = callee.type === "MemberExpression" ? frame.valueOf(callee.object) : undefined;
  return owner?.kind === "term" && owner.step === "root" && owner.name === "context";
}

function noteStatus(status: Value, catching: Catching): void {
  catching.status = status;
  catching.unclear ||= catching.undecided;
}

export function isGivenExchange(call: CallExpression, frame: Frame): boolean {
  return call.arguments.some((argument) => {
    const value = argument.type === "Identifier" ? frame.valueOf(argument) : undefined;
    return value !== undefined && isTracked(value) && value.step === "root" && value.name !== "request";
  });
}

/** Notes a use of a property in a `catch`, with what is assigned to it, if anything. */
export function noteProperty(object: Node, key: string, assigned: Node | undefined, walk: Walk): void {
  const { catching, frame } = walk;
  if (!catching || !/status|response|.code/i.test(key)) return;
  if (!isCaughtError(object, walk)) {
    if (assigned) noteStatus(frame.valueOf(assigned), catching);
  } else if (assigned) catching.handedOver = true;
  // Code that looks at the status of what it caught may well pass that status on.
  else catching.unclear = true;
}

/** Walks the body of a `catch`, and tells whether it can end normally. */
type WalkClause = (walk: Walk) => boolean;

/** Sends each error through a `catch`, and then one of which nothing is known. Gives what comes out. */
export function recover(
  incoming: readonly Thrown[],
  parameter: Node | null | undefined,
  place: Omit<Clause, "name">,
  walk: Walk,
  walkClause: WalkClause,
): { throws: Thrown[]; completes: boolean } {
  const clause = { ...place, name: parameter?.type === "Identifier" ? parameter.name : undefined };
  const isTakenApart = Boolean(parameter) && clause.name === undefined;
  const survivors = incoming.filter(
    (thrown) => !thrown.presumed && survives(thrown, clause, walk, walkClause, isTakenApart),
  );
  const presumed = incoming.find((thrown) => thrown.presumed);
  const anything = presumed ?? presumedAt(clause.span, "promise");
  const inner: Walk = { ...walk, throws: [], catching: catchingOf(clause.name, anything) };
  const completes = walkClause(inner);
  const others = inner.throws.filter((thrown) => thrown !== anything);
  // Whoever throws an error again expects that there can be one.
  const rethrown =
    presumed && others.length < inner.throws.length ? [presumed, { ...presumed, presumed: undefined }] : [];
  return { throws: [...survivors, ...others, ...rethrown], completes };
}

/** Whether an error certainly comes out of a `catch` again. Notes what else becomes of it. */
function survives(thrown: Thrown, clause: Clause, walk: Walk, walkClause: WalkClause, isTakenApart: boolean): boolean {
  const catching = catchingOf(clause.name, thrown);
  const inner: Walk = { ...aside(walk), catching };
  if (walkClause(inner)) catching.completes = true;
  const outgoing = [...inner.throws, ...inner.summary.rejects].filter(({ presumed }) => !presumed);
  const { completes, returnedAt, rethrows, unclear, handedOver, status } = catching;
  if (returnedAt) walk.summary.returnsCaught.push({ thrown, span: returnedAt });
  const isCertain = !(returnedAt ?? (rethrows || unclear || handedOver || isTakenApart));
  const replacements = outgoing.filter(({ own }) => own);
  const isMeantToGoOn = (walk.triesInTurn ?? catching.isExpected) && completes && !status;
  if (isCertain && !isMeantToGoOn && thrown.via.length === 0 && replacements.length === (completes ? 0 : 1)) {
    walk.summary.caught.add({ thrown, clause, status, replacement: replacements[0] });
  }
  return outgoing.includes(thrown);
}
