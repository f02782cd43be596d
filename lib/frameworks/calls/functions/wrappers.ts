import type { CallExpression, Node } from "oxc-parser";
import { calleeOf } from "../../../source/evaluate/calls.js";
import { Frame } from "../../../source/evaluate/frame.js";
import { textOf } from "../../../source/files/source-file.js";
import { parametersOf, unwrap, walk, writtenKey } from "../../../source/syntax.js";
import { makerOf } from "../../../source/values/terms.js";
import { force, type FunctionValue, unknown, type Value } from "../../../source/values/value.js";
import { mentions, parameterNamesOf } from "../arguments.js";

/** The application's own function inside whatever is given to the framework. */
export interface Unwrapped {
  /** Absent if there is none that can be read. */
  readonly fn: FunctionValue | undefined;
  readonly self: Value;
  /** How many of the framework's arguments reach it. */
  readonly passed: number;
  /** Nothing around it does more than call it, and perhaps catch its errors. */
  readonly isPlain: boolean;
  /** Its rejections are caught on the way out. */
  readonly isCaught: boolean;
  /** What catches them answers the request itself. */
  readonly answersErrors: boolean;
  readonly isAsync: boolean;
}

type Wrapping = Omit<Unwrapped, "fn" | "isAsync"> & { readonly inner: Value };

const PLAIN = { self: unknown(), passed: Infinity, isPlain: true, isCaught: false, answersErrors: false };
const WRAPPER_DEPTH = 4;
const known = new WeakMap<Value, Unwrapped>();

export function unwrapped(value: Value): Unwrapped {
  let result = known.get(value);
  if (!result) known.set(value, (result = open(value, WRAPPER_DEPTH)));
  return result;
}

function open(value: Value, depth: number): Unwrapped {
  const fn = value.kind === "function" && value.node.body ? value : undefined;
  const wrapping = depth === 0 ? undefined : fn ? ownWrapping(fn) : foreignWrapping(value);
  const inner = wrapping && open(wrapping.inner, depth - 1);
  if (!inner?.fn || !wrapping) return { ...PLAIN, fn, isAsync: fn?.node.async ?? false };
  return {
    fn: inner.fn,
    self: inner.fn === wrapping.inner ? wrapping.self : inner.self,
    passed: Math.min(wrapping.passed, inner.passed),
    isPlain: wrapping.isPlain && inner.isPlain,
    isCaught: wrapping.isCaught || inner.isCaught,
    answersErrors: wrapping.answersErrors || inner.answersErrors,
    isAsync: inner.isAsync || (fn?.node.async ?? false),
  };
}

const CATCHING_PACKAGE = /^express-async-(?:handler|wrap|wrapper)$/;
const CATCHING_NAME = /^[\w$.]*(?:catchAsync|catchErrors?|async(?:Handler|Wrap|Middleware|Route))\w*\s*[(<]/i;
const REQUEST_NAME = /^_?(?:req|request|ctx|context|c)$/;

/** A call of code that is not read, which is given one function that looks like a handler. */
function foreignWrapping(value: Value): Wrapping | undefined {
  const call = value.kind === "term" || value.kind === "unknown" ? value.call : undefined;
  const [only, another] = call?.args ?? [];
  if (!call || !only || another) return undefined;
  const maker = makerOf(value);
  if (maker?.package === "hono" && maker.name === "createMiddleware") return { ...PLAIN, inner: force(only.value) };
  if (CATCHING_PACKAGE.test(maker?.package ?? "") || CATCHING_NAME.test(textOf(call.span))) {
    return { ...PLAIN, inner: force(only.value), isCaught: true };
  }
  const inner = force(only.value);
  const isHandler = inner.kind === "function" && REQUEST_NAME.test(parameterNamesOf(inner)[0] ?? "");
  return isHandler ? { ...PLAIN, inner, passed: 1, isPlain: false, isCaught: true, answersErrors: true } : undefined;
}

/** A function that passes its arguments to one that its maker was given, or that does nothing but pass them on. */
function ownWrapping(outer: FunctionValue): Wrapping | undefined {
  const { node, scope } = outer;
  const module = scope.interpreter.moduleOf(scope.file).scope;
  const sole = soleCallOf(outer);
  if (!node.body || (scope === module && !sole)) return undefined;
  const frame = new Frame(outer);
  const isGiven = (callee: Node): boolean =>
    callee.type === "Identifier" &&
    !frame.declarationOf(callee.name, callee.start) &&
    scope.lookup(callee.name, callee.start, false) !== module.lookup(callee.name, callee.start, false);
  const forwards: Forward[] = [];
  walk(node.body, (part) => {
    const forward = part.type === "CallExpression" ? forwardOf(part, outer) : undefined;
    if (forward && (part === sole || isGiven(forward.callee))) forwards.push(forward);
  });
  const [forward, another] = forwards;
  if (!forward || another) return undefined;
  const { call, callee, passed, passesAll } = forward;
  const target =
    callee === unwrap(call.callee) ? calleeOf(call, frame) : { fn: frame.valueOf(callee), self: unknown() };
  const around = surroundingsOf(call, outer);
  // A helper that is given more than the framework's arguments is followed from its caller instead.
  if (!isGiven(callee) && !passesAll) return undefined;
  const isPlain = around.isPlain && passesAll;
  // A function that is declared beside this one is its helper, and not what it wraps.
  if (!isPlain && target.fn.kind === "function" && isVisibleFrom(target.fn, outer)) return undefined;
  return { ...around, inner: target.fn, self: target.self, passed, isPlain };
}

function isVisibleFrom({ name, node }: FunctionValue, { scope }: FunctionValue): boolean {
  const found = name === undefined ? undefined : scope.lookup(name, node.start, false);
  return found?.kind === "function" && found.node === node && found.scope.file === scope.file;
}

interface Forward {
  readonly call: CallExpression;
  readonly callee: Node;
  readonly passed: number;
  readonly passesAll: boolean;
}

/** A call whose arguments begin as the function's own do: `fn(req, res)`, `fn(...args)`, `fn.call(this, req)`. */
function forwardOf(call: CallExpression, outer: FunctionValue): Forward | undefined {
  const written = unwrap(call.callee);
  const method = written.type === "MemberExpression" ? writtenKey(written.property, written.computed) : undefined;
  const isIndirect = written.type === "MemberExpression" && (method === "call" || method === "apply");
  const args = call.arguments.slice(isIndirect ? 1 : 0).map((arg) => {
    const inner = unwrap(arg.type === "SpreadElement" ? arg.argument : arg);
    return inner.type === "Identifier" ? inner.name : undefined;
  });
  const callee = isIndirect ? unwrap(written.object) : written;
  const [first] = parametersOf(outer.node);
  if (args[0] === "arguments" || (first?.rest && args[0] === first.name)) {
    return { call, callee, passed: Infinity, passesAll: true };
  }
  const names = parameterNamesOf(outer);
  const differing = args.findIndex((name, index) => name === undefined || name !== names[index]);
  const passed = differing < 0 ? args.length : differing;
  return passed > 0 ? { call, callee, passed, passesAll: differing < 0 } : undefined;
}

/** The call whose result a function returns as all that it does, perhaps with `.catch()` on it. */
function soleCallOf({ node: { body } }: FunctionValue): Node | undefined {
  const [only, another] = body?.type === "BlockStatement" ? body.body : [];
  const returned = only?.type === "ReturnStatement" && !another ? only.argument : body;
  const value = returned && unwrap(returned.type === "AwaitExpression" ? returned.argument : returned);
  if (value?.type !== "CallExpression") return undefined;
  return isCatchCall(value) && value.callee.type === "MemberExpression" ? unwrap(value.callee.object) : value;
}

function isCatchCall({ callee }: CallExpression): boolean {
  return callee.type === "MemberExpression" && writtenKey(callee.property, callee.computed) === "catch";
}

const TAKES_NEXT = /^(\w+)(?:\[\1\.length ?- ?1\]|\.at\(-1\))$/;

/** What a wrapper does beside the call. */
function surroundingsOf(call: CallExpression, outer: FunctionValue): Omit<Wrapping, "inner" | "self" | "passed"> {
  const { body } = outer.node;
  const { file } = outer.scope;
  const [request, ...others] = parameterNamesOf(outer);
  const watched = [request, ...others];
  const catchers: Node[] = [];
  let [isCaught, isPlain] = [false, true];
  if (!body) return { isCaught, isPlain, answersErrors: false };
  walk(body, (part) => {
    if (part === call || catchers.includes(part)) return false;
    // Taking `next` from a list of all arguments is like naming it among the parameters.
    if (part.type === "VariableDeclarator" && part.init && TAKES_NEXT.test(file.textOf(part.init))) {
      watched.push(file.textOf(part.id));
      return false;
    }
    if (part.type === "TryStatement" && part.handler) {
      catchers.push(part.handler);
      isCaught ||= /\bawait\b/.test(file.textOf(part.block));
    } else if (part.type === "CallExpression") {
      const isThen = /\.then$/.test(file.textOf(part.callee));
      const handlers = isCatchCall(part) ? part.arguments : isThen ? part.arguments.slice(1) : [];
      catchers.push(...handlers);
      isCaught ||= handlers.length > 0;
    } else if (part.type === "ThrowStatement" || (part.type === "Identifier" && watched.includes(part.name))) {
      isPlain = false;
    }
    return true;
  });
  const answering = others.length > 1 ? others[0] : request;
  return { isCaught, isPlain, answersErrors: catchers.some((catcher) => mentions(file.textOf(catcher), answering)) };
}
