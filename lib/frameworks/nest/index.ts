import type { Application } from "../../model/application.js";
import { mayDeclareModels } from "../../model/inputs/index.js";
import type { SourceFile } from "../../source/files/source-file.js";
import { memoised } from "../../source/memoised.js";
import { argumentOf } from "../../source/values/terms.js";
import { type CallTerm, optionsOf } from "../../source/values/value.js";
import type { Reader, Sources } from "../reader.js";
import { assemble, readings } from "./application.js";
import { mayDropError } from "./errors/helpers.js";
import { mayDeclareService } from "./errors/services.js";
import { findIneffectiveFilters, findLateGlobals } from "./filter-lapses/index.js";
import { type Plan, planOf } from "./plan.js";
import { unknownPiece } from "./routes/controllers.js";
import { findIgnoredRoutes } from "./routes/ignored-routes.js";
import { readAlone } from "./start-up/alone.js";
import { boundByInstalled, EVERY_GLOBAL, NOTHING_HIDDEN, setElsewhere } from "./start-up/hidden.js";
import { readStartUp } from "./start-up/index.js";
import { ModuleGraph } from "./start-up/modules.js";
import {
  byProminence,
  creationsIn,
  isStarted,
  leaveSharedControllers,
  mayCreateApplication,
} from "./start-up/servers.js";
import { noteNeighbours } from "./start-up/shared-controllers.js";
import { readUnstarted } from "./start-up/unstarted.js";

const DECLARES_ROUTES =
  /@(?:\w+\.)?\w{0,60}(?:Controller|Get|Post|Put|Patch|Delete|All|Sse|Param|Body|Query|Endpoint|Route)\w{0,60}\s*\(|\bclass\s+\w+Controller\b/;
const HAS_A_PART =
  /\b(?:Controller|Module|NestFactory|UseGuards|ExecutionContext|ArgumentsHost|NestMiddleware|NextFunction|canActivate|createParamDecorator|setGlobalPrefix|useGlobal\w+|APP_[A-Z]+)\b|\bnext\s*\(/;

export const nestReader: Reader = {
  name: "nestjs",
  packages: ["@nestjs/common", "@nestjs/core"],
  concerns: (text) =>
    DECLARES_ROUTES.test(text) ||
    HAS_A_PART.test(text) ||
    mayDropError(text) ||
    mayDeclareService(text) ||
    mayDeclareModels(text),
  mayStart: mayCreateApplication,
  mayDeclareRoutes: (text) => DECLARES_ROUTES.test(text),
  read,
  renew: (found, sources) =>
    serversBy(
      found.flatMap((application) => readings.get(application)?.plan ?? []),
      sources,
    ),
  readAlone(file, found, sources) {
    const unstarted = found.length === 0 ? unstartedIn(sources) : [];
    return [...unstarted, ...withLapses(readAlone(file, [...found, ...unstarted], sources), found, sources)];
  },
};

const unstartedIn = memoised((sources: Sources): Application[] => withLapses(readUnstarted(sources), [], sources));

function read(entries: readonly SourceFile[], sources: Sources): Application[] {
  const servers = creationsIn(entries, sources)
    .sort(byProminence)
    .map((creation) => ({ creation, graph: graphOf(creation, sources) }));
  leaveSharedControllers(servers.map(({ graph }) => graph));
  return serversBy(
    servers.map(({ creation, graph }) => planFor(creation, graph, sources)),
    sources,
  );
}

function serversBy(plans: readonly Plan[], sources: Sources): Application[] {
  const applications = plans.map((plan) => {
    const { application } = assemble(plan, sources);
    if (plan.creation) findLateGlobals(application, plan.creation);
    return application;
  });
  return withLapses(noteNeighbours(applications), applications, sources);
}

function withLapses(applications: Application[], servers: readonly Application[], sources: Sources): Application[] {
  for (const application of applications) {
    findIgnoredRoutes(application, servers, sources);
    findIneffectiveFilters(application, sources, servers);
  }
  return applications;
}

function graphOf(creation: CallTerm, { interpreter }: Sources): ModuleGraph {
  const { span } = creation.call;
  const graph = new ModuleGraph(interpreter.workspace.packages);
  const roots = optionsOf(argumentOf(creation, 0));
  for (const value of roots) graph.add({ value, uncertain: roots.length > 1, span }, span);
  return graph;
}

function planFor(creation: CallTerm, graph: ModuleGraph, sources: Sources): Plan {
  const { span } = creation.call;
  const startUp = readStartUp(creation, sources);
  const { handedOver } = startUp;
  const hidesGlobals = handedOver !== undefined || graph.gaps.has("modules") || graph.gaps.has("providers");
  const prefix =
    startUp.prefix ??
    (handedOver && { ...unknownPiece("prefix", "the application goes to code that cannot be read"), span: handedOver });
  const mayBeVersioned = handedOver !== undefined && startUp.versioning.type === "none";
  const versioning = mayBeVersioned ? { ...startUp.versioning, type: "unknown" as const } : startUp.versioning;
  // An application that is not seen to start may be set up further by whoever starts it.
  const around = isStarted(creation) ? NOTHING_HIDDEN.globals : setElsewhere(span.file.path, sources);
  const hidden = {
    globals: hidesGlobals ? EVERY_GLOBAL : new Set([...around, ...boundByInstalled(graph.installed)]),
    mounts: graph.gaps.has("mounts"),
  };
  return planOf(creation, span, { ...startUp, prefix, versioning }, graph, hidden);
}
