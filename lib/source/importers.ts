import { basename } from "node:path";
import { SOURCE_EXTENSION, type SourceFile } from "./files/source-file.js";
import type { Workspace } from "./files/workspace.js";

export interface Importer {
  readonly file: SourceFile;
  /** The variables that its one `import` statement declares. Absent if it gets at the file in any other way. */
  readonly names: readonly string[] | undefined;
}

/** The files that import one by its name. An index file needs no name, so its importers cannot be searched for. */
export function importersOf(
  file: SourceFile,
  { resolver }: Workspace,
  filesMatching: (pattern: RegExp) => readonly SourceFile[],
): Importer[] | undefined {
  const stem = basename(file.path).replace(SOURCE_EXTENSION, "");
  if (stem === "index") return undefined;
  const ending = String.raw`${stem.replace(/[^\w-]/g, "\\$&")}(?:\.[cm]?[jt]sx?)?`;
  const quoted = new RegExp(`["'\`]([^"'\`\\n]{0,500}${ending})["'\`]`, "g");
  const leadsHere = (specifier: string, { path }: SourceFile): boolean => {
    const resolution = resolver.resolve(specifier, path);
    return resolution.kind === "file" && resolution.path === file.path;
  };
  return filesMatching(new RegExp(`${ending}["'\`]`)).flatMap((other): Importer[] => {
    const [only, another] = [...other.text.matchAll(quoted)].filter(([, given = ""]) => leadsHere(given, other));
    if (!only) return [];
    const statement = other.program?.body.find(({ start, end }) => start <= only.index && only.index < end);
    const isPlain = !another && statement?.type === "ImportDeclaration";
    return [{ file: other, names: isPlain ? statement.specifiers.map(({ local }) => local.name) : undefined }];
  });
}
