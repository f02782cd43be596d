import { Application } from "../../model/application.js";
import { Route } from "../../model/route.js";
import type { PathPiece } from "../../model/route-path.js";
import type { Span } from "../../source/files/source-file.js";
import { stringOf } from "../../source/values/questions.js";
import { declaredParametersOf } from "../declared-parameters.js";
import type { Sources } from "../reader.js";
import { annotationsOf } from "./annotations.js";
import { bindingOf, Filters, type Target } from "./filters.js";
import { Functions } from "./functions/index.js";
import { unwrapped } from "./functions/wrappers.js";
import { inputsOf } from "./inputs.js";
import { lapseFinderOf } from "./lapses/index.js";
import { declarations, schemaOf } from "./route-declaration.js";
import { Address } from "./routers/address.js";
import type { Forest } from "./routers/forest.js";
import { entriesOf, type Entry, placesAround, type Stack, stackOf } from "./routers/stack.js";
import type { Router } from "./routers/tree.js";
import type { Behaviour, Setting } from "./style.js";

/** A router that nothing mounts. */
export interface Root {
  readonly router: Router;
  /** Where it is made, if it is known to be served as it is. */
  readonly entry: Span | undefined;
  /** What an unseen mount may put before its paths. */
  readonly outside: readonly PathPiece[];
  /** Unseen code may bind filters and error handlers around it. */
  readonly isSurrounded: boolean;
}

/** What is known of one application while it is put together. */
export interface Assembly extends Stack {
  readonly application: Application;
  readonly behaviour: Behaviour;
  readonly functions: Functions;
  readonly filters: Filters;
  readonly targets: readonly Target[];
  /** The route for the first method of each. */
  readonly routes: ReadonlyMap<Target, Route | undefined>;
}

export function assemble(root: Root, folder: string, forest: Forest, sources: Sources): Application {
  const { entries, missed } = stackOf(root.router, root.outside);
  const behaviour = behaviourIn(folder, { root: root.router, entries, forest, sources });
  const application = new Application(behaviour.framework, root.entry);
  const functions = new Functions(behaviour);
  const filters = new Filters(root.isSurrounded ? surrounded(entries) : entries, behaviour, functions);
  const targets = entriesOf(entries, "route").flatMap((entry) =>
    entry.layer.paths.map((path) => ({ entry, address: new Address(entry, path, behaviour), path })),
  );
  const routes = new Map<Target, Route | undefined>();
  const assembly = { application, behaviour, functions, filters, targets, routes, entries, missed };
  for (const target of targets) {
    const made = routesOf(target, target.path.uncertain, assembly);
    routes.set(target, made[0]);
    application.routes.push(...made);
  }
  addBoundCode(assembly);
  for (const bound of entriesOf(entries, "use", "errors")) {
    if (bound.layer.paths) application.filterPaths.push(...filters.addressesOf(bound).map(({ path }) => path));
  }
  for (const { layer } of entriesOf(entries, "gap")) {
    const isListed = application.unresolved.some(
      ({ span }) => span.file === layer.span.file && span.start === layer.span.start,
    );
    if (layer.reason && !isListed) application.unresolved.push({ span: layer.span, reason: layer.reason });
    application.complete = false;
  }
  application.lapseFinders.push(lapseFinderOf(assembly));
  return application;
}

export function behaviourIn(folder: string, setting: Omit<Setting, "majorOf">): Behaviour {
  const { style, interpreter } = setting.forest;
  const majorOf = (name: string): number | undefined =>
    (name === style.packages[0] ? setting.sources.overrides.version : undefined) ??
    interpreter.workspace.packages.majorOf(name, folder);
  return style.behaviourOf({ ...setting, majorOf });
}

/** The entries between two gaps. */
function surrounded(entries: readonly Entry[]): readonly Entry[] {
  const [first] = entries;
  if (!first) return entries;
  const layer = { ...first.layer, kind: "gap" as const, isMounted: false, base: [] };
  const gapAt = (index: number): Entry => ({
    layer,
    place: first.place,
    index,
    condition: undefined,
    batch: undefined,
  });
  return [gapAt(-1), ...entries, gapAt(entries.length)];
}

function routesOf(target: Target, isPathUncertain: boolean, assembly: Assembly): Route[] {
  const { application, behaviour, functions, filters } = assembly;
  const { entry, address } = target;
  const { layer, place, condition } = entry;
  const handler = functions.code(layer.handler, "handler", bindingOf(entry).isCaught);
  const { fn, isPlain } = unwrapped(layer.handler.value);
  const routers = placesAround(place).map(({ router }) => router);
  const facts = {
    application,
    handler,
    condition,
    path: address.path,
    span: layer.span,
    action: fn?.name,
    controller: undefined,
    bindings: [],
    marks: [],
    versions: [],
    status: 200,
    filters: filters.around(target),
    exceptionFilters: filters.catching(target),
    hosts: routers.some(({ hasHosts }) => hasHosts) ? ("unknown" as const) : [],
    uncertain: condition !== undefined || isPathUncertain || layer.handler.uncertain,
    opaque: !isPlain,
    batch: place.router.unordered ? layer : entry.batch,
    withheld: withheldFrom(entry),
    consumedParameters: filters.callbacksFor(target).flatMap(({ name }) => stringOf(name.value) ?? []),
    declaredParameters: () => declaredParametersOf({ call: layer, handler, schema: schemaOf(layer) }),
    readAnnotations: annotationsOf,
    readInputs: (route: Route) => inputsOf(route, behaviour),
    ...behaviour.factsOf?.(layer),
  };
  return layer.methods.map((method) => {
    const route = new Route({ ...facts, method });
    declarations.set(route, { call: layer.call, schema: schemaOf(layer) });
    return route;
  });
}

function withheldFrom({ place }: Entry): Route["withheld"] {
  const hiding = placesAround(place).find(({ router }) => router.hidesParameters);
  if (!hiding || hiding.pieces.length === 0) return undefined;
  const remedy =
    hiding.router.kind === "router"
      ? "Create the router with `mergeParams: true`."
      : "Mount a router with `mergeParams: true` in place of the inner application.";
  return { pieces: hiding.pieces, remedy };
}

/** Filters and error handlers are checked whether or not a route is known to reach them. */
function addBoundCode({ application, entries, filters }: Assembly): void {
  for (const use of entriesOf(entries, "use")) {
    const { code } = filters.filterOf(use);
    if (code) application.looseCode.push(code);
  }
  for (const bound of entriesOf(entries, "errors")) {
    const filter = filters.exceptionFilterOf(bound);
    if (filter.code) application.looseCode.push(filter.code);
  }
}
