import { createRequire } from "node:module";
import { resolve, sep } from "node:path";
import type Picomatch from "picomatch";

/** Tells the files that some globs name. Extensions do not count, since a glob may name compiled files. */
export function globMatcher(globs: readonly string[], folder: string): (path: string) => boolean {
  const stemOf = (path: string): string =>
    path.replaceAll(sep, "/").replace(/(?:\.[cm]?[jt]sx?|\.?\{[.\w,]*[jt]s\})$/, "");
  const escaped = folder.replace(/[()[\]{}*?!+@]/g, "\\$&");
  // Few projects have globs, so the others are spared loading it.
  const picomatch = createRequire(import.meta.url)("picomatch") as typeof Picomatch;
  const matches = picomatch(
    globs.map((glob) => stemOf(glob.startsWith(folder) ? escaped + glob.slice(folder.length) : resolve(escaped, glob))),
    { dot: true },
  );
  return (path) => matches(stemOf(path)) || matches(path.replaceAll(sep, "/"));
}
