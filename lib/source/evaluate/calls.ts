import type { CallExpression, NewExpression } from "oxc-parser";
import type { Span } from "../files/source-file.js";
import { parametersOf, unwrap } from "../syntax.js";
import { isNullish, stringOf } from "../values/questions.js";
import { callTerm } from "../values/terms.js";
import {
  type Call,
  defer,
  either,
  force,
  type FunctionValue,
  type Item,
  type Lazy,
  optionsOf,
  type Term,
  UNDEFINED,
  unknown,
  type Value,
} from "../values/value.js";
import { callBuiltIn, callBuiltInMethod } from "./built-ins/index.js";
import { memberOfInstance } from "./classes.js";
import { callSuper, construct } from "./construction.js";
import { evaluate, evaluateList, keyOf } from "./expressions.js";
import { Frame } from "./frame.js";
import { memberOf } from "./members.js";
import { destructure, withDefault } from "./patterns.js";
import { Environment, type Scope } from "./scope.js";
import { isStatement, runBody } from "./statements.js";

/** One place where something is called. */
export interface CallSite {
  readonly scope: Scope;
  readonly args: readonly Item[];
  readonly span: Span;
  readonly node?: CallExpression | NewExpression;
}

/** What is called, and what it gets as `this`. */
export interface Callee {
  readonly fn: Value;
  readonly self: Value;
}

// Real start-up code recurses over nested tables; recursion that cannot be decided would never end.
const RECURSION_DEPTH = 6;
// Enough to add to a table, or to build the settings, and far too few to start a database.
const STEPS_FOR_AN_EFFECT = 100;
const STEPS_FOR_A_VALUE = 3000;
// Functions that call each other on many branches have no end of results, and a handler may make many such calls.
const STEPS_AT_REQUEST_TIME = 5000;

export function evaluateCall(node: CallExpression | NewExpression, scope: Scope): Lazy {
  const callee = unwrap(node.callee);
  const siteHere = (): CallSite => ({
    scope,
    node,
    span: scope.file.span(node),
    args: evaluateList(node.arguments, scope),
  });
  if (callee.type === "Super") return callSuper(siteHere());
  if (callee.type === "Identifier" && callee.name === "require") return required(siteHere());
  if (node.type === "NewExpression") {
    const made = evaluate(callee, scope);
    const site = siteHere();
    return forEachOption(made, site, (option) => construct(option, site));
  }
  if (callee.type !== "MemberExpression" || callee.object.type === "Super") {
    const { fn, self } = calleeOf(node, scope);
    return call(fn, self, siteHere());
  }
  const receiver = evaluate(callee.object, scope);
  const key = keyOf(callee.property, callee.computed, scope);
  const site = siteHere();
  // A promise stands for its value, which may well be `undefined`.
  if (key === "then") return callBuiltInMethod(force(receiver), key, site) ?? unknown();
  return forEachOption(receiver, site, (self) => {
    if (key === undefined) return callAnyOf(self, site);
    return callBuiltInMethod(self, key, site) ?? call(memberOf(self, key, scope), self, site);
  });
}

/** `table[name]()` with a name that is not known runs one of the table's functions. */
function callAnyOf(table: Value, site: CallSite): Lazy {
  const entries = site.scope.runs && table.kind === "object" && !table.open ? [...table.properties.values()] : [];
  return entries.length > 0 && entries.every(({ kind }) => kind === "function")
    ? call(either(entries), table, site)
    : handOver([{ value: table }, ...site.args], site, "its method has a computed name");
}

/** What a call expression calls, without calling it. */
export function calleeOf(node: CallExpression, scope: Scope): Callee {
  const callee = unwrap(node.callee);
  if (callee.type !== "MemberExpression") return { fn: force(evaluate(callee, scope)), self: UNDEFINED };
  const key = keyOf(callee.property, callee.computed, scope);
  if (callee.object.type === "Super")
    return { fn: key === undefined ? unknown() : force(superMember(key, scope)), self: scope.self };
  const self = force(evaluate(callee.object, scope));
  return { fn: key === undefined ? unknown() : force(memberOf(self, key, scope)), self };
}

function superMember(key: string, { home, self }: Scope): Lazy {
  const base = home?.base ? force(home.base) : unknown();
  return base.kind === "class" && self.kind === "instance"
    ? memberOfInstance(self, key, undefined, base)
    : memberOf(base, key);
}

function required(site: CallSite): Lazy {
  const specifier = stringOf(site.args[0]?.value);
  if (specifier === undefined) return unknown("it is required by a computed name", site.span);
  return site.scope.interpreter.moduleOf(site.scope.file).require(specifier);
}

function forEachOption(lazy: Lazy, site: CallSite, work: (option: Value) => Lazy): Lazy {
  const value = force(lazy);
  if (value.kind !== "either" && !isNullish(value)) return work(value);
  const options = optionsOf(value).filter((option) => !isNullish(option));
  if (options.length <= 1)
    return options[0] ? work(options[0]) : handOver(site.args, site, "what is called has no value here");
  return either(options.map((option) => site.scope.interpreter.onCondition(() => work(option))));
}

/** Calls a value with plain arguments, in the way of the code that calls it. */
export function invoke(fn: Lazy, self: Value, args: readonly Lazy[], scope: Scope, span?: Span): Lazy {
  return call(fn, self, {
    scope,
    args: args.map((value) => ({ value })),
    span: span ?? scope.file.span({ start: 0, end: 0 }),
  });
}

/** Runs a function as start-up code, as a framework would when it calls back. */
export function runFunction(fn: FunctionValue, self: Value, args: readonly Lazy[]): Value {
  return force(invoke(fn, self, args, Environment.inside(fn.scope), fn.scope.file.span(fn.node)));
}

export function call(lazy: Lazy, self: Value, site: CallSite): Lazy {
  return forEachOption(lazy, site, (callee) => {
    if (callee.kind === "term") return callBuiltIn(callee, site) ?? record(callee, "call", site, self);
    if (callee.kind !== "function")
      return handOver(site.args, site, callee.kind === "unknown" ? callee.reason : undefined);
    if (site.scope.runs) return run(callee, self, site);
    const frame = new Frame(callee, self, argumentsFor(callee, site.args));
    return defer(() => activate(callee, site, () => force(frame.returned)));
  });
}

/** One value for each parameter. From an item that may be absent on, positions are unknown. */
export function argumentsFor(fn: FunctionValue, args: readonly Item[]): Lazy[] {
  const firstUncertain = args.findIndex((item) => item.uncertain);
  const known = (firstUncertain < 0 ? args : args.slice(0, firstUncertain)).map((item) => item.value);
  const wanted = parametersOf(fn.node).filter(({ rest }) => !rest).length - (fn.bound?.args.length ?? 0);
  while (known.length < wanted) known.push(firstUncertain < 0 ? UNDEFINED : unknown());
  return known;
}

function activate(fn: FunctionValue, site: CallSite, work: () => Lazy): Lazy {
  const { interpreter } = site.scope;
  const underWay = interpreter.activations.get(fn.node) ?? 0;
  if (underWay >= (site.scope.runs ? RECURSION_DEPTH : 2)) return handOver(site.args, site, "it is recursive");
  interpreter.activations.set(fn.node, underWay + 1);
  try {
    return interpreter.nested(work, site.span, stepsFor(fn, site));
  } finally {
    interpreter.activations.set(fn.node, underWay);
  }
}

function stepsFor(fn: FunctionValue, { scope, args, node }: CallSite): number | undefined {
  const { focus } = scope.interpreter;
  if (!scope.runs) return STEPS_AT_REQUEST_TIME;
  if (!focus) return undefined;
  if (focus(fn, args)) return Infinity;
  return node && isStatement(node) ? STEPS_FOR_AN_EFFECT : STEPS_FOR_A_VALUE;
}

export function run(
  fn: FunctionValue,
  given: Value,
  site: CallSite,
  afterBinding?: (scope: Environment) => void,
): Lazy {
  const { node } = fn;
  if (!node.body || node.generator) return handOver(site.args, site);
  const { body } = node;
  site.scope.interpreter.called.add(node);
  return activate(fn, site, () => {
    const self = node.type === "ArrowFunctionExpression" ? fn.scope.self : (fn.bound?.self ?? given);
    const scope = Environment.inside(fn.scope, self, fn.home ?? fn.scope.home);
    const items = [...(fn.bound?.args ?? []).map((value) => ({ value })), ...site.args];
    const args = [...(fn.bound?.args ?? []), ...argumentsFor(fn, site.args)];
    if (node.type === "FunctionExpression" && node.id) scope.declare(node.id.name, fn);
    parametersOf(node).forEach(({ pattern, rest, defaultValue }, index) => {
      const value: Lazy = rest
        ? { kind: "array", items: items.slice(index), madeUnder: scope.interpreter.condition }
        : withDefault(args[index] ?? UNDEFINED, defaultValue, scope);
      destructure(pattern, value, scope, (target, part) => {
        if (target.type === "Identifier") scope.declare(target.name, part, false);
      });
    });
    afterBinding?.(scope);
    return body.type === "BlockStatement" ? runBody(body.body, scope) : evaluate(body, scope);
  });
}

function callAt({ scope, args, span, node }: CallSite, self: Value): Call {
  const { calls, condition, batch } = scope.interpreter;
  return { self, args, span, node, scope, order: calls.length, condition, batch };
}

export function record(callee: Term, step: "call" | "new", site: CallSite, self: Value = UNDEFINED): Term {
  const made = callTerm(callee, step, callAt(site, self));
  if (!site.scope.runs) return made;
  site.scope.interpreter.calls.push(made);
  callee.calls.push(made);
  for (const given of termsAmong(site.args)) given.passedTo.push(made);
  return made;
}

/** Notes that code which cannot be read got these values, and may have done anything with them. */
export function handOver(args: readonly Item[], site: CallSite, reason?: string): Value {
  const { scope, span } = site;
  if (!scope.runs) return unknown(reason, span);
  for (const given of termsAmong(args)) given.escapes.push(span);
  const call = callAt({ ...site, args }, UNDEFINED);
  scope.interpreter.handOvers.push(call);
  return { ...unknown(reason, span), call };
}

/** The terms that are passed, directly or as a property. Imports that are still unread are left so. */
function termsAmong(args: readonly Item[]): Term[] {
  const terms: Term[] = [];
  for (const { value } of args) {
    if (value.kind === "term") terms.push(value);
    if (value.kind !== "object") continue;
    for (const property of value.properties.values()) if (property.kind === "term") terms.push(property);
  }
  return terms;
}
