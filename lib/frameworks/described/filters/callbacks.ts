import type { Binding } from "../../../model/binding.js";
import type { Code } from "../../../model/code/code.js";
import type { Contract } from "../../../model/contract.js";
import type { ExceptionFilter, Filter } from "../../../model/filter.js";
import { demandsCredentials } from "../../../model/guarding/credentials.js";
import type { Mark } from "../../../model/route.js";
import type { RoutePath } from "../../../model/route-path.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { isNullish, stringOf } from "../../../source/values/questions.js";
import { rootTerm } from "../../../source/values/terms.js";
import { type Lazy, unknown, type Value } from "../../../source/values/value.js";
import type { Action } from "../actions.js";
import { type Behaviour, codeOf } from "../behaviour.js";
import { bindingsOf } from "../bindings.js";
import type { Family, Method } from "../decorators/classes.js";
import { statusIn } from "../decorators/options.js";
import { argumentOfUse, elementsOf, isUnread, meant, type Use } from "../decorators/uses.js";

const KINDS = ["around", "before", "after"] as const;
type Kind = (typeof KINDS)[number];

const ANSWERING = { onSecondAnswer: "the second one throws" };
const STILL_RUNS = "the action still runs";
const CONTRACTS: Readonly<Record<Kind, Contract>> = {
  around: {
    ...ANSWERING,
    result: "ignored",
    next: "next()",
    onSilence: "the action never runs, and the client gets an empty 200",
    onSecondNext: "the action runs twice",
    onUnawaitedNext: "an error in the action is lost, and the client gets an empty 200",
  },
  before: {
    ...ANSWERING,
    result: "ignored",
    onReturnedFalse: STILL_RUNS,
    onReturnedError: STILL_RUNS,
    refusalAdvice: "Throw, or call `this.head(403)`.",
  },
  after: { ...ANSWERING, result: "ignored" },
};

/** Whether each filter may demand credentials, worked out once for all the controllers that inherit it. */
const guarding = new WeakMap<Use, boolean>();

export function kindOfFilter(use: Use): Kind | undefined {
  return KINDS.find((kind) => kind === stringOf(argumentOfUse(use)));
}

/** Whether a name is in a value that is one name or a list of them, or `undefined` if that cannot be told. */
function lists(use: Use, names: Value, name: string): boolean | undefined {
  const elements = elementsOf(use, [{ value: names }]);
  if (elements.some(({ value, uncertain }) => !uncertain && stringOf(value) === name)) return true;
  return elements.some(({ value }) => (stringOf(value) ?? name) === name) ? undefined : false;
}

/** Whether an action passes the `only` and `except` of a decorator, or `undefined` if that cannot be told. */
function covers(use: Use, action: string): boolean | undefined {
  const [only, except] = ["only", "except"].map((key) => propertyOf(argumentOfUse(use, 1), key)) as [Value, Value];
  const [isIn, isOut] = [isNullish(only) || lists(use, only, action), lists(use, except, action)];
  if (isIn === false || isOut === true) return false;
  return isIn && isOut === false ? true : undefined;
}

/** The filters and exception handlers that one controller has as methods. */
export class Callbacks {
  private readonly codes = new Map<Use, Code>();
  private readonly declaredFilters: readonly (readonly [Method, Use])[];
  private readonly declaredHandlers: readonly (readonly [Method, Use])[];

  constructor(
    private readonly family: Family,
    private readonly behaviour: Behaviour,
  ) {
    const withUses = (methods: readonly Method[], meaning: Use["meaning"]): (readonly [Method, Use])[] =>
      methods.flatMap(({ name, uses }) => {
        const method = family.implementationOf(name);
        return method ? meant(uses, meaning).map((use) => [method, use] as const) : [];
      });
    const filters = family.decorated(({ meaning }) => meaning === "filter");
    const rankOf = (use: Use): number => KINDS.indexOf(kindOfFilter(use) ?? "before");
    this.declaredFilters = withUses(filters, "filter").sort(([, a], [, b]) => rankOf(a) - rankOf(b));
    this.declaredHandlers = withUses(family.methods, "exception-handler");
  }

  /** Those of all its methods, whether or not they run for a route. */
  get code(): Code[] {
    return [
      ...this.declaredFilters.flatMap(([method, use]) => this.filterCodeOf(method, use) ?? []),
      ...this.declaredHandlers.map(([method, use]) => this.handlerCodeOf(method, use)),
    ];
  }

  /** The filters that run for an action, in order, and a mark for each guard that is taken off it. */
  filtersOf({ method: { name: action } }: Action, path: RoutePath): { filters: Filter[]; marks: Mark[] } {
    const filters: Filter[] = [];
    const marks: Mark[] = [];
    for (const [method, use] of this.declaredFilters) {
      const [isCovered, isSkipped] = [covers(use, action), this.isSkipped(method.name, action)];
      const isUncertain = isCovered === undefined || isSkipped === undefined;
      if (isCovered !== false && isSkipped !== true) filters.push(this.filterOf(method, use, path, isUncertain));
      else if (isSkipped || lists(use, propertyOf(argumentOfUse(use, 1), "except"), action)) {
        const mayGuard = guarding.get(use) ?? demandsCredentials(this.filterOf(method, use, path, false)) !== false;
        guarding.set(use, mayGuard);
        if (mayGuard)
          marks.push({ name: "SkipAction", key: undefined, level: "route", span: use.span, keyValue: unknown() });
      }
    }
    return { filters, marks };
  }

  /** In the order in which they are tried. */
  exceptionFiltersOf(path?: RoutePath): ExceptionFilter[] {
    const { errors } = this.behaviour;
    const classes = this.declaredHandlers.map(([, use]) => errors.classOf(argumentOfUse(use)));
    const root = errors.installedClass(":Error");
    // A class that cannot be read is taken for an `Error`, unless this controller handles some that are none.
    const areErrors = classes.every((one) => one?.isA(root) !== false);
    const declared = this.declaredHandlers.map(([method, use], index): ExceptionFilter => {
      const caught = classes[index];
      const catchesAll = caught && areErrors && root.isA(caught);
      return {
        name: method.name,
        span: use.span,
        level: "controller",
        uncertain: use.uncertain,
        code: this.handlerCodeOf(method, use),
        status: statusIn(argumentOfUse(use, 1)),
        catches: catchesAll ? "all" : caught ? [caught] : "unknown",
        bindings: path && this.bindingsOf(method, use, path, 1),
      };
    });
    return [...declared, ...this.unreadHandlers];
  }

  /** Where handlers are methods, a decorator that cannot be read may declare one. */
  private get unreadHandlers(): ExceptionFilter[] {
    if (!Object.values(this.behaviour.description.decorators).includes("exception-handler")) return [];
    return this.family.methods
      .filter(({ uses }) => uses.length > 0 && uses.every(isUnread))
      .flatMap(({ name, uses }) => uses.map(({ span }) => ({ name, span })))
      .map((named) => ({ ...named, level: "controller", uncertain: true, code: undefined, catches: "unknown" }));
  }

  private isSkipped(filter: string, action: string): boolean | undefined {
    const verdicts = meant(this.family.classUses, "skip-filter").map((use) => {
      const both = [lists(use, argumentOfUse(use), filter), covers(use, action)];
      return both.includes(false) ? false : both.includes(undefined) ? undefined : true;
    });
    return verdicts.includes(true) || (verdicts.includes(undefined) ? undefined : false);
  }

  private filterOf(method: Method, use: Use, path: RoutePath, uncertain: boolean): Filter {
    const kind = kindOfFilter(use);
    const mayCatch = kind === "around" && /\bcatch\b|\.then\(/.test(method.fn.scope.file.textOf(method.fn.node));
    return {
      kind: kind ?? "before",
      name: method.name,
      span: use.span,
      level: "controller",
      uncertain: uncertain || use.uncertain,
      code: this.filterCodeOf(method, use),
      opaque: !kind,
      provides: [],
      value: method.fn,
      bindings: kind ? this.bindingsOf(method, use, path, kind === "around" ? 1 : 0) : [],
      takes: () => (mayCatch || !kind ? undefined : false),
    };
  }

  private bindingsOf(method: Method, use: Use, path: RoutePath, given: number): Binding[] {
    const invocation = { method, parameterUses: method.parameterUses, options: argumentOfUse(use, 1), path, given };
    return bindingsOf(invocation, this.behaviour.description, this.behaviour.refine);
  }

  private filterCodeOf(method: Method, use: Use): Code | undefined {
    const kind = kindOfFilter(use);
    if (kind !== "around") return kind && this.codeOf(method, use, [], CONTRACTS[kind]);
    const contract = this.mayAnswerUnseen(method) ? { ...CONTRACTS.around, onSilence: undefined } : CONTRACTS.around;
    return this.codeOf(method, use, [rootTerm("next")], contract);
  }

  /** Whether a method gives the controller away, or calls what a base class that cannot be read has given it. */
  private mayAnswerUnseen({ fn }: Method): boolean {
    const text = fn.scope.file.textOf(fn.node);
    const called = [...text.matchAll(/\bthis\.(\w+)\(/g)].map(([, name = ""]) => name);
    const isInherited = (name: string): boolean => !this.family.implementationOf(name);
    return /[(,]\s*this\s*[,)]/.test(text) || (this.family.hasHiddenBase && called.some(isInherited));
  }

  private handlerCodeOf(method: Method, use: Use): Code {
    const options = argumentOfUse(use, 1);
    const hasStatus = ["status", "statusCode"].some((key) => !isNullish(propertyOf(options, key)));
    return this.codeOf(method, use, [], {
      ...ANSWERING,
      result: "body",
      defaultStatus: hasStatus ? undefined : statusIn(options),
      statusAdvice: "Give its decorator a `statusCode`.",
    });
  }

  private codeOf({ fn }: Method, use: Use, args: readonly Lazy[], contract: Contract): Code {
    const call = { fn, self: this.behaviour.selfOf(this.family.own.owner), args };
    const role = use.meaning === "filter" ? "filter" : "exception-filter";
    const code = this.codes.get(use) ?? codeOf(this.behaviour, call, role, contract);
    this.codes.set(use, code);
    return code;
  }
}
