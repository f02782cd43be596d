import { dirname } from "node:path";
import { Application, type Lapse } from "../../../model/application.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import type { Reader, Sources } from "../../reader.js";
import type { Behaviour } from "../behaviour.js";
import { addController } from "../controllers.js";
import type { ClassReader, Family } from "../decorators/classes.js";
import { Callbacks } from "../filters/callbacks.js";
import { familiesIn, heirsByClass, withHeirs } from "./search.js";

/** How the controllers are found and grouped, for a framework whose start-up code is not known. */
export interface Survey {
  readonly classes: ClassReader;
  /** How a class is treated, or `undefined` if it is not of this framework. */
  behaviourOf(family: Family): Behaviour | undefined;
  /** Controllers with the same answer, and the same behaviour, are taken for one application. */
  neighbourhoodOf(family: Family, behaviour: Behaviour): unknown;
  /** Whether a class that others extend has no routes of its own. */
  isOnlyBase(family: Family): boolean;
  lapsesOf(family: Family, heirs: readonly Family[], behaviour: Behaviour): Lapse[];
  finish?(application: Application, behaviour: Behaviour): void;
}

type Signs = Pick<Reader, "name" | "packages" | "concerns" | "mayDeclareRoutes">;

/** A reader that takes all the controllers in sight for registered. */
export function surveyingReader(signs: Signs, surveyOf: (sources: Sources) => Survey): Reader {
  const findings = new WeakMap<Sources, { survey: Survey; families: Family[] }>();
  const findingsIn = (sources: Sources): { survey: Survey; families: Family[] } => {
    let found = findings.get(sources);
    if (!found) {
      const survey = surveyOf(sources);
      const files = sources.filesWhere(signs.mayDeclareRoutes);
      const families = withHeirs(files, (family) => survey.behaviourOf(family) !== undefined, survey.classes, sources);
      findings.set(sources, (found = { survey, families }));
    }
    return found;
  };
  return {
    ...signs,
    mayStart: () => false,
    read: (_, sources) => applicationsOf(findingsIn(sources).families, findingsIn(sources).survey),
    readAlone(file: SourceFile, _, sources): Application[] {
      const { survey, families } = findingsIn(sources);
      if (families.some(({ own }) => own.owner.scope.file === file)) return [];
      return applicationsOf(familiesIn(file, survey.classes, sources), survey);
    },
  };
}

function applicationsOf(families: readonly Family[], survey: Survey): Application[] {
  const heirs = heirsByClass(families);
  const routeless: Application[] = [];
  const byBehaviour = new Map<Behaviour, Map<unknown, Application>>();
  const applicationFor = (family: Family, behaviour: Behaviour): Application => {
    const neighbourhood = survey.neighbourhoodOf(family, behaviour);
    const applications = byBehaviour.get(behaviour) ?? new Map<unknown, Application>();
    const application = applications.get(neighbourhood) ?? new Application(behaviour.framework, undefined);
    if (!applications.has(neighbourhood)) survey.finish?.(application, behaviour);
    byBehaviour.set(behaviour, applications.set(neighbourhood, application));
    return application;
  };
  for (const family of families) {
    const behaviour = survey.behaviourOf(family);
    if (!behaviour) continue;
    const { owner } = family.own;
    const application = applicationFor(family, behaviour);
    const ownHeirs = heirs.get(owner.node) ?? [];
    application.lapseFinders.push((path) =>
      path === owner.scope.file.path ? survey.lapsesOf(family, ownHeirs, behaviour) : [],
    );
    const isBase = Boolean(owner.node.abstract) || (ownHeirs.length > 0 && survey.isOnlyBase(family));
    if (isBase && ownHeirs.length > 0) continue;
    const routeCount = application.routes.length;
    addController(application, { family, isBase, batch: owner }, behaviour);
    if (application.routes.length === routeCount) routeless.push(applicationOfHandlers(family, behaviour));
  }
  return [...[...byBehaviour.values()].flatMap((applications) => [...applications.values()]), ...routeless];
}

/** The exception handlers of a class hide each other whether or not it has routes. */
function applicationOfHandlers(family: Family, behaviour: Behaviour): Application {
  const application = new Application(behaviour.framework, undefined);
  application.exceptionFilters.push(...new Callbacks(family, behaviour).exceptionFiltersOf());
  return application;
}

export function folderOf({ own }: Family): string {
  return dirname(own.owner.scope.file.path);
}

/** The folder of the package that holds a class. */
export function packageAround(family: Family): string | undefined {
  return family.own.owner.scope.interpreter.workspace.packages.around(folderOf(family))[0]?.folder;
}
