import type { Routing } from "../paths/index.js";
import type { Interpreter } from "../source/evaluate/interpreter.js";
import type { SourceText, Span } from "../source/files/source-file.js";
import type { Code } from "./code/code.js";
import type { Conflicts } from "./conflicts.js";
import type { ExceptionFilter } from "./filter.js";
import { type ParameterFault, parameterFaultsIn } from "./parameters/index.js";
import type { Route } from "./route.js";
import { type FileView, RouteIndex } from "./route-index.js";
import type { RoutePath } from "./route-path.js";
import { type Match, matchesOf } from "./routing/matches.js";
import { filterPathFaultsOf, type PathFault } from "./routing/path-faults.js";
import { type Shadowing, shadowingsIn } from "./shadowed-filters.js";

/** A framework as one application uses it. */
export interface Framework {
  /** As in `settings.routewise.framework`. */
  readonly name: string;
  readonly major: number | undefined;
  readonly adapter: string | undefined;
  /** @internal */
  readonly routing: Routing;
  /** @internal The other ways in which it may route, where its version or adapter is not known. */
  readonly otherRoutings: readonly Routing[];
  /** @internal What holds for all of its routings where two routes meet. */
  readonly conflicts?: Conflicts;
  /** A sentence that says how an error is given a status. */
  readonly errorAdvice: string;
  /** A sentence that says in which order exception filters are tried, and how to put a narrow one first. */
  readonly exceptionFilterOrder?: string;
}

/** Something that is declared, and that the framework's own workings defeat. */
export interface Lapse {
  /** A `route` is never registered, a `filter` never applies or is out of `order`, or a `link` leads to no route. */
  readonly kind: "route" | "filter" | "order" | "link";
  readonly span: Span;
  /** What is declared, as a message names it. */
  readonly subject: string;
  /** A clause that says why it has no effect. */
  readonly cause: string;
  /** A sentence that says how to mend it. */
  readonly remedy: string;
}

export interface Unresolved {
  readonly span: Span;
  /** A sentence that says what could not be read, and why. */
  readonly reason: string;
}

/** @internal What a reader has left unread of an application, until a question needs it. */
export interface Backlog {
  /** All the routes in the order of registration, and whatever may hide others. */
  readAll(): { routes: readonly Route[]; unresolved: readonly Unresolved[] };
  /** The routes that a file has a part in, if that can be told without reading the others. */
  routesConfinedTo(path: string): readonly Route[] | undefined;
  /** In order, some routes among which are all that may share a URL with this one, if that can be told likewise. */
  routesNear(route: Route): readonly Route[] | undefined;
}

interface Content {
  readonly routes: Route[];
  readonly unresolved: Unresolved[];
  complete: boolean;
}

const LISTENS_FOR_REJECTIONS =
  /["'`](?:unhandledRejection|uncaughtException)["'`]|\bSentry\.init\(|\b(?:handleRejections|captureUnhandledRejections)\b|\brejectionHandlers\b/;

/** One server, or what a file shows by itself where no server is found for it. */
export class Application {
  /** Those that are bound to the whole application, in the order in which they are tried. */
  readonly exceptionFilters: ExceptionFilter[] = [];
  /** @internal The files among which it was found. */
  sources?: { readonly interpreter: Interpreter; filesMatching(pattern: RegExp): readonly SourceText[] };
  /** @internal Functions that the framework would call, though no route that is known leads to them. */
  readonly looseCode: Code[] = [];
  /** @internal The paths on which middleware is bound. */
  readonly filterPaths: RoutePath[] = [];
  /** @internal Each gives the lapses in one file. */
  readonly lapseFinders: ((path: string) => readonly Lapse[])[] = [];
  /** @internal */
  backlog?: Backlog;
  private readonly content: Content;
  private readonly indexes = new Map<readonly Route[], RouteIndex>();
  private readonly lapsesByFile = new Map<string, Lapse[]>();

  /** @internal */
  constructor(
    readonly framework: Framework,
    /** Where it is created. Absent for a file that is read by itself. */
    readonly entry: Span | undefined,
  ) {
    this.content = { routes: [], unresolved: [], complete: entry !== undefined };
  }

  /** In the order in which they are registered. */
  get routes(): Route[] {
    return this.whole().routes;
  }

  get unresolved(): Unresolved[] {
    return this.whole().unresolved;
  }

  /** Whether it is certain to have no routes but these. */
  get complete(): boolean {
    return this.whole().complete;
  }

  set complete(complete: boolean) {
    this.content.complete = complete;
  }

  /** A rejection that nothing catches ends its process. False if it listens for them. */
  get endsOnRejection(): boolean {
    return !this.sources?.filesMatching(LISTENS_FOR_REJECTIONS).length;
  }

  /** False for a framework whose path syntax and precedence are only guessed at. */
  get knowsPaths(): boolean {
    return !this.framework.conflicts?.guessed;
  }

  /** What stops start-up in the paths on which its middleware is bound. */
  get filterPathFaults(): PathFault[] {
    return filterPathFaultsOf(this, this.filterPaths);
  }

  /** The exception filters that a file binds and that never run, because another is always tried first. */
  shadowedExceptionFiltersIn(path: string): readonly Shadowing[] {
    return shadowingsIn(this, path);
  }

  /** The routes with a known path that match a request, in the order in which they are tried. */
  match(method: string, url: string): Match[] {
    return matchesOf(this, method, url);
  }

  /** The routes for which a function runs. */
  routesOf(code: Code): readonly Route[] {
    return this.indexAround(code.frame.file.path).routesOf(code);
  }

  /** Where a file asks for a parameter that is not there. */
  parameterFaultsIn(path: string): ParameterFault[] {
    return parameterFaultsIn(this, path);
  }

  lapsesIn(path: string): readonly Lapse[] {
    let lapses = this.lapsesByFile.get(path);
    if (!lapses) {
      lapses = this.lapseFinders.flatMap((find) => find(path)).filter(({ span }) => span.file.path === path);
      this.lapsesByFile.set(path, lapses);
    }
    return lapses;
  }

  /** @internal The routes and functions that are declared or bound in a file. */
  viewOf(path: string): FileView | undefined {
    return this.indexAround(path).viewOf(path);
  }

  /** @internal Some routes, among which are all that a file has a part in. */
  routesAround(path: string): readonly Route[] {
    return this.backlog?.routesConfinedTo(path) ?? this.routes;
  }

  /** @internal The same for those that may share a URL with a route. */
  routesNear(route: Route): readonly Route[] {
    return this.backlog?.routesNear(route) ?? this.routes;
  }

  private indexAround(path: string): RouteIndex {
    const routes = this.routesAround(path);
    let index = this.indexes.get(routes);
    if (!index) this.indexes.set(routes, (index = new RouteIndex(routes, this)));
    return index;
  }

  private whole(): Content {
    const { backlog, content } = this;
    if (!backlog) return content;
    const { routes, unresolved } = backlog.readAll();
    this.backlog = undefined;
    for (const route of routes) content.routes.push(route);
    content.unresolved.unshift(...unresolved);
    content.complete &&= unresolved.length === 0;
    return content;
  }
}
