import { dirname } from "node:path";
import type { Application } from "../../model/application.js";
import { Interpreter } from "../../source/evaluate/interpreter.js";
import type { SourceFile } from "../../source/files/source-file.js";
import type { Reader, Sources } from "../reader.js";
import { assemble } from "./application.js";
import { readUnbound } from "./functions/unbound.js";
import { Discovery } from "./routers/discovery.js";
import { Forest } from "./routers/forest.js";
import { rootsOf } from "./routers/roots.js";
import { TextSigns } from "./routers/signs.js";
import type { CallStyle } from "./style.js";

/** All that one set of files holds for a framework. */
interface Reading {
  readonly files: ReadonlySet<SourceFile>;
  readonly served: Application[];
  readonly alone: readonly { application: Application; path: string }[];
}

/** The reader of a framework whose routes are declared by calls. */
export function callsReader(style: CallStyle): Reader {
  const signs = new TextSigns(style);
  const mayDeclareRoutes = (text: string): boolean => signs.mayDeclareRoutes(text);
  const readings = new WeakMap<Sources, Reading>();

  // An interpreter of its own, so that what it finds does not depend on which reader was asked first.
  const forestFor = ({ interpreter }: Sources): Forest => new Forest(style, new Interpreter(interpreter.workspace));

  const read = (entries: readonly SourceFile[], rest: readonly SourceFile[], sources: Sources): Reading => {
    const forest = forestFor(sources);
    const discovery = new Discovery(forest, signs, sources);
    discovery.runEntries(entries);
    const reached = new Set(forest.routers);
    discovery.runRest(rest);
    const all = rootsOf(forest, (router) => reached.has(router), sources).map((root) => {
      const { path } = root.span.file;
      return { path, application: assemble(root, dirname(path), forest, sources) };
    });
    return {
      files: new Set([...entries, ...rest]),
      served: all.map(({ application }) => application).filter(({ entry }) => entry),
      alone: all.filter(({ application }) => !application.entry),
    };
  };

  return {
    name: style.name,
    packages: style.packages,
    startsAlone: true,
    concerns: (text) => signs.concerns(text),
    mayStart: (text) => signs.mayStart(text),
    mayDeclareRoutes,
    read(entries, sources): Application[] {
      const reading = read(entries, sources.filesWhere(mayDeclareRoutes), sources);
      readings.set(sources, reading);
      return reading.served;
    },
    readAlone(file, found, sources): Application[] {
      const known = readings.get(sources);
      const mayStart = signs.mayStart(file.text);
      const isSeen = known?.files.has(file) === true || found.some((one) => one.viewOf(file.path));
      if (!isSeen && (mayStart || signs.mayDeclareRoutes(file.text))) {
        const { served, alone } = read(mayStart ? [file] : [], [file], sources);
        return [...served, ...alone.map(({ application }) => application)];
      }
      const { alone = [] } = known ?? {};
      if (found.length + alone.length === 0 && signs.imports(file.text))
        return readUnbound(file, forestFor(sources), sources);
      return alone
        .filter(
          ({ application, path }) =>
            path === file.path || application.viewOf(file.path) || application.lapsesIn(file.path).length > 0,
        )
        .map(({ application }) => application);
    },
  };
}
