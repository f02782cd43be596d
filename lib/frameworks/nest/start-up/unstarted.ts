import type { Application } from "../../../model/application.js";
import type { Span } from "../../../source/files/source-file.js";
import { spanOf } from "../../../source/values/questions.js";
import type { ClassValue } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { assemble } from "../application.js";
import { planOf } from "../plan.js";
import { classesIn, startUpAlone } from "./alone.js";
import { boundByInstalled, EVERY_GLOBAL, setElsewhere } from "./hidden.js";
import { isModule, ModuleGraph } from "./modules.js";

/** For a project in which no entry is found: the application of its root module, if one module leads to all others. */
export function readUnstarted(sources: Sources): Application[] {
  const modules = sources.filesMatching(/@Module\(/).flatMap((file) => classesIn(file, sources).filter(isModule));
  const reached = new Set<ClassValue>();
  let last: { root: ClassValue; graph: ModuleGraph } | undefined;
  for (const root of modules) {
    if (reached.has(root)) continue;
    const graph = new ModuleGraph(sources.interpreter.workspace.packages);
    graph.add({ value: root, uncertain: false, span: spanOf(root) }, spanOf(root) as Span);
    for (const module of graph.modules) reached.add(module.class);
    last = { root, graph };
  }
  if (!last || last.graph.modules.length < reached.size) return [];
  const { graph } = last;
  const { file } = last.root.scope;
  const hidesGlobals = graph.gaps.has("modules") || graph.gaps.has("providers");
  const globals = new Set(["Pipes", ...setElsewhere("", sources), ...boundByInstalled(graph.installed)] as const);
  const hidden = { globals: hidesGlobals ? EVERY_GLOBAL : globals, mounts: graph.gaps.has("mounts") };
  const plan = planOf(undefined, file.span({ start: 0, end: 0 }), startUpAlone(file, [], sources), graph, hidden);
  return [assemble(plan, sources).application];
}
