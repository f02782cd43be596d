import type { CallExpression, NewExpression, Node } from "oxc-parser";
import { Frame } from "../../source/evaluate/frame.js";
import { childrenOf, isFunction, parametersOf, unwrap, walk as walkTree } from "../../source/syntax.js";
import { force, unknown } from "../../source/values/value.js";
import { frameCalledBy, methodNameOf, nameOfFunction, neverReturns, receiverOf } from "../callees.js";
import { isPromise, sourceOf } from "../promises.js";
import { catchingOf, isCaughtError, recover } from "./catches.js";
import { thrownBy, type Walk, walkBody } from "./statements.js";
import { emptySummary, type Stray, type Summary, type Thrown } from "./summary.js";

/** Gathers what an expression throws, and gives the ways in which its value rejects, if that is a promise. */
export function walkExpression(written: Node, walk: Walk): Thrown[] {
  const node = unwrap(written);
  const { frame, catching } = walk;
  if (isFunction(node) || node.type === "ClassExpression") return [];
  switch (node.type) {
    case "AwaitExpression":
      walk.throws.push(...walkExpression(node.argument, walk));
      return [];
    case "Identifier": {
      const source = sourceOf(node, frame);
      const isElsewhere = source.type === "CallExpression" && source.end < node.start && isPromise(source, frame);
      return isElsewhere ? walkExpression(source, { ...walk, summary: emptySummary(), throws: [] }) : [];
    }
    case "CallExpression":
      return walkCall(node, walk);
    case "NewExpression":
      if (frame.file.textOf(node.callee) === "Promise") return walkExecutor(node, walk);
      walkParts(node.arguments, walk);
      return [];
    case "ConditionalExpression":
      walkExpression(node.test, walk);
      return walkParts([node.consequent, node.alternate], walk);
    case "LogicalExpression":
      return walkParts([node.left, node.right], walk);
    case "MemberExpression":
      // Code that looks at the status of what it caught may well pass that status on.
      if (
        catching &&
        isCaughtError(node.object, frame, catching) &&
        /status|response|code/i.test(frame.file.textOf(node.property))
      ) {
        catching.unclear = true;
      }
      walkParts(node.computed ? [node.object, node.property] : [node.object], walk);
      return [];
    default:
      walkParts(childrenOf(node), walk);
      return [];
  }
}

function walkParts(parts: readonly Node[], walk: Walk): Thrown[] {
  return parts.flatMap((part) => walkExpression(part, walk));
}

/** Whether a statement that is this expression never ends normally. */
export function endsInThrow(written: Node, { frame, catching }: Walk): boolean {
  const outer = unwrap(written);
  const node = outer.type === "AwaitExpression" ? unwrap(outer.argument) : outer;
  const called = node.type === "CallExpression" ? frameCalledBy(node, frame) : undefined;
  if (called && catching?.rethrows && !catching.undecided) return true;
  return called !== undefined && neverReturns(called.fn) && (!called.node.async || node !== outer);
}

const TIMER = /^(?:setTimeout|setInterval|setImmediate|queueMicrotask|process\.nextTick)$/;
const ITERATOR = /^(?:forEach|map|flatMap|filter|find|findIndex|some|every|reduce)$/;
const LOGGING = /log|console|capture|report|debug|warn|trace|stringify|^String$/i;

function walkCall(node: CallExpression, walk: Walk): Thrown[] {
  const { frame, catching } = walk;
  const callee = frame.file.textOf(node.callee);
  const method = methodNameOf(node);
  const receiver = receiverOf(node);
  const [first] = node.arguments;
  if (callee === "Promise.reject") return first ? thrownBy(first, frame.file.span(node), walk) : [];
  if (callee === "Promise.resolve") return walkParts(node.arguments, walk);
  if (/^Promise\.(?:all|race|allSettled|any)$/.test(callee)) {
    const rejections = first ? rejectionsAmong(first, walk) : [];
    return /all$|race$/.test(callee) ? rejections : [];
  }
  if (receiver && (method === "then" || method === "catch" || method === "finally"))
    return walkChain(node, receiver, walk);
  walkParts([node.callee, ...node.arguments], walk);
  const called = frameCalledBy(node, frame);
  if (called?.node.body) return walkCallee(node, called, walk);
  if (catching && !LOGGING.test(callee) && node.arguments.some((arg) => isCaughtError(arg, frame, catching)))
    catching.unclear = true;
  if (first && (TIMER.test(callee) || method === "subscribe")) {
    const { throws, rejects } = walkCallback(first, walk);
    addStray(method === "subscribe" ? "subscription" : "timer", [...throws, ...rejects], undefined, walk);
    return [];
  }
  if (first && isFunction(unwrap(first)) && ITERATOR.test(method ?? "")) {
    const { throws, rejects } = walkCallback(first, walk);
    walk.throws.push(...throws);
    if (method === "forEach") addStray("iteration", rejects, undefined, walk);
    return [];
  }
  return [presumed(node, frame)];
}

function presumed(node: Node, { file }: Frame): Thrown {
  return { value: unknown(), type: undefined, span: file.span(node), presumed: true, via: [], own: false };
}

function addStray(
  kind: Stray["kind"],
  failures: readonly Thrown[],
  at: Node | undefined,
  { summary, frame }: Walk,
): void {
  const thrown = failures.find((failure) => !failure.presumed);
  if (thrown)
    summary.strays.push({ kind, thrown, span: at ? frame.file.span(at) : (thrown.via[0]?.span ?? thrown.span) });
}

/** How a function that is written or named in an argument fails when it is called. */
function walkCallback(node: Node, { frame, analysis, summary }: Walk): Summary {
  const fn = frame.valueOf(node);
  if (fn.kind !== "function" || fn.scope !== frame) return emptySummary();
  const inner = analysis.summarise(new Frame(fn));
  adopt(inner, summary);
  return inner;
}

function adopt(inner: Summary, summary: Summary): void {
  summary.strays.push(...inner.strays.filter((item) => !summary.strays.includes(item)));
  summary.caught.push(...inner.caught.filter((item) => !summary.caught.includes(item)));
  summary.bypasses.push(...inner.bypasses.filter((item) => !summary.bypasses.includes(item)));
  summary.dropped.push(...inner.dropped.filter((item) => !summary.dropped.includes(item)));
}

function rejectionsAmong(written: Node, walk: Walk): Thrown[] {
  const list = sourceOf(written, walk.frame);
  if (list.type === "ArrayExpression")
    return walkParts(
      list.elements.filter((item) => item !== null),
      walk,
    );
  walkExpression(written, walk);
  const [callback] = list.type === "CallExpression" && methodNameOf(list) === "map" ? list.arguments : [];
  return callback ? walkCallback(callback, walk).rejects : [presumed(written, walk.frame)];
}

function walkChain(node: CallExpression, receiver: Node, walk: Walk): Thrown[] {
  const method = methodNameOf(node);
  const incoming = walkExpression(receiver, walk);
  const [onValue, onError] = method === "catch" ? [undefined, node.arguments[0]] : node.arguments;
  const { throws, rejects } = onValue ? walkCallback(onValue, walk) : emptySummary();
  const handler = onError && walk.frame.valueOf(onError);
  if (!onError || !handler) return [...incoming, ...throws, ...rejects];
  if (handler.kind !== "function") return [...throws, ...rejects];
  const recovered = recover(
    incoming,
    parametersOf(handler.node)[0]?.pattern,
    walk.frame.file.span(onError),
    { ...walk, summary: emptySummary() },
    (inner) => {
      const outcome = walkBody(new Frame(handler), walk.analysis, inner.catching);
      inner.throws.push(...outcome.throws, ...outcome.rejects);
      return false;
    },
  );
  const isHere = (thrown: Thrown): boolean => handler.scope === walk.frame || incoming.includes(thrown);
  return [...recovered.throws.filter(isHere), ...throws, ...rejects];
}

function walkExecutor(node: NewExpression, walk: Walk): Thrown[] {
  const [executor] = node.arguments;
  if (!executor || !isFunction(executor)) return [presumed(node, walk.frame)];
  const { throws, rejects } = walkCallback(executor, walk);
  if (executor.async) addStray("executor", rejects, undefined, walk);
  const reject = parametersOf(executor)[1]?.name;
  const fn = walk.frame.valueOf(executor);
  if (reject === undefined || fn.kind !== "function") return throws;
  const inner: Walk = { ...walk, frame: new Frame(fn), summary: emptySummary(), throws: [], catching: undefined };
  const rejected: Thrown[] = [];
  walkTree(executor, (part) => {
    const isReject = part.type === "CallExpression" && part.callee.type === "Identifier" && part.callee.name === reject;
    const reason = isReject ? part.arguments[0] : undefined;
    if (reason?.type === "NewExpression") rejected.push(...thrownBy(reason, walk.frame.file.span(part), inner));
  });
  return [...throws, ...rejected, presumed(node, walk.frame)];
}

function walkCallee(node: CallExpression, called: Frame, walk: Walk): Thrown[] {
  const { frame, catching } = walk;
  const isOwn =
    called.fn.scope instanceof Frame ||
    (called.self === frame.self && called.self.kind !== "unknown" && called.self.kind !== "primitive");
  const summary = summaryOfCallee(node, called, walk);
  if (isOwn) adopt(summary, walk.summary);
  const hop = {
    name: nameOfFunction(called.fn, called.self) ?? frame.file.textOf(node.callee),
    span: frame.file.span(node),
  };
  const seenFromHere = (failures: readonly Thrown[]): Thrown[] =>
    distinct(failures).map((thrown) =>
      thrown === catching?.thrown ? thrown : { ...thrown, via: [hop, ...thrown.via], own: thrown.own && isOwn },
    );
  walk.throws.push(...seenFromHere(summary.throws));
  return seenFromHere(summary.rejects);
}

function summaryOfCallee(node: CallExpression, called: Frame, { frame, analysis, catching }: Walk): Summary {
  const index = catching ? node.arguments.findIndex((arg) => isCaughtError(arg, frame, catching)) : -1;
  if (catching && index >= 0) {
    const inner = {
      ...catchingOf(parametersOf(called.node)[index]?.name, catching.thrown),
      undecided: catching.undecided,
    };
    const summary = analysis.summarise(called, inner);
    catching.rethrows ||= inner.rethrows;
    catching.unclear ||= inner.unclear || inner.undecided;
    return summary;
  }
  // Arguments that are left out or written as constants may switch a `throw` off.
  const flagged = called.args.flatMap((arg, at) => {
    const written = node.arguments[at];
    const isConstant = !written || (written.type === "Literal" && typeof written.value === "boolean");
    return isConstant && force(arg).kind === "primitive" ? [at] : [];
  });
  const hasOptions = node.arguments.some(
    (arg) => arg.type === "ObjectExpression" && /:\s*false\b/.test(frame.file.textOf(arg)),
  );
  return hasOptions || called.fn.scope instanceof Frame
    ? analysis.summarise(called)
    : analysis.summariseShared(called, flagged);
}

/** One failure for each class and status, so that summaries stay small. */
function distinct(failures: readonly Thrown[]): Thrown[] {
  const kept: Thrown[] = [];
  for (const thrown of failures) {
    const isAlike = (other: Thrown): boolean =>
      other.presumed === thrown.presumed &&
      other.own === thrown.own &&
      other.type?.ancestry[0] === thrown.type?.ancestry[0] &&
      other.type?.name === thrown.type?.name &&
      (thrown.type?.installed?.package ?? "") === "";
    if (
      !kept.some(
        (other) =>
          (other.span.start === thrown.span.start &&
            other.span.file === thrown.span.file &&
            other.type?.name === thrown.type?.name) ||
          isAlike(other),
      )
    )
      kept.push(thrown);
  }
  return kept;
}
