import { dirname } from "node:path";
import { Application } from "../../../model/application.js";
import type { Role } from "../../../model/code/code.js";
import { ownPropertiesOf } from "../../../source/evaluate/members.js";
import { valueOfType } from "../../../source/evaluate/types.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import { parametersOf } from "../../../source/syntax.js";
import { makerOf } from "../../../source/values/terms.js";
import { force, type FunctionValue } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { behaviourIn } from "../application.js";
import { arityOf } from "../arguments.js";
import type { Forest } from "../routers/forest.js";
import { handsOn } from "./chains.js";
import { Functions } from "./index.js";

/** Frameworks that give the same objects to functions, and treat those in ways of their own. */
const GUESTS = ["@nestjs/common", "routing-controllers", "tsoa", "@tsoa/runtime", "firebase-functions"];

/** The middleware and error handlers that a file exports, where there is no route to bind them. */
export function readUnbound(file: SourceFile, forest: Forest, sources: Sources): Application[] {
  const { interpreter, style } = forest;
  const folder = dirname(file.path);
  if (GUESTS.some((name) => interpreter.workspace.packages.rangeOf(name, folder) ?? file.text.includes(name)))
    return [];
  const behaviour = behaviourIn(folder, { root: { kind: "router" }, entries: [], forest, sources });
  const roleOf = (fn: FunctionValue): Role | undefined => {
    const types = parametersOf(fn.node).map(({ type }) => type && makerOf(valueOfType(type, fn.scope))?.package);
    if (fn.scope.file !== file || !types.includes(style.packages[0])) return undefined;
    if (behaviour.errorHandlersApply === "precedes" && arityOf(fn) === 4) {
      return types[0] !== style.packages[0] && types[3] === style.packages[0] ? "exception-filter" : undefined;
    }
    const isMiddleware = arityOf(fn) === behaviour.nextIndex + 1 && types[0] === style.packages[0];
    return isMiddleware && handsOn({ value: fn, uncertain: false, span: undefined }, behaviour.nextIndex)
      ? "filter"
      : undefined;
  };
  const functions = new Functions(behaviour);
  const application = new Application(behaviour.framework, undefined);
  for (const exported of ownPropertiesOf(force(interpreter.moduleOf(file).whole))?.values() ?? []) {
    const value = force(exported);
    const role = value.kind === "function" ? roleOf(value) : undefined;
    // Whoever binds it may wrap it in something that catches its rejections.
    const code = role && functions.code({ value, uncertain: false, span: undefined }, role, true);
    if (code) application.looseCode.push(code);
  }
  return application.looseCode.length > 0 ? [application] : [];
}
