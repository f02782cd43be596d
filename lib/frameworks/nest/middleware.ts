import type { Filter } from "../../model/filter.js";
import { type PathPiece, RoutePath } from "../../model/route-path.js";
import { type Coverage, covers, coversPrefix, mayOverlap } from "../../paths/index.js";
import { runFunction } from "../../source/evaluate/calls.js";
import { instanceOf } from "../../source/evaluate/classes.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { type Element, flatten, isNullish, stringOf } from "../../source/values/questions.js";
import { chainedCallsOn, methodCallsOn, rootTerm } from "../../source/values/terms.js";
import { type CallTerm, type ClassValue, force } from "../../source/values/value.js";
import type { Enhancers } from "./enhancers.js";
import type { NestModule } from "./modules.js";
import { routeInfoOf } from "./paths.js";

/** One `consumer.apply(…).exclude(…).forRoutes(…)`, or one `app.use(…)`. */
export interface MiddlewareUse {
  readonly filters: readonly Filter[];
  /** Absent for every route. */
  readonly targets: readonly Element[] | undefined;
  readonly excluded: readonly Element[];
  /** The global prefix is put before its paths. */
  readonly prefixed: boolean;
}

export function applicationMiddleware(use: CallTerm, enhancers: Enhancers): MiddlewareUse {
  const given = flatten(use.call.args);
  const paths = given.filter(
    ({ value }, index) =>
      value.kind === "primitive" ||
      value.kind === "regexp" ||
      (index === 0 && given.length > 1 && value.kind === "unknown"),
  );
  const filters = given
    .filter((element) => !paths.includes(element))
    .map((element) =>
      enhancers.filter(
        "middleware",
        { ...element, uncertain: element.uncertain || use.call.condition !== undefined },
        "global",
        use.call.span,
      ),
    );
  return { filters, targets: paths.length > 0 ? paths : undefined, excluded: [], prefixed: false };
}

/** Calls a module's `configure`, and reads what it does with the consumer. */
export function moduleMiddleware(module: NestModule, enhancers: Enhancers): MiddlewareUse[] {
  const self = instanceOf(module.class, enhancers.container.injector);
  const configure = propertyOf(self, "configure");
  if (configure.kind !== "function") return [];
  const consumer = rootTerm("consumer");
  force(configure.scope.interpreter.afresh(() => runFunction(configure, self, [consumer])));
  const applies = chainedCallsOn(consumer, () => true).filter(({ parent }) => parent.name === "apply");
  const uses = applies.map((apply): MiddlewareUse => {
    const chain = [apply];
    for (const call of chain) if (call.parent.name !== "forRoutes") chain.push(...methodCallsOn(call));
    const argumentsOf = (method: string): Element[] =>
      chain.filter(({ parent }) => parent.name === method).flatMap(({ call }) => flatten(call.args));
    const uncertain = module.uncertain || chain.some(({ call }) => call.condition !== undefined);
    const filters = flatten(apply.call.args).map((element) =>
      enhancers.filter(
        "middleware",
        { ...element, uncertain: uncertain || element.uncertain },
        "group",
        apply.call.span,
      ),
    );
    return { filters, targets: argumentsOf("forRoutes"), excluded: argumentsOf("exclude"), prefixed: true };
  });
  const [lost] = [...consumer.escapes, ...consumer.passedTo.map(({ call }) => call.span)];
  if (!lost) return uses;
  const hidden = enhancers.filter(
    "middleware",
    { value: { kind: "unknown", reason: "" }, uncertain: true, span: lost },
    "group",
    lost,
  );
  return [...uses, { filters: [hidden], targets: undefined, excluded: [], prefixed: true }];
}

export interface Candidate {
  readonly method: string;
  readonly path: RoutePath;
  readonly controller: ClassValue | undefined;
}

/** The middleware that runs for a route, in order. */
export function middlewareFor(uses: readonly MiddlewareUse[], route: Candidate, adapter: string | undefined): Filter[] {
  return uses.flatMap((use) => {
    const included = use.targets
      ? best(use.targets.map((target) => coverageOf(target, "target", use, route, adapter)))
      : "always";
    const excluded = best(use.excluded.map((target) => coverageOf(target, "exclusion", use, route, adapter)));
    if (included === "never" || excluded === "always") return [];
    return included === "always" && excluded === "never"
      ? use.filters
      : use.filters.map((filter) => ({ ...filter, uncertain: true }));
  });
}

function best(coverages: readonly Coverage[]): Coverage {
  return coverages.includes("always") ? "always" : coverages.includes("sometimes") ? "sometimes" : "never";
}

const EVERYTHING = /^\/?(?:\{\/?\*\w+\}|\*\w*|\(\.\*\))$/;

/** How many of a route's requests one entry of `forRoutes` or `exclude` takes in. */
export function coverageOf(
  { value, uncertain }: Element,
  as: "target" | "exclusion",
  use: MiddlewareUse,
  route: Candidate,
  adapter: string | undefined,
): Coverage {
  const certainly: Coverage = uncertain ? "sometimes" : "always";
  if (value.kind === "class") return value === route.controller ? certainly : "never";
  const { path, method } = routeInfoOf(value);
  if (method !== undefined && method !== "ALL" && route.method !== "ALL" && method !== route.method) return "never";
  const isEveryMethod = method === "ALL" || method === route.method;
  if (path !== undefined && EVERYTHING.test(path)) return isEveryMethod ? certainly : "sometimes";
  const version = value.kind === "object" ? propertyOf(value, "version") : undefined;
  const taken = route.path.pieces.filter(
    ({ role }) => (role === "prefix" && use.prefixed) || (role === "version" && version && !isNullish(version)),
  );
  const isReadable = route.path.pieces.every((piece) => piece.text !== undefined || taken.includes(piece));
  if (path === undefined || !isReadable || /[*()]/.test(path.replace(/\/(?:\{\*\w+\}|\*\w*|\(\.\*\))$/, "")))
    return "sometimes";
  const [, head = path, wildcard] = /^(.*)\/(\{\*\w+\}|\*\w*|\(\.\*\))$/.exec(path) ?? [];
  const own: PathPiece = { role: "own", text: head, span: undefined };
  const { pattern } = new RoutePath([...taken, own], route.path.routing);
  const isPrefix = as === "target" && value.kind !== "object" && (adapter !== "fastify" || !use.prefixed);
  const exact: Coverage =
    covers(pattern, route.path.pattern) !== undefined
      ? "always"
      : mayOverlap(pattern, route.path.pattern)
        ? "sometimes"
        : "never";
  const below = coversPrefix(pattern, route.path.pattern);
  const coverage = wildcard
    ? exact === "always"
      ? "sometimes"
      : below
    : isPrefix
      ? below
      : adapter === undefined && below !== exact
        ? "sometimes"
        : exact;
  const isSure =
    isEveryMethod &&
    (!version || isNullish(version) || taken.some(({ text }) => text?.endsWith(stringOf(version) ?? "\0")));
  return coverage === "always" ? (isSure ? certainly : "sometimes") : coverage;
}
