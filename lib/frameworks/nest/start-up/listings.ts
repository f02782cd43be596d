import type { SourceFile, Span } from "../../../source/files/source-file.js";
import { importersOf } from "../../../source/importers.js";
import { walk } from "../../../source/syntax.js";
import type { ClassReference, ClassValue } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";

/** One entry in a module's `controllers`. */
export interface Listing {
  /** Most are imported from files that need not be parsed until their routes are wanted. */
  readonly class: ClassValue | ClassReference;
  readonly uncertain: boolean;
  readonly span: Span;
}

/** The file that declares the class. */
export function pathOf({ class: listed }: Listing): string {
  return "path" in listed ? listed.path : listed.scope.file.path;
}

/** The same for all listings of one class, however each has come by it. */
export function identityOf({ class: listed }: Listing): unknown {
  if ("path" in listed) return `${listed.name} ${listed.path}`;
  const { scope, name } = listed;
  return scope === scope.interpreter.moduleOf(scope.file).scope ? `${name} ${scope.file.path}` : listed;
}

/** Whether the rest of the project makes no use of a file, other than in these listings of its classes. */
export function isOnlyListed(file: SourceFile, listings: readonly Listing[], sources: Sources): boolean {
  if (listings.length === 0 || !listings.every((listing) => "path" in listing.class)) return false;
  const importers = importersOf(file, sources.interpreter.workspace, (pattern) => sources.filesMatching(pattern));
  return (
    importers !== undefined &&
    listings.every(({ span }) => importers.some((importer) => importer.file === span.file)) &&
    importers.every(({ file: importer, names }) => names && areOnlyListed(names, importer, listings))
  );
}

function areOnlyListed(names: readonly string[], importer: SourceFile, listings: readonly Listing[]): boolean {
  const places = listings.flatMap(({ span }) => (span.file === importer ? span.start : []));
  if (!importer.program || places.length === 0) return false;
  let isUsed = false;
  walk(importer.program, (node) => {
    isUsed ||= node.type === "Identifier" && names.includes(node.name) && !places.includes(node.start);
    return !isUsed && node.type !== "ImportDeclaration";
  });
  return !isUsed;
}
