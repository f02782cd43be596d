import { dirname, sep } from "node:path";
import type { Node } from "oxc-parser";
import type { Scope } from "../../../source/evaluate/scope.js";
import { packageNameOf } from "../../../source/files/packages.js";
import { unwrap, writtenKey } from "../../../source/syntax.js";
import type { Origin } from "../../../source/values/terms.js";

/** What something is called where it is exported, and where that is. */
export interface Provenance {
  /** The name that it is imported by, and the one that it is declared with. */
  readonly names: readonly string[];
  /** Import specifiers, packages and files. Empty for a global. */
  readonly places: readonly string[];
}

export function provenanceOfInstalled({ name, specifier, package: from }: Origin): Provenance {
  return { names: [name.split(".").at(-1) ?? name], places: from === "" ? [] : [specifier, from] };
}

/** Follows a name, or a member of one, through imports and barrels. It need not resolve. */
export function provenanceOf(expression: Node, scope: Scope): Provenance | undefined {
  const node = unwrap(expression);
  if (node.type === "MemberExpression") {
    const [owner, name] = [provenanceOf(node.object, scope), writtenKey(node.property, node.computed)];
    return owner && name !== undefined ? { names: [name], places: owner.places } : undefined;
  }
  if (node.type !== "Identifier") return undefined;
  const module = scope.interpreter.moduleOf(scope.file);
  const imported = module.table.imports.get(node.name);
  if (!imported && !module.scope.has(node.name)) return { names: [node.name], places: [] };
  const names = [imported && imported.name !== "default" ? imported.name : node.name];
  const places = imported ? [imported.specifier, packageNameOf(imported.specifier)] : [];
  const definition = module.definitionOf(node.name);
  if (definition.value) return { names, places };
  const { path } = definition.module.file;
  const holder = scope.interpreter.workspace.packages.around(dirname(path))[0]?.manifest.name;
  return {
    names: [...names, definition.name],
    places: [...places, path.replaceAll(sep, "/"), ...(typeof holder === "string" ? [holder] : [])],
  };
}

/** Whether something comes from a package, an import specifier, or a file or folder given as `./path`. */
export function comesFrom({ places }: Provenance, origin: string): boolean {
  if (!origin.startsWith("./")) return places.includes(origin);
  const tail = `${withoutExtension(origin.slice(1)).replace(/\/$/, "")}/`;
  return places.some((place) => `${withoutExtension(place)}/`.includes(tail));
}

function withoutExtension(path: string): string {
  return path.replace(/\.[cm]?[jt]sx?$/, "");
}
