import { dirname } from "node:path";
import type { Application } from "../../../model/application.js";
import { classesIn as declaredIn } from "../../../source/declared-classes.js";
import { instanceOf, lineageOf, ownMember } from "../../../source/evaluate/classes.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import { type Element, spanOf } from "../../../source/values/questions.js";
import type { ClassValue } from "../../../source/values/value.js";
import { isReadByDescription } from "../../described/index.js";
import type { Sources } from "../../reader.js";
import { assemble, type Reading, readings } from "../application.js";
import type { Adapter } from "../behaviour.js";
import { classDecoratorsOf, named } from "../decorators.js";
import { helpersIn, mayDropError } from "../errors/helpers.js";
import { checkedMethodsOf, isCalledByNest, serviceMethodsOf } from "../errors/services.js";
import { planOf } from "../plan.js";
import { controllerDecoratorOf, readController, unknownPiece } from "../routes/controllers.js";
import { ownMethodsOf } from "../routes/methods.js";
import { hiddenAround } from "./hidden.js";
import { adapterNamed, majorAt, NO_VERSIONING, type StartUp } from "./index.js";
import { isModule, ModuleGraph } from "./modules.js";

/** The classes of a file that may be Nest's. */
export function classesIn(file: SourceFile, { interpreter, overrides }: Sources): ClassValue[] {
  return declaredIn(file, interpreter).filter((owner) => !isReadByDescription(owner, overrides));
}

/** Whether an application has a class as a module or controller, or as the base of a controller. */
function serves(application: Application, owner: ClassValue): boolean {
  const reading = readings.get(application);
  return reading !== undefined && (reading.graph.has(owner) || reading.controllers.hasOrInherits(owner));
}

function mayServeRoutes(owner: ClassValue): boolean {
  return controllerDecoratorOf(owner) !== undefined || ownMethodsOf(owner).some(({ verb }) => verb);
}

function mayHaveAPart(owner: ClassValue): boolean {
  return isModule(owner) || mayServeRoutes(owner) || isCalledByNest(owner) || checkedMethodsOf(owner).length > 0;
}

/** Reads the modules, controllers and filters of a file that no application has. */
export function readAlone(file: SourceFile, found: readonly Application[], sources: Sources): Application[] {
  const classes = classesIn(file, sources).filter((owner) => !found.some((application) => serves(application, owner)));
  // Models and most services need no application of their own where there is a server to judge them by.
  const isNeeded = (owner: ClassValue): boolean => found.length === 0 || mayHaveAPart(owner);
  if (!classes.some(isNeeded) && !mayDropError(file.text)) return [];
  const at = file.span({ start: 0, end: 0 });
  const graph = new ModuleGraph(sources.interpreter.workspace.packages);
  const modules = classes.filter(isModule);
  // A module is declared after those that it imports. One that the last does not lead to may be an alternative to it.
  for (const module of modules.toReversed()) {
    const isReached = graph.modules.some((other) => other.class === module);
    if (isReached) continue;
    for (const other of graph.modules) other.uncertain = true;
    graph.add({ value: module, uncertain: graph.modules.length > 0, span: spanOf(module) }, at);
  }
  // The controllers of other files are read when those files are.
  for (const { controllers } of graph.modules)
    controllers.splice(
      0,
      Infinity,
      ...controllers.filter((listing) => classes.some((owner) => owner === listing.class)),
    );
  const hidden = hiddenAround(file.path, sources);
  const reading = assemble(planOf(undefined, at, startUpAlone(file, found, sources), graph, hidden), sources);
  const { application } = reading;
  const heirs = classes.filter((owner) => !reading.controllers.has(owner) && mayServeRoutes(owner));
  for (const owner of heirs) {
    const isBase = !controllerDecoratorOf(owner) || owner.node.abstract;
    if (isBase && classes.some((other) => other !== owner && lineageOf(other).classes.includes(owner))) continue;
    const { routes, unresolved } = readController(
      owner,
      hidden.mounts ? [unknownPiece("mount", "`RouterModule` may give its module a path")] : [],
      found.length > 0,
      reading,
      // Without a module, nothing says in which order controllers are registered.
      owner,
    );
    application.routes.push(...routes);
    application.unresolved.push(...unresolved);
  }
  addLooseFilters(classes, file, [...found, application], reading);
  application.looseCode.push(...helpersIn(file, sources.interpreter, reading.enhancers));
  // A server's providers say what a service is given.
  const { enhancers } = (found[0] && readings.get(found[0])) ?? reading;
  application.looseCode.push(...serviceMethodsOf(classes, enhancers, [...found, application]));
  return [application];
}

export function startUpAlone(file: SourceFile, found: readonly Application[], sources: Sources): StartUp {
  const { packages } = sources.interpreter.workspace;
  const declared = (["express", "fastify", "node"] as const).filter((name) =>
    packages.rangeOf(`@nestjs/platform-${name}`, dirname(file.path)),
  );
  const imported: Adapter[] = /["'](?:fastify|@nestjs\/platform-fastify)["']/.test(file.text) ? ["fastify"] : [];
  const used = [found.map(({ framework }) => adapterNamed(framework.adapter)), imported, declared].find(
    (list) => list.length > 0,
  ) ?? ["express"];
  const adapter = adapterNamed(sources.overrides.adapter) ?? (new Set(used).size === 1 ? used[0] : undefined);
  return {
    platform: { major: majorAt(file.path, sources), adapter },
    prefix: undefined,
    unprefixed: [],
    versioning: { ...NO_VERSIONING, type: "other" },
    globals: { Guards: [], Interceptors: [], Pipes: [], Filters: [] },
    uses: [],
    handedOver: undefined,
  };
}

/** A guard, interceptor, middleware or exception filter that is bound nowhere in sight is checked all the same. */
function addLooseFilters(
  classes: readonly ClassValue[],
  file: SourceFile,
  applications: readonly Application[],
  { application, enhancers }: Reading,
): void {
  const bound = new Set(
    applications
      .flatMap((one) =>
        one === application
          ? [...one.routes.flatMap(({ code }) => code), ...one.looseCode]
          : [...(one.viewOf(file.path)?.code ?? [])],
      )
      .map(({ frame }) => frame.node),
  );
  const at = file.span({ start: 0, end: 0 });
  for (const owner of classes) {
    const claims = (name: string): boolean =>
      owner.node.implements?.some((clause) => file.textOf(clause.expression).endsWith(name)) ?? false;
    const element: Element = {
      value: instanceOf(owner, enhancers.container.injector),
      uncertain: true,
      span: spanOf(owner),
    };
    // The same interfaces serve sockets, messages and GraphQL, where there is no response to send.
    const isHttp = !/switchTo(?:Ws|Rpc)|Gql|WsException|RpcException/.test(file.textOf(owner.node));
    const isExceptionFilter = claims("ExceptionFilter") || named(classDecoratorsOf(owner), "Catch").length > 0;
    const filters = [
      ownMember(owner, "canActivate") &&
        file.text.includes("@nestjs/") &&
        enhancers.filter("guard", element, "route", at),
      ownMember(owner, "intercept") &&
        (claims("NestInterceptor") || file.text.includes("CallHandler")) &&
        enhancers.filter("interceptor", element, "route", at),
      ownMember(owner, "use") && claims("NestMiddleware") && enhancers.filter("middleware", element, "group", at),
      ownMember(owner, "catch") && isExceptionFilter && isHttp && enhancers.exceptionFilter(element, "route", at),
    ];
    for (const filter of filters)
      if (filter && filter.code && !bound.has(filter.code.frame.node)) application.looseCode.push(filter.code);
  }
}
