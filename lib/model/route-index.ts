import type { Span } from "../source/files/source-file.js";
import type { Application } from "./application.js";
import type { Code } from "./code/code.js";
import type { Route } from "./route.js";

/** What a file has to do with an application. */
export interface FileView {
  readonly routes: Set<Route>;
  readonly code: Set<Code>;
}

/** Some of an application's routes, by the functions that run for them and by the files that have a part in them. */
export class RouteIndex {
  private readonly routesByCode: Map<Code, Route[]>;
  private views?: Map<string, FileView>;

  constructor(
    private readonly routes: readonly Route[],
    private readonly application: Application,
  ) {
    this.routesByCode = new Map(application.looseCode.map((code) => [code, []]));
    for (const route of routes) {
      for (const code of route.code) {
        const served = this.routesByCode.get(code);
        if (!served) this.routesByCode.set(code, [route]);
        else if (served.at(-1) !== route) served.push(route);
      }
    }
  }

  routesOf(code: Code): readonly Route[] {
    return this.routesByCode.get(code) ?? [];
  }

  viewOf(path: string): FileView | undefined {
    return (this.views ??= this.allViews()).get(path);
  }

  private allViews(): Map<string, FileView> {
    const views = new Map<string, FileView>();
    const at = (span: Span | undefined): FileView | undefined => {
      let view = span && views.get(span.file.path);
      if (span && !view) views.set(span.file.path, (view = { routes: new Set(), code: new Set() }));
      return view;
    };
    const { exceptionFilters, filterPaths } = this.application;
    for (const { span } of exceptionFilters) at(span);
    for (const code of this.routesByCode.keys()) at(code.extent)?.code.add(code);
    for (const { span } of filterPaths.flatMap(({ pieces }) => pieces)) at(span);
    for (const route of this.routes) {
      for (const span of [route.span, route.handler?.extent, route.controller?.span]) at(span)?.routes.add(route);
      for (const parts of [route.path.pieces, route.bindings, route.filters, route.exceptionFilters, route.marks])
        for (const { span } of parts) at(span)?.routes.add(route);
      for (const { composedAt } of route.filters) at(composedAt)?.routes.add(route);
    }
    return views;
  }
}
