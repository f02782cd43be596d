import { Application } from "../../model/application.js";
import type { Sources } from "../reader.js";
import { frameworkOf } from "./behaviour.js";
import { middlewareFor, modifiedPathsOf } from "./filters/middleware.js";
import type { Plan } from "./plan.js";
import { defaultConflicts } from "./routes/conflicts.js";
import type { Bound, Setting } from "./routes/controllers.js";
import { Roster } from "./routes/roster.js";

/** An application, with what was learnt on the way to it. */
export interface Reading extends Plan, Omit<Setting, "startUp"> {
  /** By itself, so that an application that is made anew by it does not hold on to this one. */
  readonly plan: Plan;
  readonly controllers: Roster;
}

export const readings = new WeakMap<Application, Reading>();

/** Makes an application by a plan. Its controllers are read when their routes are wanted. */
export function assemble(plan: Plan, sources: Sources): Reading {
  const { creation, startUp, graph, enhancers, globals, middleware } = plan;
  const { platform, conflicts = defaultConflicts(platform) } = startUp;
  const application = new Application({ ...frameworkOf(platform), conflicts }, creation?.call.span);
  application.looseCode.push(
    ...[...(Object.values(globals) as Bound[keyof Bound][]), ...middleware.map(({ filters }) => filters)]
      .flat()
      .flatMap(({ code }) => code ?? []),
  );
  if (platform.adapter === "express")
    application.filterPaths.push(...modifiedPathsOf(middleware, application.framework.routing));
  application.exceptionFilters.push(...globals.exception.toReversed());
  application.unresolved.push(...plan.unresolved);
  application.complete &&= !graph.gaps.has("modules") && !graph.gaps.has("controllers");
  const setting: Setting = {
    application,
    startUp,
    enhancers,
    globals,
    middlewareFor: (method, path, controller) => middlewareFor(middleware, { method, path, controller }, startUp),
  };
  const controllers = new Roster(plan, setting, sources);
  application.backlog = controllers;
  const reading = { ...setting, ...plan, plan, controllers };
  readings.set(application, reading);
  return reading;
}
