import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { decodeMarked } from "../source/files/encoding.js";

/** A file that a flag names. A code page cannot be told from the bytes, and so is refused. */
export function readText(file: string): string {
  const bytes = readFileSync(file);
  const marked = decodeMarked(bytes);
  if (marked !== undefined) return marked;
  if (!isUtf8(bytes) || bytes.includes(0)) throw new Error("it is not UTF-8 text. Save it as UTF-8");
  return new TextDecoder().decode(bytes);
}
