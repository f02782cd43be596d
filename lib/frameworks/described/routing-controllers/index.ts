import type { Application, Lapse } from "../../../model/application.js";
import { mayDeclareModels } from "../../../model/inputs/models.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import type { Registration } from "../controllers.js";
import { type Catalogue, type Server, startedReader } from "../discovery/servers.js";
import { behaviourUnder } from "./behaviour.js";
import { ROUTING_CONTROLLERS } from "./description.js";
import type { Filters } from "./filters.js";
import { defeatedFiltersOf, ignoredRoutesOf } from "./lapses.js";
import { inOrderOfDefinition, listingOf, STARTS, type StartUp, startUpsIn, usualStartUp } from "./start-up.js";

export const routingControllersReader = startedReader({
  description: ROUTING_CONTROLLERS,
  starts: STARTS,
  concerns: (text) => /routing-controllers|\bnext\s*\(/.test(text) || mayDeclareModels(text),
  serversIn: (_, catalogue) =>
    startUpsIn(catalogue.sources).map((startUp) => {
      const listing = listingOf("controllers", startUp, () => catalogue.all, catalogue);
      const server = serverOf(startUp, inOrderOfDefinition(listing, catalogue.sources), catalogue);
      return listing.isWhole ? server : { ...server, gap: "Some of the `controllers` of this server cannot be read." };
    }),
  serverFor(families, file, catalogue) {
    const registrations = families
      .filter(({ controllerUse }) => controllerUse)
      .map((family) => ({ family, batch: family.own.owner.scope.file }));
    return serverOf(usualStartUp(file, catalogue.sources), registrations, catalogue);
  },
  lapsesOf: ignoredRoutesOf,
});

function serverOf(startUp: StartUp, registrations: readonly Registration[], catalogue: Catalogue): Server {
  const behaviour = behaviourUnder(startUp, catalogue);
  const { filters } = behaviour;
  return {
    entry: startUp.creation?.call.span,
    behaviour,
    registrations,
    finish(application: Application): void {
      let lapses: Lapse[] | undefined;
      application.lapseFinders.push(() => (lapses ??= defeatedFiltersOf(application, startUp, filters)));
      const globals = [...filters.before, ...filters.interceptors, ...filters.errorHandlers];
      application.looseCode.push(...globals.flatMap(({ code }) => code ?? []));
      if (!startUp.creation) addUnboundMiddleware(application, startUp.file, filters, catalogue);
    },
  };
}

/** A class that says that it is middleware is checked as such, though it may be bound nowhere in sight. */
function addUnboundMiddleware(
  application: Application,
  file: SourceFile,
  filters: Filters,
  catalogue: Catalogue,
): void {
  for (const { own } of catalogue.in(file)) {
    const { owner, uses } = own;
    const isMiddleware = owner.node.implements?.some((clause) => file.textOf(clause) === "ExpressMiddlewareInterface");
    const mayRunLate =
      uses.some(({ name }) => name === "Middleware") || catalogue.sources.filesMatching(/@UseAfter\(/).length > 0;
    if (!isMiddleware || mayRunLate) continue;
    const { code } = filters.filter("middleware", { value: owner, uncertain: true, span: undefined }, "route");
    if (code) application.looseCode.push(code);
  }
}
