import type { SourceFile, Span } from "../../../source/files/source-file.js";
import type { Call } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import type { Family } from "../decorators/classes.js";
import { type Catalogue, type Server, startedReader } from "../discovery/servers.js";
import { behaviourUnder, isSeenByGenerator } from "./behaviour.js";
import { configAt } from "./config.js";
import { TSOA } from "./description.js";
import { ignoredRoutesOf, uncheckedGuardsOf } from "./lapses.js";

const REGISTERS = /(?<!function\s+)\bRegisterRoutes\s*\(/;

export const tsoaReader = startedReader({
  description: TSOA,
  starts: REGISTERS,
  concerns: (text) => /\bnext\s*\(/.test(text),
  serversIn(entries, catalogue) {
    const { workspace } = catalogue.sources.interpreter;
    // The files of one configuration all register the same routes.
    const byConfig = new Map<string | undefined, Server>();
    for (const file of entries) {
      const start = file.text.search(REGISTERS);
      const { folder, lists } = configAt(file.path, workspace);
      if (start < 0 || byConfig.has(folder)) continue;
      const registration = registrationIn(file, catalogue.sources);
      const families = catalogue.all.filter((family) => {
        const { path } = family.own.owner.scope.file;
        return lists ? lists(path) : configAt(path, workspace).folder === folder;
      });
      const entry = registration?.span ?? file.span({ start, end: start + "RegisterRoutes".length });
      byConfig.set(folder, { ...serverOf(families, entry, registration, catalogue), entry });
    }
    return [...byConfig.values()].filter(({ registrations }) => registrations.length > 0);
  },
  serverFor: (families, file, catalogue) => serverOf(families, file.span({ start: 0, end: 0 }), undefined, catalogue),
  lapsesOf: ignoredRoutesOf,
});

/** The call of `RegisterRoutes`. Where the generated file is there to be followed, its first call stands for it. */
function registrationIn(file: SourceFile, { interpreter }: Sources): Call | undefined {
  const calls = [...interpreter.handOvers, ...interpreter.calls.map(({ call }) => call)];
  const written = calls.find(
    ({ node, scope }) => scope.file === file && node && /\bRegisterRoutes$/.test(file.textOf(node.callee)),
  );
  if (written) return written;
  const generated = interpreter.calls.find(
    ({ parent, call }) =>
      /^(?:get|post|put|patch|delete)$/.test(parent.name) && call.span.file.text.includes("function RegisterRoutes("),
  )?.call;
  const start = file.text.search(REGISTERS);
  return (
    generated && {
      ...generated,
      args: [{ value: generated.self }],
      span: file.span({ start, end: file.text.indexOf(")", start) + 1 }),
    }
  );
}

function serverOf(
  families: readonly Family[],
  at: Span,
  registration: Call | undefined,
  { sources }: Catalogue,
): Server {
  const config = configAt(at.file.path, sources.interpreter.workspace);
  return {
    entry: undefined,
    behaviour: behaviourUnder(config, at, registration, sources),
    registrations: families
      .filter(({ controllerUse }) => controllerUse && isSeenByGenerator(controllerUse))
      .map((family) => ({ family, batch: family.own.owner.scope.file })),
    finish(application): void {
      if (config.authenticates === false) application.lapseFinders.push(() => uncheckedGuardsOf(application));
    },
  };
}
