import { parametersOf, unwrap } from "../syntax.js";
import {
  type ClassValue,
  defer,
  force,
  type FunctionValue,
  type Instance,
  type Lazy,
  type ObjectValue,
  UNDEFINED,
  unknown,
  type Value,
} from "../values/value.js";
import { tableOf } from "./built-ins/tables.js";
import { call, type CallSite, handOver, record, run } from "./calls.js";
import { constructorOf, initialiseFields, instanceOf, lineageOf } from "./classes.js";
import { ownPropertiesOf, prototypeOf } from "./members.js";
import type { Scope } from "./scope.js";
import { valueOfType } from "./types.js";

export function construct(made: Value, site: CallSite): Lazy {
  if (made.kind === "term") return tableOf(made, site) ?? record(made, "new", site);
  if (made.kind === "function" && site.scope.runs) return constructByFunction(made, site);
  const { interpreter } = site.scope;
  if (made.kind !== "class") return handOver(site.args, site, made.kind === "unknown" ? made.reason : undefined);
  const args = site.args.some((item) => item.uncertain) ? undefined : site.args.map((item) => item.value);
  const instance: Instance = {
    kind: "instance",
    class: made,
    properties: new Map(),
    args,
    madeUnder: interpreter.condition,
    span: site.span,
  };
  const substitute = substitutingConstructorOf(made);
  if (substitute) return call(substitute, instance, site);
  if (site.scope.runs) runConstructor(made, instance, site);
  return instance;
}

/** A constructor that ends by returning another new object gives that in place of the instance. */
function substitutingConstructorOf(owner: ClassValue): FunctionValue | undefined {
  const constructor = constructorOf(owner);
  const body = constructor?.node.body;
  const last = body?.type === "BlockStatement" ? body.body.at(-1) : undefined;
  const made = last?.type === "ReturnStatement" && last.argument ? unwrap(last.argument) : undefined;
  // A proxy around the instance behaves much as the instance does.
  const isOther = made?.type === "NewExpression" && owner.scope.file.textOf(made.callee) !== "Proxy";
  return isOther ? constructor : undefined;
}

function runConstructor(owner: Value, instance: Instance, site: CallSite): void {
  if (owner.kind === "term") instance.inherited = record(owner, "new", site);
  if (owner.kind !== "class") return;
  const constructor = constructorOf(owner);
  if (constructor) {
    run(constructor, instance, site, (scope) => {
      if (!owner.base) initialise(instance, owner, scope);
    });
    return;
  }
  site.scope.interpreter.nested(() => {
    if (owner.base) runConstructor(force(owner.base), instance, site);
    initialiseFields(instance, owner);
    return instance;
  });
}

export function callSuper(site: CallSite): Lazy {
  const { self, home, runs } = site.scope;
  if (!runs || self.kind !== "instance" || !home?.base) return UNDEFINED;
  runConstructor(force(home.base), self, site);
  initialise(self, home, site.scope);
  return UNDEFINED;
}

function initialise(instance: Instance, owner: ClassValue, scope: Scope): void {
  const constructor = constructorOf(owner);
  for (const { node, name } of constructor ? parametersOf(constructor.node) : []) {
    if (node.type !== "TSParameterProperty" || name === undefined) continue;
    instance.properties.set(name, scope.lookup(name, node.start, false) ?? unknown());
  }
  initialiseFields(instance, owner);
}

function constructByFunction(fn: FunctionValue, site: CallSite): Lazy {
  const properties = new Map(ownPropertiesOf(force(prototypeOf(fn))));
  const made: ObjectValue = { kind: "object", properties, open: true, madeUnder: site.scope.interpreter.condition };
  const returned = force(run(fn, made, site));
  return returned.kind === "primitive" ? made : returned;
}

const singletons = new WeakMap<ClassValue, Lazy>();

/** What a dependency container gives for a class. Its own dependencies are known by their declared types. */
export function resolvedByContainer(owner: ClassValue, site: CallSite): Lazy {
  const known = singletons.get(owner);
  if (known || !site.scope.runs) return known ?? instanceOf(owner);
  singletons.set(owner, instanceOf(owner));
  const constructor = lineageOf(owner).classes.map(constructorOf).find(Boolean);
  const args = (constructor ? parametersOf(constructor.node) : []).map(({ type }) => {
    const declared = type && constructor ? valueOfType(type, constructor.scope) : unknown();
    return { value: declared.kind === "instance" ? defer(() => resolvedByContainer(declared.class, site)) : declared };
  });
  const made = site.scope.interpreter.afresh(() => construct(owner, { ...site, args, node: undefined }));
  singletons.set(owner, made);
  return made;
}
