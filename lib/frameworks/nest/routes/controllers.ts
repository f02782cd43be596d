import type { Application, Unresolved } from "../../../model/application.js";
import type { ExceptionFilter, Filter, Level } from "../../../model/filter.js";
import { type Controller, type Mark, Route } from "../../../model/route.js";
import { type PathPiece, pieceOf, RoutePath } from "../../../model/route-path.js";
import { statusOf } from "../../../model/status.js";
import type { AppliedDecorator, InstalledDecorator } from "../../../source/decorators.js";
import { instanceOf, lineageOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { contains, type Span, textOf } from "../../../source/files/source-file.js";
import { type Element, flatten, isNullish, spanOf, stringOf } from "../../../source/values/questions.js";
import { type ClassValue, UNDEFINED, unknown, type Value } from "../../../source/values/value.js";
import { handlerContract } from "../behaviour.js";
import { argumentOfDecorator, classDecoratorsOf, isOpaque, named, nestNameOf } from "../decorators.js";
import type { EnhancerKind, Enhancers } from "../filters/enhancers.js";
import { readArguments } from "../inputs/bindings.js";
import { readInputs } from "../inputs/index.js";
import { annotationsOf } from "../outputs/annotations.js";
import { serializerOf } from "../outputs/serializer.js";
import type { StartUp } from "../start-up/index.js";
import { type Method, methodsOf, verbOf } from "./methods.js";
import { piecesOf, prefixFor, stringsOf, versionsOf } from "./paths.js";

/** Filters by kind, each list in the order in which it was bound. */
export interface Bound {
  readonly guard: readonly Filter[];
  readonly interceptor: readonly Filter[];
  readonly pipe: readonly Filter[];
  readonly exception: readonly ExceptionFilter[];
}

/** What the routes of one application have in common. */
export interface Setting {
  readonly application: Application;
  readonly startUp: Pick<StartUp, "prefix" | "unprefixed" | "versioning">;
  readonly enhancers: Enhancers;
  readonly globals: Bound;
  middlewareFor(method: string, path: RoutePath, controller: ClassValue): Filter[];
}

/** The `@Controller` that counts for a class: its own, or the one that it inherits. */
export function controllerDecoratorOf(owner: ClassValue): InstalledDecorator | undefined {
  return lineageOf(owner)
    .classes.map((one) => named(classDecoratorsOf(one), "Controller").at(-1))
    .find(Boolean);
}

/** Routes in the order in which Nest registers them, and whatever may hide others. */
export interface Served {
  readonly routes: Route[];
  readonly unresolved: Unresolved[];
}

export function readController(
  owner: ClassValue,
  mount: readonly PathPiece[],
  uncertain: boolean,
  setting: Setting,
  batch?: object,
): Served {
  const served: Served = { routes: [], unresolved: [] };
  const { application, startUp, enhancers, globals } = setting;
  const { routing } = application.framework;
  const { classes, foreignBase } = lineageOf(owner);
  const controller: Controller = {
    name: owner.name ?? "anonymous",
    span: spanOf(owner) as Span,
    uncertain,
    class: owner,
  };
  const onClass = classes.toReversed().flatMap(classDecoratorsOf);
  const bound = boundBy(onClass, "controller", enhancers);
  const declared = controllerDecoratorOf(owner);
  const options = declared ? argumentOfDecorator(declared) : unknown("its class has no `@Controller` that can be read");
  const option = (key: string): Value =>
    options.kind === "primitive" || options.kind === "array"
      ? key === "path"
        ? options
        : UNDEFINED
      : propertyOf(options, key);
  const bases = piecesOf("base", option("path"), declared ? writtenAt(declared) : controller.span);
  if (foreignBase) {
    served.unresolved.push({
      span: controller.span,
      reason: `The base class of \`${controller.name}\` cannot be read, and may declare routes.`,
    });
  }

  for (const [method, ...overridden] of methodsOf(owner)) {
    const { verb, kept, fn } = method;
    const httpMethod = verb && verbOf(verb);
    if (!verb || !httpMethod || verb.uncertain) {
      noteUnreadable(method, served);
      continue;
    }
    const own = boundBy(kept, "route", enhancers);
    const { bindings, values, answering } = readArguments([fn, ...overridden.map((other) => other.fn)], enhancers);
    const status = successStatusOf(kept, httpMethod);
    const answersByItself = ["Redirect", "Render", "Sse"].some((name) => named(kept, name).length > 0);
    const contract = handlerContract(enhancers.platform, answersByItself ? "unknown" : answering, status, [
      ...globals.interceptor,
      ...bound.interceptor,
      ...own.interceptor,
    ]);
    const shared = {
      application,
      method: httpMethod,
      span: verb.span,
      action: method.name,
      handler: enhancers.code(fn, instanceOf(owner, enhancers.container.injector), values, "handler", contract),
      controller,
      bindings,
      readInputs,
      readAnnotations: (route: Route) => annotationsOf(route, onClass, kept),
      readSerializer: (route: Route) => serializerOf(route, [...onClass, ...kept]),
      exceptionFilters: [...globals.exception, ...bound.exception, ...own.exception].reverse(),
      marks: [...marksOf(onClass, "controller"), ...marksOf(kept, "route")],
      status,
      hosts: stringsOf(option("host")),
      constraints: kept.some(isConstraint) ? ({ unknown: true } as const) : undefined,
      batch,
      uncertain,
      opaque: foreignBase !== undefined || [...onClass, ...kept].some(isOpaque),
    };
    const enhancing = (["guard", "interceptor", "pipe"] as const).flatMap((kind) => [
      ...globals[kind],
      ...bound[kind],
      ...own[kind],
    ]);
    const version = argumentOfDecorator(named(kept, "Version").at(-1));
    for (const base of bases) {
      for (const piece of piecesOf("own", argumentOfDecorator(verb), writtenAt(verb))) {
        const prefix =
          startUp.prefix && prefixFor(httpMethod, new RoutePath([...mount, base, piece], routing), startUp, routing);
        for (const { piece: versioned, ...versions } of versionsOf(
          isNullish(version) ? option("version") : version,
          startUp.versioning,
          verb.span,
        )) {
          const path = new RoutePath(
            [prefix, versioned, ...mount, base, piece].filter((one) => one !== undefined),
            routing,
          );
          const filters = [...setting.middlewareFor(httpMethod, path, owner), ...enhancing];
          served.routes.push(new Route({ ...shared, path, ...versions, filters }));
        }
      }
    }
  }
  return served;
}

/** Where a decorator's first argument stands in the decorated file: as it is written, or else the whole decorator. */
function writtenAt({ args, span }: InstalledDecorator): Span {
  const written = args[0]?.span;
  return written && contains(span, written) ? written : span;
}

function isConstraint(applied: AppliedDecorator): boolean {
  return applied.kind === "installed" && applied.origin.name === "RouteConstraints";
}

function noteUnreadable({ kept, name, verb }: Method, { unresolved }: Served): void {
  const hidden = verb ?? kept.find((one) => one.kind === "unknown" || (one.kind === "installed" && isOpaque(one)));
  if (!hidden) return;
  const reason =
    hidden.kind === "unknown"
      ? hidden.reason
      : verb
        ? "it depends on a condition"
        : "it comes from a package that is not known";
  unresolved.push({
    span: hidden.span,
    reason: `A decorator of \`${name}\` cannot be read, and may declare a route, because ${reason}.`,
  });
}

function successStatusOf(applied: readonly AppliedDecorator[], method: string): number | undefined {
  const [redirect, code] = ["Redirect", "HttpCode"].map((name) => named(applied, name).at(-1));
  if (redirect) return redirect.args.length > 1 ? statusOf(argumentOfDecorator(redirect, 1)) : 302;
  if (code) return code.uncertain ? undefined : statusOf(argumentOfDecorator(code));
  return applied.some(({ kind }) => kind === "unknown") ? undefined : method === "POST" ? 201 : 200;
}

/** What the decorators of one name are given, each placed in the decorated file. */
export function elementsOf(
  applied: readonly AppliedDecorator[],
  name: string,
): (Element & Pick<Filter, "composedAt">)[] {
  return named(applied, name).flatMap(({ args, span, uncertain }) =>
    flatten(args).map((element) => ({
      value: element.value,
      uncertain: uncertain || element.uncertain,
      span: element.span && contains(span, element.span) ? element.span : span,
      composedAt:
        element.span && isInCall(element.span, args) && !contains(span, element.span) ? element.span : undefined,
    })),
  );
}

/** What is spread from a list elsewhere is not. */
function isInCall(span: Span, args: InstalledDecorator["args"]): boolean {
  return args.some((argument) => argument.span?.file === span.file && argument.span.start === span.start);
}

function boundBy(applied: readonly AppliedDecorator[], level: Level, enhancers: Enhancers): Bound {
  const filters = (name: string, kind: EnhancerKind): Filter[] =>
    elementsOf(applied, name).map((element) => ({
      ...enhancers.filter(kind, element, level, element.span as Span),
      composedAt: element.composedAt,
    }));
  return {
    guard: filters("UseGuards", "guard"),
    interceptor: filters("UseInterceptors", "interceptor"),
    pipe: filters("UsePipes", "pipe"),
    exception: elementsOf(applied, "UseFilters").map((element) =>
      enhancers.exceptionFilter(element, level, element.span as Span),
    ),
  };
}

export function marksOf(applied: readonly AppliedDecorator[], level: Mark["level"]): Mark[] {
  return applied.flatMap((one): Mark[] => {
    const name = one.kind === "installed" ? nestNameOf(one.origin) : undefined;
    if (
      one.kind !== "installed" ||
      !/^(?:SetMetadata|Reflect\.defineMetadata|Reflector\.createDecorator)$/.test(name ?? "")
    )
      return [];
    const value = one.uncertain ? undefined : argumentOfDecorator(one, one.madeBy ? 0 : 1);
    const keyValue = one.madeBy ?? argumentOfDecorator(one);
    return [
      {
        name: /^@([\w$.]*)/.exec(textOf(one.span))?.[1] ?? "",
        key: stringOf(keyValue),
        level,
        span: one.span,
        keyValue,
        value,
      },
    ];
  });
}

export function unknownPiece(role: PathPiece["role"], reason: string): PathPiece {
  return pieceOf(role, unknown(reason), undefined);
}
