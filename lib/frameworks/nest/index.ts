import type { Application } from "../../model/application.js";
import { argumentOf } from "../../source/values/terms.js";
import { type CallTerm, optionsOf } from "../../source/values/value.js";
import type { Reader, Sources } from "../reader.js";
import { readAlone } from "./alone.js";
import { assemble } from "./application.js";
import { unknownPiece } from "./controllers.js";
import { EVERY_GLOBAL, NOTHING_HIDDEN } from "./hidden.js";
import { ModuleGraph } from "./modules.js";
import { creationsIn, mayCreateApplication, readStartUp } from "./start-up.js";

const DECLARES_ROUTES =
  /@(?:\w+\.)?\w*(?:Controller|Get|Post|Put|Patch|Delete|All|Sse|Param|Body|Query|Endpoint|Route)\w*\s*\(|\bclass\s+\w+Controller\b/;
const HAS_A_PART =
  /\b(?:Controller|Module|NestFactory|UseGuards|ExecutionContext|ArgumentsHost|NestMiddleware|NextFunction|canActivate|createParamDecorator|setGlobalPrefix|useGlobal\w+|APP_[A-Z]+)\b|\bnext\s*\(/;

export const nestReader: Reader = {
  name: "nestjs",
  packages: ["@nestjs/common", "@nestjs/core"],
  concerns: (text) => DECLARES_ROUTES.test(text) || HAS_A_PART.test(text),
  mayStart: mayCreateApplication,
  mayDeclareRoutes: (text) => DECLARES_ROUTES.test(text),
  read: (entries, sources) => creationsIn(entries, sources).map((creation) => readApplication(creation, sources)),
  readAlone,
};

function readApplication(creation: CallTerm, sources: Sources): Application {
  const { span } = creation.call;
  const graph = new ModuleGraph(sources.interpreter.workspace.packages);
  const roots = optionsOf(argumentOf(creation, 0));
  for (const value of roots) graph.add({ value, uncertain: roots.length > 1, span }, span);
  const startUp = readStartUp(creation, sources);
  const { handedOver } = startUp;
  const hidesGlobals = handedOver !== undefined || graph.gaps.has("modules") || graph.gaps.has("providers");
  const prefix =
    startUp.prefix ??
    (handedOver && { ...unknownPiece("prefix", "the application goes to code that cannot be read"), span: handedOver });
  const hidden = { globals: hidesGlobals ? EVERY_GLOBAL : NOTHING_HIDDEN.globals, mounts: graph.gaps.has("mounts") };
  const { application } = assemble(span, span, { ...startUp, prefix }, graph, hidden);
  if (handedOver)
    application.unresolved.push({
      span: handedOver,
      reason: "The application goes to code that cannot be read, which may bind anything to it.",
    });
  return application;
}
