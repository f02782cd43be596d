import type { Class, ClassElement, MethodDefinition, Node, PropertyDefinition } from "oxc-parser";
import { memoised } from "../memoised.js";
import { type Parameter, parametersOf, walk, writtenKey } from "../syntax.js";
import { memberOfTerm, term } from "../values/terms.js";
import {
  type ClassValue,
  defer,
  force,
  type FunctionValue,
  type Injector,
  type Instance,
  type Lazy,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from "../values/value.js";
import { evaluate, functionValue, keyOf } from "./expressions.js";
import { Frame } from "./frame.js";
import { memberOf } from "./members.js";
import { Environment, type Scope } from "./scope.js";
import { namedValueOf, valueOfType } from "./types.js";

export function classValue(node: Class, scope: Scope, name?: string): ClassValue {
  const { superClass } = node;
  const base = superClass ? defer(() => scope.interpreter.afresh(() => force(evaluate(superClass, scope)))) : undefined;
  return { kind: "class", node, scope, name: node.id?.name ?? name, base, properties: new Map() };
}

export interface Lineage {
  /** The class and its ancestors in the project, nearest first. */
  readonly classes: readonly ClassValue[];
  /** What the last of them extends, if that is installed or cannot be read. */
  readonly foreignBase: Value | undefined;
}

export function lineageOf(start: ClassValue): Lineage {
  const classes = [start];
  for (let base = start.base && force(start.base); base; base = base.base && force(base.base)) {
    if (base.kind !== "class") return { classes, foreignBase: base };
    if (classes.includes(base)) return { classes, foreignBase: unknown("its base classes form a cycle") };
    classes.push(base);
  }
  return { classes, foreignBase: undefined };
}

export type Member = MethodDefinition | PropertyDefinition;

const membersByClass = new WeakMap<ClassValue, Map<string, Member>>();
const methodsByClass = new WeakMap<ClassValue, Map<Member, FunctionValue>>();

export function isMethod(member: ClassElement): member is MethodDefinition {
  return member.type === "MethodDefinition" || member.type === "TSAbstractMethodDefinition";
}

function isField(member: ClassElement): member is PropertyDefinition {
  return member.type === "PropertyDefinition" || member.type === "TSAbstractPropertyDefinition";
}

/** The method or field that a class itself declares under a name. */
export function ownMember(owner: ClassValue, name: string, isStatic = false): Member | undefined {
  let members = membersByClass.get(owner);
  if (!members) {
    membersByClass.set(owner, (members = new Map<string, Member>()));
    // Of overloads, the implementation comes last.
    for (const member of owner.node.body.body) {
      if (!(isField(member) || (isMethod(member) && member.kind !== "set"))) continue;
      members.set(`${member.static} ${keyOf(member.key, member.computed, owner.scope)}`, member);
    }
  }
  return members.get(`${isStatic} ${name}`);
}

/** One value for each method, so that what is learnt about it can be kept. */
export function methodValue(owner: ClassValue, member: MethodDefinition): FunctionValue {
  let methods = methodsByClass.get(owner);
  if (!methods) methodsByClass.set(owner, (methods = new Map<Member, FunctionValue>()));
  let method = methods.get(member);
  if (!method) {
    method = {
      ...functionValue(member.value, owner.scope, keyOf(member.key, member.computed, owner.scope)),
      home: owner,
    };
    methods.set(member, method);
  }
  return method;
}

export function constructorOf(owner: ClassValue): FunctionValue | undefined {
  const member = ownMember(owner, "constructor");
  return member && isMethod(member) ? methodValue(owner, member) : undefined;
}

export function staticMemberOf(start: ClassValue, key: string): Lazy {
  const assigned = start.properties.get(key);
  if (assigned) return assigned;
  if (key === "prototype") return instanceOf(start);
  if (key === "name" && !ownMember(start, key, true)) return start.name ? primitive(start.name) : unknown();
  const { classes, foreignBase } = lineageOf(start);
  for (const owner of classes) {
    const member = ownMember(owner, key, true);
    if (member && isMethod(member)) return methodOrGetter(owner, member, start);
    if (member && !owner.properties.has(key))
      owner.properties.set(
        key,
        defer(() => fieldValue(owner, member, owner, key)),
      );
    const value = owner.properties.get(key);
    if (value) return value;
  }
  return foreignBase ? memberOf(foreignBase, key) : UNDEFINED;
}

const instancesByInjector = new WeakMap<object, WeakMap<ClassValue, Instance>>();

/** Some instance of a class, such as a container would make: its constructor is not run. */
export function instanceOf(owner: ClassValue, injector?: Injector): Instance {
  const container = injector ?? owner;
  let instances = instancesByInjector.get(container);
  if (!instances) instancesByInjector.set(container, (instances = new WeakMap()));
  let instance = instances.get(owner);
  if (!instance) instances.set(owner, (instance = { kind: "instance", class: owner, properties: new Map(), injector }));
  return instance;
}

const declaredMembers = new WeakMap<Instance, Map<string, Lazy>>();

/** `instance[key]`, or `super[key]` when the search starts at a base class. */
export function memberOfInstance(instance: Instance, key: string, from?: Scope, start?: ClassValue): Lazy {
  if (start) return declaredMember(instance, key, start);
  const assigned = instance.properties.get(key);
  // A flag that start-up set may have changed by the time of a request.
  if (assigned) return from?.runs === false && mayChange(instance, key, assigned) ? unknown() : assigned;
  let members = declaredMembers.get(instance);
  if (!members) declaredMembers.set(instance, (members = new Map<string, Lazy>()));
  let member = members.get(key);
  if (!member) members.set(key, (member = defer(() => declaredMember(instance, key, instance.class))));
  return force(member);
}

function mayChange(instance: Instance, key: string, value: Lazy): boolean {
  return (
    force(value).kind === "primitive" && lineageOf(instance.class).classes.some((owner) => isAssignedLater(owner, key))
  );
}

function declaredMember(instance: Instance, key: string, start: ClassValue): Lazy {
  if (key === "constructor") return instance.class;
  const { classes, foreignBase } = lineageOf(start);
  for (const owner of classes) {
    const member = ownMember(owner, key);
    if (member && isMethod(member)) return methodOrGetter(owner, member, instance);
    const constructed = constructedMember(instance, owner, key);
    if (constructed && force(constructed).kind !== "unknown") return constructed;
    if (!member) {
      if (constructed) return constructed;
      continue;
    }
    const initial = member.value ? force(fieldValue(owner, member, instance, key)) : unknown();
    if (initial.kind !== "unknown" && !isAssignedLater(owner, key)) return initial;
    const type = member.typeAnnotation?.typeAnnotation;
    return dependency(instance, owner, { type, decorators: member.decorators });
  }
  if (foreignBase?.kind !== "term") return unknown();
  return memberOfTerm((instance.inherited ??= term("typed", "", foreignBase)), key);
}

/** What the constructor makes of a member: a parameter property, or `this.key = …`. */
function constructedMember(instance: Instance, owner: ClassValue, key: string): Lazy | undefined {
  const constructor = constructorOf(owner);
  if (!constructor) return undefined;
  const parameters = parametersOf(constructor.node);
  const given = instance.args && constructorOwnerOf(instance.class) === owner ? instance.args : undefined;
  const property = parameters.find(({ node, name }) => node.type === "TSParameterProperty" && name === key);
  if (property && !given) return dependency(instance, owner, property);
  const assigned = assignmentsToThis(constructor.node).get(key);
  if (!property && !assigned) return undefined;
  const args = parameters.map((parameter, index) =>
    defer(() => (given ? (given[index] ?? UNDEFINED) : dependency(instance, owner, parameter))),
  );
  const frame = new Frame(constructor, instance, args);
  if (!assigned || property) return frame.lookup(key, constructor.node.start);
  return assigned.length === 1 && assigned[0] && !isAssignedLater(owner, key) ? frame.valueOf(assigned[0]) : unknown();
}

function constructorOwnerOf(start: ClassValue): ClassValue | undefined {
  return lineageOf(start).classes.find((owner) => constructorOf(owner));
}

function dependency(
  instance: Instance,
  owner: ClassValue,
  { type, decorators }: Pick<Parameter, "type" | "decorators">,
): Value {
  const declared = type ? namedValueOf(type, owner.scope) : unknown();
  const injected = instance.injector?.(declared, decorators, owner.scope);
  return injected ?? (type ? valueOfType(type, owner.scope, instance.injector) : unknown());
}

/** The getter that reading a member of a class or an instance calls. */
export function getterOf(self: Value, key: string): FunctionValue | undefined {
  if ((self.kind !== "class" && self.kind !== "instance") || self.properties.has(key)) return undefined;
  const isStatic = self.kind === "class";
  for (const owner of lineageOf(isStatic ? self : self.class).classes) {
    const member = ownMember(owner, key, isStatic);
    if (member) return isMethod(member) && member.kind === "get" ? methodValue(owner, member) : undefined;
  }
  return undefined;
}

function methodOrGetter(owner: ClassValue, member: MethodDefinition, self: Value): Lazy {
  const method = methodValue(owner, member);
  return member.kind === "get" ? new Frame(method, self).returned : method;
}

function fieldValue(owner: ClassValue, { value }: PropertyDefinition, self: Value, key: string): Lazy {
  if (!value) return UNDEFINED;
  return owner.scope.interpreter.afresh(() => evaluate(value, Environment.inside(owner.scope, self, owner), key));
}

function isAssignedLater(owner: ClassValue, key: string): boolean {
  return owner.node.body.body.some(
    (member) => !(isMethod(member) && member.kind === "constructor") && assignmentsToThis(member).has(key),
  );
}

const assignmentsToThis = memoised((root: Node): ReadonlyMap<string, readonly Node[]> => {
  const found = new Map<string, Node[]>();
  walk(root, (node) => {
    const target =
      node.type === "AssignmentExpression" ? node.left : node.type === "UpdateExpression" ? node.argument : undefined;
    if (target?.type !== "MemberExpression" || target.object.type !== "ThisExpression") return;
    const key = writtenKey(target.property, target.computed) ?? "";
    found.set(key, [...(found.get(key) ?? []), node.type === "AssignmentExpression" ? node.right : node]);
  });
  return found;
});

/** Runs the initialisers of the fields that one class declares. */
export function initialiseFields(instance: Instance, owner: ClassValue): void {
  const scope = Environment.inside(owner.scope, instance, owner);
  for (const member of owner.node.body.body) {
    if (!isField(member) || member.static || !member.value) continue;
    const key = keyOf(member.key, member.computed, owner.scope);
    if (key !== undefined) instance.properties.set(key, evaluate(member.value, scope, key));
  }
}
