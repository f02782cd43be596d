import { dirname, join } from "node:path";
import { type PathPiece, pieceOf } from "../../../model/route-path.js";
import { asObject, asStrings, parseObject } from "../../../source/files/json.js";
import { foldersUpFrom } from "../../../source/files/packages.js";
import type { Workspace } from "../../../source/files/workspace.js";
import { primitive, unknown } from "../../../source/values/value.js";
import { globMatcher } from "../discovery/globs.js";

/** What the generator of routes is told. */
export interface Config {
  readonly folder?: string;
  readonly prefix: readonly PathPiece[];
  /** Whether a file is named as one of controllers. Absent if the generator goes by imports alone. */
  readonly lists?: (path: string) => boolean;
  /** Whether it has an `authenticationModule`, if that is known. */
  readonly authenticates?: boolean;
}

const UNREAD_NAMES = ["tsoa.yaml", "tsoa.yml", "tsoa.js", "tsoa.config.js", "tsoa.config.cjs"];

/** The configuration nearest to a file, within its package. */
export function configAt(path: string, { disk, packages }: Workspace): Config {
  const top = packages.around(dirname(path))[0]?.folder ?? dirname(path);
  for (const folder of foldersUpFrom(dirname(path))) {
    const json = parseObject(disk.read(join(folder, "tsoa.json")));
    if (json) {
      const { basePath, authenticationModule, middlewareTemplate } = asObject(json.routes);
      const globs = asStrings(json.controllerPathGlobs).filter(Boolean);
      return {
        folder,
        prefix: typeof basePath === "string" ? [pieceOf("prefix", primitive(basePath), undefined)] : [],
        lists: globs.length > 0 ? globMatcher(globs, folder) : undefined,
        authenticates: middlewareTemplate === undefined ? authenticationModule !== undefined : undefined,
      };
    }
    if (UNREAD_NAMES.some((name) => disk.read(join(folder, name))?.includes("basePath")))
      return { prefix: [pieceOf("prefix", unknown("only a `tsoa.json` is read for the `basePath`"), undefined)] };
    if (folder === top) break;
  }
  return { prefix: [] };
}
