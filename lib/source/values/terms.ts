import { packageNameOf } from "../files/packages.js";
import { memoised } from "../memoised.js";
import { type Call, type CallTerm, force, type Lazy, type Term, UNDEFINED, type Value } from "./value.js";

export function term(step: Term["step"], name: string, parent?: Term): Term {
  return {
    kind: "term",
    step,
    name,
    parent,
    call: undefined,
    members: new Map(),
    calls: [],
    passedTo: [],
    escapes: [],
  };
}

/** A stand-in for something that a framework passes to the user's code, such as the request. */
export function rootTerm(name: string): Term {
  return term("root", name);
}

export function callTerm(callee: Term, step: "call" | "new", call: Call): CallTerm {
  return {
    kind: "term",
    step,
    name: "",
    parent: callee,
    call,
    members: new Map(),
    calls: [],
    passedTo: [],
    escapes: [],
  };
}

export function memberOfTerm(owner: Term, name: string): Lazy {
  if (owner.step === "module" && name === "default") return owner;
  let member = owner.members.get(name);
  if (!member) owner.members.set(name, (member = term("member", name, owner)));
  return member;
}

export function isCall(value: Value): value is CallTerm {
  return value.kind === "term" && value.call !== undefined;
}

/** The terms from the first to this one. */
export function stepsOf(last: Term): Term[] {
  const steps: Term[] = [];
  for (let step: Term | undefined = last; step; step = step.parent) steps.push(step);
  return steps.reverse();
}

/** A name that a package exports. `package` is empty for a global, and `name` for the default export. */
export interface Origin {
  readonly package: string;
  readonly specifier: string;
  /** Dotted, as in `NestFactory.create`. */
  readonly name: string;
}

export function originOf(value: Value | undefined): Origin | undefined {
  if (value?.kind !== "term" || value.call) return undefined;
  return findOrigin(value);
}

const findOrigin = memoised((value: Term): Origin | undefined => {
  const [first, ...rest] = stepsOf(value);
  if (rest.some(({ step }) => step !== "member")) return undefined;
  const names = rest.map(({ name }) => name);
  if (first?.step === "global") return { package: "", specifier: "", name: [first.name, ...names].join(".") };
  if (first?.step !== "module") return undefined;
  return { package: packageNameOf(first.name), specifier: first.name, name: names.join(".") };
});

/** The export that was called or constructed to make this value, or that is its declared type. */
export function makerOf(value: Value): Origin | undefined {
  return value.kind === "term" && value.step !== "member" ? originOf(value.parent) : undefined;
}

export function argumentOf(call: CallTerm, index: number): Value {
  return force(call.call.args[index]?.value ?? UNDEFINED);
}

/** The calls of a term's methods that start-up code made, in order. Each one's `parent.name` is the method. */
export function methodCallsOn(owner: Term): CallTerm[] {
  return [...owner.members.values()]
    .flatMap((member) => (member.kind === "term" && member.parent === owner ? member.calls : []))
    .sort((a, b) => a.call.order - b.call.order);
}

/** The same for an object whose methods return itself, except those that `returnsSelf` denies. */
export function chainedCallsOn(owner: Term, returnsSelf: (method: string) => boolean): CallTerm[] {
  const calls = methodCallsOn(owner);
  for (const call of calls) if (returnsSelf(call.parent.name)) calls.push(...methodCallsOn(call));
  return calls.sort((a, b) => a.call.order - b.call.order);
}
