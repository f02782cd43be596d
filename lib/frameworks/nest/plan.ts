import type { Unresolved } from "../../model/application.js";
import { propertyOf } from "../../source/evaluate/members.js";
import type { Span } from "../../source/files/source-file.js";
import type { Element } from "../../source/values/questions.js";
import { type CallTerm, unknown } from "../../source/values/value.js";
import { isNest } from "./decorators.js";
import { Enhancers } from "./filters/enhancers.js";
import {
  applicationMiddleware,
  fastifyHook,
  inMiddlewareOrder,
  type MiddlewareUse,
  moduleMiddleware,
} from "./filters/middleware.js";
import type { Bound } from "./routes/controllers.js";
import type { GlobalKind, StartUp } from "./start-up/index.js";
import { Container } from "./start-up/injection.js";
import type { ModuleGraph } from "./start-up/modules.js";

/** What start-up code and modules make of an application. It outlasts edits to the files that they only list. */
export interface Plan {
  /** Absent where no server is found. */
  readonly creation: CallTerm | undefined;
  readonly startUp: StartUp;
  readonly graph: ModuleGraph;
  readonly enhancers: Enhancers;
  readonly globals: Bound;
  readonly middleware: readonly MiddlewareUse[];
  readonly hidesMounts: boolean;
  readonly unresolved: readonly Unresolved[];
}

/** What may be there although it cannot be seen. */
export interface Hidden {
  readonly globals: ReadonlySet<GlobalKind | "Middleware">;
  readonly mounts: boolean;
}

const TOKENS = {
  Guards: "APP_GUARD",
  Interceptors: "APP_INTERCEPTOR",
  Pipes: "APP_PIPE",
  Filters: "APP_FILTER",
} as const;

export function planOf(
  creation: CallTerm | undefined,
  at: Span,
  startUp: StartUp,
  graph: ModuleGraph,
  hidden: Hidden,
): Plan {
  const container = new Container(graph.providers.map(({ object }) => object));
  const enhancers = new Enhancers(startUp.platform, container);
  const placeholder = (kind: GlobalKind | "Middleware"): Element[] =>
    hidden.globals.has(kind) ? [{ value: unknown(), uncertain: true, span: at }] : [];
  const globalsOf = (kind: GlobalKind): Element[] => [
    ...placeholder(kind),
    ...graph.providers
      .filter(({ object }) => isNest(propertyOf(object, "provide"), TOKENS[kind]))
      .map(({ object, uncertain, span }) => ({ value: container.provided(object), uncertain, span })),
    ...startUp.globals[kind],
  ];
  const globals: Bound = {
    guard: globalsOf("Guards").map((element) => enhancers.filter("guard", element, "global", at)),
    interceptor: globalsOf("Interceptors").map((element) => enhancers.filter("interceptor", element, "global", at)),
    pipe: globalsOf("Pipes").map((element) => enhancers.filter("pipe", element, "global", at)),
    exception: globalsOf("Filters").map((element) => enhancers.exceptionFilter(element, "global", at)),
  };
  const middleware: MiddlewareUse[] = [
    {
      filters: placeholder("Middleware").map((element) => enhancers.filter("middleware", element, "global", at)),
      targets: undefined,
      excluded: [],
    },
    ...(startUp.hooks ?? []).map((hook) => fastifyHook(hook, enhancers)),
    ...startUp.uses.map((use) => applicationMiddleware(use, enhancers)),
    ...inMiddlewareOrder(graph.modules, startUp.platform).flatMap((module) => moduleMiddleware(module, enhancers)),
  ];
  const reason = "The application goes to code that cannot be read, which may bind anything to it.";
  const unresolved = [...graph.unresolved, ...(startUp.handedOver ? [{ span: startUp.handedOver, reason }] : [])];
  return { creation, startUp, graph, enhancers, globals, middleware, hidesMounts: hidden.mounts, unresolved };
}
