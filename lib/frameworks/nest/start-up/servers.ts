import { sep } from "node:path";
import type { SourceFile } from "../../../source/files/source-file.js";
import { runUnreached } from "../../../source/unreached.js";
import { chainedCallsOn, makerOf } from "../../../source/values/terms.js";
import type { CallTerm } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { nestNameOf } from "../decorators.js";
import { identityOf, type Listing } from "./listings.js";
import type { ModuleGraph } from "./modules.js";

const CREATES = /\bNestFactory(?:\s*\.\s*create\b|(?: as|:) (\w+))/;
const STARTS = /\.(?:listen|init)\(/;

export function mayCreateApplication(text: string): boolean {
  return CREATES.test(text);
}

/** The calls that start-up code makes on an application. */
export function callsOn(creation: CallTerm): CallTerm[] {
  return chainedCallsOn(creation, (method) => /^(?:use|set|enable|disable|init)/.test(method));
}

/** Whether an application is seen to take requests: it listens, or its adapter goes to a host that does. */
export function isStarted(creation: CallTerm): boolean {
  const methods = callsOn(creation).map(({ parent }) => parent.name);
  const isHosted = creation.call.args.length > 1 && methods.includes("init") && isGivenAdapter(creation);
  return (
    isHosted ||
    methods.some((method) => /^(?:listen|listenAsync|getHttpServer)$/.test(method)) ||
    (methods.includes("init") && methods.includes("getHttpAdapter"))
  );
}

function isGivenAdapter({ call }: CallTerm): boolean {
  return call.args[1]?.value.kind === "term";
}

/** Runs these files, and gives the calls of `NestFactory.create` that make servers, as opposed to scripts. */
export function creationsIn(entries: readonly SourceFile[], sources: Sources): CallTerm[] {
  const { interpreter } = sources;
  const run = (files: readonly SourceFile[]): void => files.forEach((file) => void interpreter.moduleOf(file).scope);
  const creations = (): CallTerm[] =>
    interpreter.calls.filter((call) => nestNameOf(makerOf(call)) === "NestFactory.create");
  run(entries);
  // A function that makes the application may be called, and its result set up further, in another file.
  const idle = entries.filter((file) => !creations().some(({ call }) => call.span.file === file));
  if (idle.length > 0)
    run(sources.filesWhere((text) => STARTS.test(text) && idle.some((file) => text.includes(stemOf(file)))));
  for (const file of entries) {
    const creates = new RegExp(String.raw`\b${CREATES.exec(file.text)?.[1] ?? "NestFactory"}\s*\.\s*create\b`);
    runUnreached(interpreter.moduleOf(file), (text) => creates.test(text));
  }
  const started = creations().filter(isStarted);
  return started.length > 0 ? started : creations();
}

/** The part of a file's path that an import of it has to mention. */
function stemOf({ path }: SourceFile): string {
  const [name = "", folder = ""] = path
    .replace(/\.\w+$/, "")
    .split(sep)
    .reverse();
  return name === "index" ? folder : name;
}

/**
 * Servers that share modules often register their controllers on a condition, such as the role of the process. Such
 * a controller is left to the servers that certainly have it, or else to the first. `graphs` has the main one first.
 */
export function leaveSharedControllers(graphs: readonly ModuleGraph[]): void {
  const listingsIn = (graph: ModuleGraph): Listing[] =>
    graph.modules.flatMap(({ controllers, uncertain }) =>
      uncertain ? controllers.map((listing) => ({ ...listing, uncertain })) : controllers,
    );
  const taken = new Set(
    graphs.flatMap(listingsIn).flatMap((listing) => (listing.uncertain ? [] : identityOf(listing))),
  );
  for (const graph of graphs) {
    for (const module of graph.modules) {
      const kept = module.controllers.filter(
        (listing) => !(listing.uncertain || module.uncertain) || !taken.has(identityOf(listing)),
      );
      if (kept.length < module.controllers.length) graph.gaps.add("controllers");
      module.controllers.splice(0, Infinity, ...kept);
    }
    for (const listing of listingsIn(graph)) taken.add(identityOf(listing));
  }
}

/** Entries nearer the top of the project come first. */
export function byProminence(a: CallTerm, b: CallTerm): number {
  const depthOf = ({ call }: CallTerm): number => call.span.file.path.split(sep).length;
  return depthOf(a) - depthOf(b);
}
