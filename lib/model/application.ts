import type { Routing } from "../paths/index.js";
import type { Interpreter } from "../source/evaluate/interpreter.js";
import type { SourceText, Span } from "../source/files/source-file.js";
import type { Code } from "./code/code.js";
import type { Conflicts } from "./conflicts.js";
import type { ExceptionFilter } from "./filter.js";
import { type ParameterFault, parameterFaultsIn } from "./parameters/index.js";
import type { Route } from "./route.js";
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

/** What a file has to do with an application. */
export interface FileView {
  readonly routes: Set<Route>;
  readonly code: Set<Code>;
}

/** One server, or what a file shows by itself where no server is found for it. */
export class Application {
  /** In the order in which they are registered. */
  readonly routes: Route[] = [];
  /** Those that are bound to the whole application, in the order in which they are tried. */
  readonly exceptionFilters: ExceptionFilter[] = [];
  readonly unresolved: Unresolved[] = [];
  /** Whether it is certain to have no routes but these. */
  complete: boolean;
  /** A rejection that nothing catches ends its process. False if it listens for them. */
  endsOnRejection = true;
  /** @internal The files among which it was found. */
  sources?: { readonly interpreter: Interpreter; filesMatching(pattern: RegExp): readonly SourceText[] };
  /** @internal Functions that the framework would call, though no route that is known leads to them. */
  readonly looseCode: Code[] = [];
  /** @internal The paths on which middleware is bound. */
  readonly filterPaths: RoutePath[] = [];
  /** @internal Each gives the lapses in one file. */
  readonly lapseFinders: ((path: string) => readonly Lapse[])[] = [];
  private routesByCode?: Map<Code, Route[]>;
  private views?: Map<string, FileView>;
  private shadowings?: readonly Shadowing[];
  private readonly lapsesByFile = new Map<string, Lapse[]>();

  /** @internal */
  constructor(
    readonly framework: Framework,
    /** Where it is created. Absent for a file that is read by itself. */
    readonly entry: Span | undefined,
  ) {
    this.complete = entry !== undefined;
  }

  /** False for a framework whose path syntax and precedence are only guessed at. */
  get knowsPaths(): boolean {
    return !this.framework.conflicts?.guessed;
  }

  /** What stops start-up in the paths on which its middleware is bound. */
  get filterPathFaults(): PathFault[] {
    return filterPathFaultsOf(this, this.filterPaths);
  }

  /** The exception filters that never run, because another is always tried first. */
  get shadowedExceptionFilters(): readonly Shadowing[] {
    return (this.shadowings ??= shadowingsIn(this));
  }

  /** The routes with a known path that match a request, in the order in which they are tried. */
  match(method: string, url: string): Match[] {
    return matchesOf(this, method, url);
  }

  /** The routes for which a function runs. */
  routesOf(code: Code): readonly Route[] {
    return this.codeIndex().get(code) ?? [];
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
    if (this.views) return this.views.get(path);
    const views = (this.views = new Map<string, FileView>());
    const at = (span: Span | undefined): FileView | undefined => {
      if (span && !views.has(span.file.path)) views.set(span.file.path, { routes: new Set(), code: new Set() });
      return span && views.get(span.file.path);
    };
    for (const { span } of this.exceptionFilters) at(span);
    for (const code of this.codeIndex().keys()) at(code.extent)?.code.add(code);
    for (const { span } of this.filterPaths.flatMap(({ pieces }) => pieces)) at(span);
    for (const route of this.routes) {
      const parts = [
        ...route.path.pieces,
        ...route.bindings,
        ...route.filters,
        ...route.exceptionFilters,
        ...route.marks,
      ];
      for (const span of [route.span, route.handler?.extent, route.controller?.span, ...parts.map((part) => part.span)])
        at(span)?.routes.add(route);
      for (const { composedAt } of route.filters) at(composedAt)?.routes.add(route);
      for (const { code, span } of route.bindings) if (code) at(span)?.code.add(code);
    }
    return views.get(path);
  }

  private codeIndex(): Map<Code, Route[]> {
    if (this.routesByCode) return this.routesByCode;
    const index = (this.routesByCode = new Map<Code, Route[]>(this.looseCode.map((code) => [code, []])));
    for (const route of this.routes) {
      for (const code of new Set(route.code)) {
        const routes = index.get(code);
        if (routes) routes.push(route);
        else index.set(code, [route]);
      }
    }
    return index;
  }
}
