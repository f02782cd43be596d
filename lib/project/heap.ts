import { getHeapStatistics, setFlagsFromString } from "node:v8";

/** A character that is parsed and analysed takes about 75 bytes, and all of them may fill a third of the heap. */
export const KEPT_CHARACTERS = getHeapStatistics().heap_size_limit / 3 / 75;

const GROWTH_FLAG = /--heap[-_]growing[-_]percent/;
let isTight = false;

/**
 * V8 lets its heap grow to four times what is in use before it collects, so ESLint's garbage would multiply each
 * megabyte that is kept here. Collecting sooner takes no longer, since less memory has to be touched.
 */
export function keepHeapTight(): void {
  if (isTight) return;
  isTight = true;
  if (process.execArgv.some((argument) => GROWTH_FLAG.test(argument))) return;
  try {
    setFlagsFromString("--heap-growing-percent=50");
  } catch {
    // Another runtime than Node has no such flag.
  }
}
