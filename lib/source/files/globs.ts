import { createRequire } from "node:module";
import type Picomatch from "picomatch";

/** Few projects have globs, so the others are spared loading it. */
export function loadPicomatch(): typeof Picomatch {
  return createRequire(import.meta.url)("picomatch") as typeof Picomatch;
}
