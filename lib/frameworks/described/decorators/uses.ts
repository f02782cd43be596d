import type { Decorator } from "oxc-parser";
import { entryOf } from "../../../model/dialect.js";
import { type AppliedDecorator, applyDecorators, type Decorated } from "../../../source/decorators.js";
import { evaluateList } from "../../../source/evaluate/expressions.js";
import type { Scope } from "../../../source/evaluate/scope.js";
import { contains, type Span, textOf } from "../../../source/files/source-file.js";
import { unwrap } from "../../../source/syntax.js";
import { type Element, flatten } from "../../../source/values/questions.js";
import { force, type Item, UNDEFINED, type Value } from "../../../source/values/value.js";
import type { Description, Meaning } from "../description.js";
import { comesFrom, type Provenance, provenanceOf, provenanceOfInstalled } from "./provenance.js";
import { type Part, partsOf } from "./wrappers.js";

/** One decorator that is applied, as a description understands it. */
export interface Use extends Provenance {
  /** The name under which it is exported. Empty if that is not known. */
  readonly name: string;
  /** A `foreign` one belongs to another framework, and an `unknown` one may do anything. */
  readonly meaning: Meaning | "foreign" | "unknown";
  readonly args: readonly Item[];
  /** The `@…` in the source, which may be a wrapper around it. */
  readonly span: Span;
  /** It is applied on some condition only. */
  readonly uncertain: boolean;
}

/** The packages of the frameworks that have readers of their own. */
const READ_ELSEWHERE = /^(?:@nestjs\/.*|routing-controllers|tsoa|@tsoa\/runtime)$/;
/** Their decorators inject or document, and change nothing about a route. */
const HARMLESS = /^(?:typedi|tsyringe|inversify|inversify-binding-decorators|routing-controllers-openapi)$/;

const WRAPPER_DEPTH = 6;

/** Says what the decorators of one framework mean, wherever they are written. */
export class Vocabulary {
  constructor(
    readonly description: Description,
    /** The frameworks whose decorators are not this one's, though they may have the same names. */
    private readonly rivals: readonly Description[] = [],
  ) {}

  /** In the order in which they are written. */
  usesOf(decorators: readonly Decorator[], scope: Scope, decorated: Decorated): Use[] {
    return decorators.flatMap((decorator) => {
      const opened = applyDecorators([decorator], scope, decorated, ({ name }) => name === "applyDecorators")
        .toReversed()
        .map((applied) => this.useOf(applied));
      if (opened.some(isRecognised)) return opened;
      return this.usesByName({ node: decorator.expression, scope }, scope.file.span(decorator));
    });
  }

  /** A decorator whose name says nothing may be a wrapper around some whose names do. */
  private usesByName(part: Part, span: Span, depth = 0): Use[] {
    const use = this.useByName(part, span);
    if (isRecognised(use) || depth > WRAPPER_DEPTH) return [use];
    const inner = partsOf(part).flatMap((one) => this.usesByName(one, span, depth + 1));
    return inner.some(isRecognised) ? inner : [use];
  }

  private useOf(applied: AppliedDecorator): Use {
    const { span, uncertain } = applied;
    if (applied.kind !== "installed" || applied.origin.name.startsWith("Reflect.")) return unknownUse(span);
    const provenance = provenanceOfInstalled(applied.origin);
    return { ...provenance, ...this.identify(provenance), args: applied.args, span, uncertain };
  }

  /** The project's own decorators, and those whose import does not resolve, are known by their names. */
  private useByName({ node, scope }: Part, span: Span): Use {
    const written = unwrap(node);
    const provenance = provenanceOf(written.type === "CallExpression" ? written.callee : written, scope);
    if (!provenance) return unknownUse(span);
    const identity = this.identify(provenance);
    let args: readonly Item[] = [];
    if (written.type === "CallExpression" && identity.meaning !== "unknown") {
      const list = force(
        scope.interpreter.afresh(() => ({ kind: "array", items: evaluateList(written.arguments, scope) })),
      );
      if (list.kind !== "array") return unknownUse(span);
      args = list.items;
    }
    return { ...provenance, ...identity, args, span, uncertain: false };
  }

  private identify(provenance: Provenance): Pick<Use, "name" | "meaning"> {
    const { names, places } = provenance;
    const [name = ""] = names;
    const isNamedOrigin = this.description.from?.some((origin) => comesFrom(provenance, origin));
    const isForeign =
      places.some((place) => READ_ELSEWHERE.test(place)) || this.rivals.some((rival) => nameIn(rival, provenance));
    if (isForeign && !isNamedOrigin) return { name, meaning: "foreign" };
    const known = nameIn(this.description, provenance);
    if (known) return { name: known, meaning: this.description.decorators[known] ?? "unknown" };
    return { name, meaning: places.some((place) => HARMLESS.test(place)) ? "other" : "unknown" };
  }
}

/** The name by which a description knows a decorator. */
function nameIn({ from, decorators }: Description, provenance: Provenance): string | undefined {
  if (from && !from.some((origin) => comesFrom(provenance, origin))) return undefined;
  return provenance.names.find((name) => entryOf(decorators, name));
}

function isRecognised({ meaning }: Use): boolean {
  return meaning !== "unknown";
}

function unknownUse(span: Span): Use {
  return { name: "", names: [], places: [], meaning: "unknown", args: [], span, uncertain: false };
}

export function meant(uses: readonly Use[], meaning: Use["meaning"]): Use[] {
  return uses.filter((use) => use.meaning === meaning);
}

export function named(uses: readonly Use[], name: string): Use[] {
  return uses.filter((use) => use.name === name && !isUnread(use));
}

export function isUnread({ meaning }: Use): boolean {
  return meaning === "unknown" || meaning === "foreign";
}

export function argumentOfUse(use: Use | undefined, index = 0): Value {
  return force(use?.args[index]?.value ?? UNDEFINED);
}

/** What a decorator is given, with lists laid flat and each thing placed in the decorated file. */
export function elementsOf(use: Use, items: readonly Item[] = use.args): (Element & { span: Span })[] {
  return items.flatMap((item) =>
    flatten([item]).map(({ value, uncertain, span }) => ({
      value,
      uncertain: uncertain || use.uncertain,
      span: placeIn(use, span, item.span),
    })),
  );
}

/** The first of some places that lies within the decorator as it is written, or else the whole of that. */
export function placeIn({ span }: Use, ...candidates: (Span | undefined)[]): Span {
  return candidates.find((candidate) => candidate && contains(span, candidate)) ?? span;
}

/** The name after the `@`, which may be that of an alias or a wrapper. */
export function writtenNameOf({ span }: Use): string {
  return /^@([\w$.]*)/.exec(textOf(span))?.[1] ?? "";
}
