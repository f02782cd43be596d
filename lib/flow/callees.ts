import type { CallExpression, Node } from "oxc-parser";
import { type AppliedDecorator, applyDecorators } from "../source/decorators.js";
import { isMethod } from "../source/evaluate/classes.js";
import { argumentsFor, calleeOf } from "../source/evaluate/calls.js";
import { evaluateList } from "../source/evaluate/expressions.js";
import { Frame } from "../source/evaluate/frame.js";
import type { Origin } from "../source/values/terms.js";
import { returnedBy, unwrap, writtenKey } from "../source/syntax.js";
import { force, type FunctionValue, UNDEFINED, type Value } from "../source/values/value.js";

/** The name of the method that a call is written with, as in `x.name()`. */
export function methodNameOf(call: CallExpression): string | undefined {
  const callee = unwrap(call.callee);
  return callee.type === "MemberExpression" ? writtenKey(callee.property, callee.computed) : undefined;
}

export function receiverOf(call: CallExpression): Node | undefined {
  const callee = unwrap(call.callee);
  return callee.type === "MemberExpression" ? callee.object : undefined;
}

const framesByCaller = new WeakMap<Frame, Map<Node, Frame | undefined>>();

/** The call of a project function that an expression makes, with its arguments. */
export function frameCalledBy(call: CallExpression, caller: Frame): Frame | undefined {
  let frames = framesByCaller.get(caller);
  if (!frames) framesByCaller.set(caller, (frames = new Map<Node, Frame | undefined>()));
  if (!frames.has(call)) frames.set(call, resolve(call, caller));
  return frames.get(call);
}

function resolve(call: CallExpression, caller: Frame): Frame | undefined {
  if (call.callee.type === "Super") return undefined;
  const { fn, self } = calleeOf(call, caller);
  if (fn.kind === "function") return new Frame(fn, self, argumentsFor(fn, evaluateList(call.arguments, caller)));
  if (self.kind !== "function" || methodNameOf(call) !== "call") return undefined;
  const [first, ...args] = evaluateList(call.arguments, caller);
  return new Frame(self, force(first?.value ?? UNDEFINED), argumentsFor(self, args));
}

/** `Class.method`, or a function's own name. */
export function nameOfFunction(fn: FunctionValue, self?: Value): string | undefined {
  const owner = fn.home?.name ?? (self?.kind === "instance" && fn.scope.home ? self.class.name : undefined);
  return owner && fn.name ? `${owner}.${fn.name}` : fn.name;
}

/** Whether every call of a function ends in a throw. */
export function neverReturns({ node }: FunctionValue): boolean {
  if (node.returnType?.typeAnnotation.type === "TSNeverKeyword") return true;
  if (node.body?.type !== "BlockStatement") return false;
  return node.body.body.at(-1)?.type === "ThrowStatement" && returnedBy(node).length === 0;
}

// Their decorators label a method, trace it, or run it in a transaction, and let its errors through.
const LETS_ERRORS_THROUGH =
  /^(?:@nestjs\/.+|@nestjs-cls\/.+|@sentry\/.+|@mikro-orm\/.+|typeorm.*|nestjs-(?:otel|cls|zod|i18n)|class-(?:validator|transformer)|routing-controllers.*|tsoa|@tsoa\/.+|inversify.*|typedi|tsyringe)$/;

// Class decorators mostly register the class, so one counts only if its name speaks of errors.
const SPEAKS_OF_ERRORS = /^(?!Catch\(|Exception\()[\w$.]*(?:Catch|Error|Exception|Safe|Try|Wrap)/;

const wrappedByNode = new WeakMap<Node, WeakMap<object, boolean>>();

/** Whether a decorator on a method or its class may have put a function that catches errors in its place. */
export function isWrapped({ home, node, name }: FunctionValue): boolean {
  if (!home) return false;
  const byClass = wrappedByNode.get(node) ?? new WeakMap<object, boolean>();
  if (!byClass.has(home)) {
    const onMethod = home.node.body.body.filter(isMethod).find(({ value }) => value === node)?.decorators ?? [];
    const combines = (origin: Origin): boolean => origin.name === "applyDecorators";
    const wrapped =
      applyDecorators(onMethod, home.scope, { name }, combines).some(mayCatch) ||
      home.node.decorators.some(({ expression }) => SPEAKS_OF_ERRORS.test(home.scope.file.textOf(expression)));
    wrappedByNode.set(node, byClass.set(home, wrapped));
  }
  return byClass.get(home) ?? false;
}

function mayCatch(applied: AppliedDecorator): boolean {
  if (applied.kind !== "installed") return true;
  const { package: from, name } = applied.origin;
  return from === "" ? !name.startsWith("Reflect.") : !LETS_ERRORS_THROUGH.test(from);
}
