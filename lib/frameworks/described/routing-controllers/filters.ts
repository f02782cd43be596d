import type { ExceptionFilter, Filter, Level } from "../../../model/filter.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Span } from "../../../source/files/source-file.js";
import { type Element, isNullish, numberOf, stringOf, truthOf } from "../../../source/values/questions.js";
import { unknown } from "../../../source/values/value.js";
import { arityOf } from "../../calls/arguments.js";
import type { Action } from "../actions.js";
import { HANGS, ONCE_ANSWERED } from "../behaviour.js";
import { argumentOfUse, elementsOf, named } from "../decorators/uses.js";
import type { Catalogue } from "../discovery/servers.js";
import type { ExpressTraits } from "../express.js";
import { hiddenHost, type Host, hostOf } from "../filters/host.js";
import { boundTo, type Calling, EXPRESS_MIDDLEWARE, guardOf, type Middleware } from "../filters/middleware.js";
import { decoratedWith, listingOf, type StartUp } from "./start-up.js";

const CLASS_MIDDLEWARE: Calling = { ...EXPRESS_MIDDLEWARE, method: "use" };
/** The answer has been sent by the time that it runs. */
const LATE_MIDDLEWARE: Calling = { ...CLASS_MIDDLEWARE, contract: { result: "ignored" } };
const ERROR_ARGUMENTS = [undefined, "request", "response", "next"];
const LATE_ERROR_HANDLER: Calling = { method: "error", args: ERROR_ARGUMENTS, contract: { result: "ignored" } };
const ERROR_HANDLER: Calling = {
  ...LATE_ERROR_HANDLER,
  contract: { result: "ignored", next: "next()", onSilence: HANGS, ...ONCE_ANSWERED, defaultStatus: 200 },
};

/** What runs around the actions of one server. */
export class Filters {
  readonly host: Host;
  /** Whether the framework answers errors itself, or `undefined` if that cannot be read. */
  readonly answersErrors: boolean | undefined;
  readonly before: readonly Filter[];
  readonly after: readonly Filter[];
  readonly interceptors: readonly Filter[];
  readonly errorHandlers: readonly ExceptionFilter[];
  private readonly at: Span;

  constructor(
    private readonly startUp: StartUp,
    private readonly middleware: Middleware,
    private readonly express: ExpressTraits,
    private readonly catalogue: Catalogue,
    /** What becomes of an action's result if an interceptor drops it. */
    private readonly onNoResult: string | undefined,
  ) {
    const { creation, host, options, file } = startUp;
    const { sources } = catalogue;
    const at = (this.at = creation?.call.span ?? file.span({ start: 0, end: 0 }));
    this.host = creation && host ? hostOf(host, creation.call, middleware, sources) : hiddenHost(at, sources);
    const handling = propertyOf(options, "defaultErrorHandler");
    const isUnseen =
      !creation && (this.host.errorHandlers.length > 0 || sources.filesMatching(/\bdefaultErrorHandler\b/).length > 0);
    this.answersErrors = isUnseen ? undefined : isNullish(handling) || truthOf(handling);
    const globals = this.globals("middlewares", "Middleware");
    const [early, late] = [
      globals.filter(({ type }) => type !== "after"),
      globals.filter(({ type }) => type === "after"),
    ];
    const isOrdinary = (element: Element): boolean => !this.handlesErrors(element);
    this.before = early.filter(isOrdinary).map((element) => this.filter("middleware", element, "global"));
    this.after = late.filter(isOrdinary).map((element) => this.filter("after", element, "global"));
    this.errorHandlers = late
      .filter((element) => !isOrdinary(element))
      .map((element) => this.errorHandler(element, "global"));
    this.interceptors = this.globals("interceptors", "Interceptor").map((element) =>
      this.filter("interceptor", element, "global"),
    );
  }

  /** In running order. Stacked decorators take effect from the bottom up. */
  of(action: Action): Filter[] {
    const bound = (name: string, kind: Filter["kind"]): Filter[] =>
      this.boundBy(action, name).flatMap(([element, level]) =>
        this.handlesErrors(element) ? [] : this.filter(kind, element, level),
      );
    return [
      ...this.host.filters,
      ...this.before,
      ...bound("UseBefore", "middleware"),
      ...boundTo(action, (uses) => named(uses, "Authorized")).map(([use, level]) => guardOf(use, level)),
      ...this.interceptors,
      ...bound("UseInterceptor", "interceptor"),
      ...bound("UseAfter", "after"),
      ...this.after,
    ];
  }

  /** None of them has a say while the framework answers errors itself. */
  errorHandlersOf(action: Action): ExceptionFilter[] {
    if (this.answersErrors) return [];
    const own = this.boundBy(action, "UseAfter").filter(([element]) => this.handlesErrors(element));
    return [
      ...own.map(([element, level]) => this.errorHandler(element, level)),
      ...this.errorHandlers,
      ...this.host.errorHandlers,
    ];
  }

  filter(kind: Filter["kind"], element: Element, level: Level): Filter {
    const filter = this.middleware.filter(kind, element, level, this.at, this.callingOf(kind, element));
    return this.startUp.isKoa && kind === "middleware" ? { ...filter, takes: () => undefined } : filter;
  }

  private callingOf(kind: Filter["kind"], { value }: Element): Calling | undefined {
    if (kind === "interceptor") {
      const answerAdvice = "Return the content that it is given.";
      return { method: "intercept", args: [], contract: { result: "body", onSilence: this.onNoResult, answerAdvice } };
    }
    if (this.startUp.isKoa) return undefined;
    if (kind === "after") return LATE_MIDDLEWARE;
    return value.kind === "class" ? CLASS_MIDDLEWARE : this.express.functions;
  }

  private errorHandler(element: Element, level: Level): ExceptionFilter {
    return this.middleware.exceptionFilter(
      element,
      level,
      this.at,
      this.answersErrors === false ? ERROR_HANDLER : LATE_ERROR_HANDLER,
    );
  }

  private handlesErrors({ value }: Element): boolean {
    if (value.kind === "function") return arityOf(value) === 4;
    return value.kind === "class" && this.catalogue.classes.familyOf(value).implementationOf("error") !== undefined;
  }

  private boundBy(action: Action, name: string): [Element, Level][] {
    return boundTo(action, (uses) => named(uses, name).toReversed()).flatMap(([use, level]) =>
      elementsOf(use).map((element): [Element, Level] => [element, level]),
    );
  }

  /** The classes that run for every request, highest priority first. */
  private globals(option: string, decorator: string): (Element & { type?: string })[] {
    const { catalogue, startUp, at } = this;
    const { members, isWhole } = listingOf(option, startUp, () => decoratedWith(decorator, catalogue), catalogue);
    const listed = members.flatMap(({ family, uncertain, element }) =>
      named(family.own.uses, decorator).map((use) => ({
        value: family.own.owner,
        // Without a list, a class counts only if something loads it.
        uncertain: uncertain || (!element && isNullish(propertyOf(startUp.options, option))),
        span: use.span,
        type: stringOf(propertyOf(argumentOfUse(use), "type")),
        priority: numberOf(propertyOf(argumentOfUse(use), "priority")) ?? 0,
      })),
    );
    return [
      ...(isWhole ? [] : [{ value: unknown(), uncertain: true, span: at }]),
      ...listed.sort((a, b) => b.priority - a.priority),
    ];
  }
}
