import { resolve, sep } from "node:path";
import { loadPicomatch } from "../../../source/files/globs.js";

/** Tells the files that some globs name. Extensions do not count, since a glob may name compiled files. */
export function globMatcher(globs: readonly string[], folder: string): (path: string) => boolean {
  const stemOf = (path: string): string =>
    path.replaceAll(sep, "/").replace(/(?:\.[cm]?[jt]sx?|\.?\{[.\w,]*[jt]s\})$/, "");
  const escaped = folder.replace(/[()[\]{}*?!+@]/g, "\\$&");
  const matches = loadPicomatch()(
    globs.map((glob) => stemOf(glob.startsWith(folder) ? escaped + glob.slice(folder.length) : resolve(escaped, glob))),
    { dot: true },
  );
  return (path) => matches(stemOf(path)) || matches(path.replaceAll(sep, "/"));
}
