import { Application } from "../../model/application.js";
import type { PathPiece } from "../../model/route-path.js";
import { propertyOf } from "../../source/evaluate/members.js";
import type { Span } from "../../source/files/source-file.js";
import type { Element } from "../../source/values/questions.js";
import { type ClassValue, unknown } from "../../source/values/value.js";
import { frameworkOf } from "./behaviour.js";
import { isNest } from "./decorators.js";
import { Enhancers } from "./filters/enhancers.js";
import {
  applicationMiddleware,
  fastifyHook,
  inMiddlewareOrder,
  middlewareFor,
  type MiddlewareUse,
  modifiedPathsOf,
  moduleMiddleware,
} from "./filters/middleware.js";
import { defaultConflicts } from "./routes/conflicts.js";
import { type Bound, readController, type Setting, unknownPiece } from "./routes/controllers.js";
import type { GlobalKind, StartUp } from "./start-up/index.js";
import { Container } from "./start-up/injection.js";
import type { ModuleGraph } from "./start-up/modules.js";

/** An application, with what was learnt on the way to it. */
export interface Reading extends Setting {
  readonly graph: ModuleGraph;
  readonly middleware: readonly MiddlewareUse[];
  readonly controllers: ReadonlySet<ClassValue>;
}

export const readings = new WeakMap<Application, Reading>();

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

export function assemble(
  entry: Span | undefined,
  at: Span,
  startUp: StartUp,
  graph: ModuleGraph,
  hidden: Hidden,
): Reading {
  const { platform, conflicts = defaultConflicts(platform) } = startUp;
  const application = new Application({ ...frameworkOf(platform), conflicts }, entry);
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
    ...inMiddlewareOrder(graph.modules, platform).flatMap((module) => moduleMiddleware(module, enhancers)),
  ];
  const controllers = new Set<ClassValue>();
  const reading: Reading = {
    application,
    startUp,
    enhancers,
    globals,
    graph,
    middleware,
    controllers,
    middlewareFor: (method, path, controller) => middlewareFor(middleware, { method, path, controller }, startUp),
  };
  for (const module of graph.modules) {
    const unmounted: PathPiece[] = hidden.mounts
      ? [unknownPiece("mount", "`RouterModule` may give its module a path")]
      : [];
    for (const { value, uncertain } of module.controllers) {
      if (value.kind !== "class") continue;
      controllers.add(value);
      readController(value, graph.mounts.get(module.class) ?? unmounted, uncertain || module.uncertain, reading);
    }
  }
  application.looseCode.push(
    ...[...(Object.values(globals) as Bound[keyof Bound][]), ...middleware.map(({ filters }) => filters)]
      .flat()
      .flatMap(({ code }) => code ?? []),
  );
  if (platform.adapter === "express")
    application.filterPaths.push(...modifiedPathsOf(middleware, application.framework.routing));
  application.exceptionFilters.push(...globals.exception.toReversed());
  application.unresolved.push(...graph.unresolved);
  application.complete &&= !graph.gaps.has("modules") && !graph.gaps.has("controllers");
  readings.set(application, reading);
  return reading;
}
