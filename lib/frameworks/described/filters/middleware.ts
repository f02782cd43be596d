import type { Application, Lapse } from "../../../model/application.js";
import type { Code, Role } from "../../../model/code/code.js";
import type { Contract } from "../../../model/contract.js";
import type { ExceptionFilter, Filter, Level } from "../../../model/filter.js";
import { instanceOf, lineageOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { type Span, textOf } from "../../../source/files/source-file.js";

import type { Element } from "../../../source/values/questions.js";
import { makerOf, originOf, rootTerm } from "../../../source/values/terms.js";
import { unknown, type Value } from "../../../source/values/value.js";
import { arityOf } from "../../calls/arguments.js";
import { isUncalledFactory } from "../../calls/functions/factories.js";
import { uncalledLapse } from "../../calls/lapses/index.js";
import { providedBy } from "../../installed-middleware.js";
import type { Action } from "../actions.js";
import { type Behaviour, codeOf, HANGS, ONCE_ANSWERED } from "../behaviour.js";
import { elementsOf, meant, type Use } from "../decorators/uses.js";

/** How a framework calls what is bound to a route. */
export interface Calling {
  /** The method that is called on a class. Without it, nothing is known of a class. */
  readonly method?: string;
  /** The stand-in for each argument, by the dialect's name for it. */
  readonly args: readonly (string | undefined)[];
  readonly contract: Contract;
}

export const EXPRESS_MIDDLEWARE: Calling = {
  args: ["request", "response", "next"],
  contract: {
    result: "ignored",
    next: "next()",
    onSilence: HANGS,
    onSecondNext: "the rest of the chain runs twice",
    onNextAfterAnswer: "the handler still runs",
    ...ONCE_ANSWERED,
  },
};

/** Makes the model's filters of the functions and classes that an application binds, with one `Code` for each. */
export class Middleware {
  private readonly codes = new Map<Value, Map<Role, Code>>();

  constructor(private readonly behaviour: Pick<Behaviour, "dialect" | "errors">) {}

  /** Without a `calling` its code is left unread. */
  filter(kind: Filter["kind"], element: Element, level: Level, fallback: Span, calling?: Calling): Filter {
    const { value, uncertain, span = fallback } = element;
    const code = calling && !isUncalledFactory(value) ? this.codeOf(value, "filter", calling) : undefined;
    const provides = code && !(value.kind === "class" && lineageOf(value).foreignBase) ? [] : providedBy(value);
    const opaque = provides === undefined;
    const name = nameOf(value, span);
    return { kind, name, span, level, uncertain, value, code, opaque, provides: provides ?? [], takes: () => false };
  }

  /** One that takes every error. */
  exceptionFilter(element: Element, level: Level, fallback: Span, calling?: Calling): ExceptionFilter {
    const { value, uncertain, span = fallback } = element;
    const code = calling && this.codeOf(value, "exception-filter", calling);
    // Such a function often passes on what it does not know, so it hides no later one.
    return { name: nameOf(value, span), span, level, uncertain, code, catches: "unknown" };
  }

  private codeOf(value: Value, role: Role, { method, args, contract }: Calling): Code | undefined {
    const self = value.kind === "class" ? instanceOf(value) : unknown();
    const fn = value.kind === "class" && method ? propertyOf(self, method) : value;
    if (fn.kind !== "function" || !fn.node.body) return undefined;
    const codes = this.codes.get(value) ?? new Map<Role, Code>();
    const standIns = args.map((name) => (name ? rootTerm(name) : unknown()));
    const code = codes.get(role) ?? codeOf(this.behaviour, { fn, self, args: standIns }, role, contract);
    this.codes.set(value, codes.set(role, code));
    return code;
  }
}

function nameOf(value: Value, span: Span): string {
  const declared = value.kind === "class" || value.kind === "function" ? value.name : undefined;
  const written = /^(?!async\b|function\b|\w+\s*=>)@?([\w$.]+)/.exec(textOf(span))?.[1];
  return declared ?? written ?? ((originOf(value) ?? makerOf(value))?.name || "anonymous");
}

/** A decorator that has the framework ask for credentials. */
export function guardOf({ name, span, uncertain }: Use, level: Level): Filter {
  const known = { kind: "guard", code: undefined, opaque: false, authenticates: true, provides: ["user"] } as const;
  return { ...known, name, span, level, uncertain, value: unknown(), takes: () => false };
}

/** The decorators of an action that mean one thing, those on its class first. */
export function boundTo({ classUses, uses }: Action, pick: (uses: readonly Use[]) => Use[]): [Use, Level][] {
  return [
    ...pick(classUses).map((use): [Use, Level] => [use, "controller"]),
    ...pick(uses).map((use): [Use, Level] => [use, "route"]),
  ];
}

/** The functions in a file that are bound to routes as middleware, and only make some. */
export function uncalledFactoriesIn(application: Application, path: string): Lapse[] {
  const bound = [...(application.viewOf(path)?.routes ?? [])].flatMap(({ filters }) => filters);
  return bound
    .filter(
      ({ kind, level, value }) =>
        kind === "middleware" && (level === "route" || level === "controller") && isUncalledFactory(value),
    )
    .map((filter) => uncalledLapse(filter, filter.span, "no request gets past it"));
}

/** The filters that a description tells of. Only a function of three parameters is known to be called as Express would. */
export function describedFiltersOf(action: Action, middleware: Middleware): Filter[] {
  const filterOf = (element: Element, level: Level): Filter => {
    const isExpressLike = element.value.kind === "function" && arityOf(element.value) === 3;
    const filter = middleware.filter(
      "middleware",
      element,
      level,
      action.span,
      isExpressLike ? EXPRESS_MIDDLEWARE : undefined,
    );
    return filter.opaque ? { ...filter, takes: () => undefined } : filter;
  };
  const onController = action.family.controllerUse;
  const listed = onController ? elementsOf(onController, onController.args.slice(1)) : [];
  return [
    ...listed.filter(({ value }) => value.kind !== "object").map((element) => filterOf(element, "controller")),
    ...boundTo(action, (uses) => meant(uses, "guard")).map(([use, level]) => guardOf(use, level)),
    ...boundTo(action, (uses) => meant(uses, "middleware")).flatMap(([use, level]) =>
      // Frameworks differ on the order of stacked decorators.
      elementsOf(use).map((element) => ({ ...filterOf(element, level), uncertain: true })),
    ),
    ...action.middleware.map((element) => filterOf(element, "route")),
  ];
}
