import type { MethodDefinition } from "oxc-parser";
import { isMethod, lineageOf, methodValue, ownMember } from "../../../source/evaluate/classes.js";
import { parametersOf } from "../../../source/syntax.js";
import type { ClassValue, FunctionValue } from "../../../source/values/value.js";
import { METHODS } from "../description.js";
import { provenanceOf } from "./provenance.js";
import { isUnread, meant, type Use, type Vocabulary } from "./uses.js";

/** One method as its own class declares it. */
export interface Method {
  readonly name: string;
  readonly owner: ClassValue;
  readonly member: MethodDefinition;
  readonly fn: FunctionValue;
  readonly uses: readonly Use[];
  /** For each parameter. */
  readonly parameterUses: readonly (readonly Use[])[];
}

/** What one class declares, without its ancestors. */
export interface Declarations {
  readonly owner: ClassValue;
  readonly uses: readonly Use[];
  /** In source order, static ones too. */
  readonly methods: readonly Method[];
}

/** A class with all that it inherits. */
export class Family {
  constructor(
    /** Its own declarations first, then those of its ancestors. */
    readonly generations: readonly [Declarations, ...Declarations[]],
  ) {}

  get own(): Declarations {
    return this.generations[0];
  }

  get name(): string {
    return this.own.owner.name ?? "anonymous";
  }

  /** Its file is on no disk, so that the rest of its project is out of sight. */
  get isExcerpt(): boolean {
    const { file, interpreter } = this.own.owner.scope;
    return interpreter.workspace.disk.read(file.path) === undefined;
  }

  /** Its own decorator that makes it a controller. */
  get controllerUse(): Use | undefined {
    return meant(this.own.uses, "controller")[0];
  }

  /** The decorators on all its classes, ancestors first. */
  get classUses(): Use[] {
    return this.generations.toReversed().flatMap(({ uses }) => uses);
  }

  /** The instance methods of all its classes, ancestors first, overridden ones too. */
  get methods(): Method[] {
    return this.generations.toReversed().flatMap(({ methods }) => methods.filter(({ member }) => !member.static));
  }

  /** Every decorator on its classes and their methods. */
  get uses(): Use[] {
    return this.generations.flatMap(({ uses, methods }) => [...uses, ...methods.flatMap((method) => method.uses)]);
  }

  /** Whether it extends something that cannot be read, other than the plain base class of its own framework. */
  get hasHiddenBase(): boolean {
    const { node, scope } = (this.generations.at(-1) ?? this.own).owner;
    if (!node.superClass) return false;
    const base = provenanceOf(node.superClass, scope);
    if (!base || !/^(?:Base\w*|Controller)$/.test(base.names[0] ?? "")) return true;
    if (base.places.length === 0) return base.names[0] !== "Base";
    return !this.uses.some((use) => !isUnread(use) && use.places.includes(base.places[0] ?? ""));
  }

  /** The method that an instance has under a name. Absent if a field hides it. */
  implementationOf(name: string): Method | undefined {
    const nearest = this.generations.find(({ owner }) => ownMember(owner, name));
    return nearest?.methods.find(({ member }) => member === ownMember(nearest.owner, name));
  }

  /** The methods with such a decorator, ancestors first. One that is decorated again replaces what it inherits. */
  decorated(isWanted: (use: Use) => boolean): Method[] {
    const methods = this.methods.filter(({ uses }) => uses.some(isWanted));
    const last = new Map(methods.map((method) => [method.name, method]));
    return methods.filter((method) => last.get(method.name) === method);
  }

  descendsFrom({ own }: Family): boolean {
    return this.generations.slice(1).some(({ owner }) => owner.node === own.owner.node);
  }
}

const ROUTE_MEANINGS = new Set<string>([...METHODS, "any-method", "websocket"]);

export function isRoute({ meaning }: Pick<Use, "meaning">): boolean {
  return ROUTE_MEANINGS.has(meaning);
}

/** Reads the decorators of classes, once for each. */
export class ClassReader {
  private readonly known = new WeakMap<ClassValue, Declarations>();

  constructor(readonly vocabulary: Vocabulary) {}

  familyOf(owner: ClassValue): Family {
    const ancestors = lineageOf(owner).classes.slice(1);
    return new Family([this.declarationsOf(owner), ...ancestors.map((ancestor) => this.declarationsOf(ancestor))]);
  }

  private declarationsOf(owner: ClassValue): Declarations {
    let declarations = this.known.get(owner);
    if (!declarations) {
      const uses = this.vocabulary.usesOf(owner.node.decorators, owner.scope, {});
      const methods = owner.node.body.body.filter(isMethod).flatMap((member) => this.methodOf(owner, member) ?? []);
      this.known.set(owner, (declarations = { owner, uses, methods }));
    }
    return declarations;
  }

  private methodOf(owner: ClassValue, member: MethodDefinition): Method | undefined {
    const fn = methodValue(owner, member);
    const { name } = fn;
    if (member.kind !== "method" || !member.value.body || name === undefined) return undefined;
    const uses = this.vocabulary.usesOf(member.decorators, owner.scope, { name });
    const parameterUses = parametersOf(fn.node).map(({ decorators }, index) =>
      this.vocabulary.usesOf(decorators, owner.scope, { name, index }),
    );
    return { name, owner, member, fn, uses, parameterUses };
  }
}
