import type { Filter, Level } from "../../../model/filter.js";
import { pieceOf, RoutePath } from "../../../model/route-path.js";
import type { Routing } from "../../../paths/index.js";
import { runFunction } from "../../../source/evaluate/calls.js";
import { instanceOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Span } from "../../../source/files/source-file.js";
import { type Element, flatten } from "../../../source/values/questions.js";
import { chainedCallsOn, methodCallsOn, rootTerm } from "../../../source/values/terms.js";
import { type CallTerm, force, type Term, unknown } from "../../../source/values/value.js";
import type { Platform } from "../behaviour.js";
import { classDecoratorsOf, named } from "../decorators.js";
import type { NestModule } from "../start-up/modules.js";
import type { Enhancers } from "./enhancers.js";
import { type Candidate, coverageOf, type Selector, selectorOf, type Surroundings } from "./middleware-coverage.js";
import { parametersSeenBy } from "./middleware-parameters.js";

/** One `consumer.apply(…).exclude(…).forRoutes(…)`, or one `app.use(…)`. */
export interface MiddlewareUse {
  readonly filters: readonly Filter[];
  /** Absent for every route. */
  readonly targets: readonly Selector[] | undefined;
  readonly excluded: readonly Selector[];
  /** It is never given any routes. */
  readonly unfinished?: boolean;
}

export function applicationMiddleware({ call }: CallTerm, enhancers: Enhancers): MiddlewareUse {
  const given = flatten(call.args);
  const isPath = ({ value }: Element, index: number): boolean =>
    value.kind === "primitive" ||
    value.kind === "regexp" ||
    (index === 0 && given.length > 1 && value.kind === "unknown");
  const targets = given.filter(isPath).map((path) => selectorOf(path, "use"));
  const functions = given.filter((element, index) => !isPath(element, index));
  return {
    filters: filtersOf(functions, call.condition !== undefined, "global", call.span, enhancers),
    targets: targets.length > 0 ? targets : undefined,
    excluded: [],
  };
}

/** A hook of Fastify's is not read, so it may refuse any request, or put anything on it. */
export function fastifyHook({ call }: CallTerm, enhancers: Enhancers): MiddlewareUse {
  const hidden = { value: unknown(), uncertain: true, span: call.args[1]?.span };
  return { filters: filtersOf([hidden], true, "global", call.span, enhancers), targets: undefined, excluded: [] };
}

/** Calls a module's `configure`, and reads what it does with the consumer. */
export function moduleMiddleware(module: NestModule, enhancers: Enhancers): MiddlewareUse[] {
  const self = instanceOf(module.class, enhancers.container.injector);
  const configure = propertyOf(self, "configure");
  if (configure.kind !== "function") return [];
  const consumer = rootTerm("consumer");
  force(configure.scope.interpreter.afresh(() => runFunction(configure, self, [consumer])));
  const uses = chainedCallsOn(consumer, () => true)
    .filter(({ parent }) => parent.name === "apply")
    .map((apply) => readChain(apply, module, enhancers));
  const lost = whereLost(consumer);
  if (!lost) return uses;
  const hidden = filtersOf([{ value: unknown(), uncertain: true, span: lost }], true, "group", lost, enhancers);
  return [...uses, { filters: hidden, targets: undefined, excluded: [] }];
}

function readChain(apply: CallTerm, module: NestModule, enhancers: Enhancers): MiddlewareUse {
  const chain = [apply];
  for (const call of chain) if (call.parent.name !== "forRoutes") chain.push(...methodCallsOn(call));
  const callsOf = (method: string): CallTerm[] => chain.filter(({ parent }) => parent.name === method);
  const selectorsOf = (method: "forRoutes" | "exclude"): Selector[] =>
    callsOf(method).flatMap(({ call }) => flatten(call.args).map((element) => selectorOf(element, method)));
  const isLost = chain.some((call) => call.parent.name !== "forRoutes" && whereLost(call));
  const uncertain = isLost || module.uncertain || chain.some(({ call }) => call.condition !== undefined);
  return {
    filters: filtersOf(flatten(apply.call.args), uncertain, "group", apply.call.span, enhancers),
    targets: isLost ? undefined : selectorsOf("forRoutes"),
    excluded: selectorsOf("exclude"),
    unfinished: !isLost && callsOf("forRoutes").every(({ call }) => call.node?.arguments.length === 0),
  };
}

/** Where something goes to code that is not read. */
function whereLost({ escapes, passedTo }: Term): Span | undefined {
  return escapes[0] ?? passedTo[0]?.call.span;
}

function filtersOf(
  given: readonly Element[],
  uncertain: boolean,
  level: Level,
  at: Span,
  enhancers: Enhancers,
): Filter[] {
  return given.map((one) =>
    enhancers.filter("middleware", { ...one, uncertain: uncertain || one.uncertain }, level, at),
  );
}

/** The paths in `forRoutes` that modify a parameter, as Express 5 no longer allows. Nest converts old wildcards itself. */
export function modifiedPathsOf(uses: readonly MiddlewareUse[], routing: Routing): RoutePath[] {
  return uses
    .flatMap(({ targets = [] }) => targets)
    .filter(({ by, path = "" }) => by === "forRoutes" && /:\w+[?(]/.test(path) && !path.includes("*"))
    .map(
      ({ value, exact, span }) =>
        new RoutePath([pieceOf("own", exact ? propertyOf(value, "path") : value, span)], routing),
    );
}

/** Modules bind their middleware by their distance from the root. Since 11, global modules come first. */
export function inMiddlewareOrder(modules: readonly NestModule[], { major = 11 }: Platform): NestModule[] {
  const distances = new Map<NestModule, number>();
  // On 11, a module is moved down only by an import that puts it two steps deeper.
  const slack = major === 11 ? 1 : 0;
  const way = new Set<NestModule>();
  const visit = (module: NestModule, distance: number): void => {
    const known = distances.get(module);
    if (way.has(module) || (known !== undefined && known + slack >= distance)) return;
    distances.set(module, distance);
    // On 10, a module that turns out to lie deeper does not take its imports along.
    if (known !== undefined && major < 11) return;
    way.add(module);
    for (const imported of module.imports) visit(imported, distance + 1);
    way.delete(module);
  };
  modules.forEach((module, index) => distances.has(module) || visit(module, Math.min(index, 1)));
  const rank = (module: NestModule): number =>
    major >= 11 && named(classDecoratorsOf(module.class), "Global").length > 0 ? -1 : (distances.get(module) ?? 0);
  return modules.toSorted((a, b) => rank(a) - rank(b));
}

/** The middleware that runs for a route, in order. */
export function middlewareFor(uses: readonly MiddlewareUse[], route: Candidate, around: Surroundings): Filter[] {
  return uses.flatMap(({ filters, targets, excluded }) => {
    const included = targets ? coverageOf(targets, route, around) : "always";
    const left = included === "never" ? "always" : coverageOf(excluded, route, around);
    if (left === "always") return [];
    const isCertain = included === "always" && left === "never";
    return filters.map((filter) => ({
      ...filter,
      uncertain: filter.uncertain || !isCertain,
      sees: filter.code && parametersSeenBy(targets, route.path, around.platform.adapter),
    }));
  });
}
