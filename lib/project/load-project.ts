import { resolve, sep } from "node:path";
import type { Reader } from "../frameworks/reader.js";
import type { Application, Unresolved } from "../model/application.js";
import { Checkout, readersFor } from "./checkout.js";
import { rootOf } from "./roots.js";
import { checkSettings, type Settings } from "./settings.js";

export interface Project {
  /** The folder that was read, as an absolute path. */
  readonly root: string;
  /** Those with an `entry` are servers. Each of the others is a file whose routes belong to no server that was found. */
  readonly applications: readonly Application[];
  /** The files that may declare routes or start an application, and cannot be read. */
  readonly unresolved: readonly Unresolved[];
}

/** Reads the applications in a folder, as they are on disk now. Throws if the folder or a setting is wrong. */
export function loadProject(folder = ".", settings: Settings = {}): Project {
  checkSettings(settings);
  const checkout = new Checkout();
  const { disk, packages } = checkout.workspace;
  const root = disk.realPath(resolve(folder));
  if (disk.kindOf(root) !== "folder") throw new Error(`${folder} is not a folder.`);
  const isInside = (path: string | undefined): boolean => path?.startsWith(root + sep) ?? false;
  // A folder inside a package is read with the rest of it, where its application may start.
  const top = rootOf(root, packages, disk);
  const territory = checkout.territoryAt(top, true, settings, root);
  const read = (reader: Reader): Application[] => [
    ...territory
      .applications(reader)
      .filter(({ entry, routes }) => isInside(entry?.file.path) || routes.some(({ span }) => isInside(span.file.path))),
    ...territory
      .filesWhere(reader.mayDeclareRoutes)
      .filter(({ path }) => isInside(path))
      .flatMap((file) => territory.applicationsAlone(reader, file))
      .filter(({ routes, unresolved }) => routes.length + unresolved.length > 0),
  ];
  const readers = readersFor(settings);
  const telling = readers.flatMap(({ mayDeclareRoutes, mayStart }) => [mayDeclareRoutes, mayStart]);
  const unresolved = [...new Set(telling.flatMap((test) => territory.filesWhere(test)))]
    .filter((file) => isInside(file.path) && file.problem !== undefined)
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .map((file) => ({
      span: file.span({ start: 0, end: 0 }),
      reason: `This file cannot be read, because ${file.problem}.`,
    }));
  return { root, applications: [...new Set(readers.flatMap(read))], unresolved };
}
