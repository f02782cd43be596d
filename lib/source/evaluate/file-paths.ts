import { dirname, isAbsolute, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { SourceFile } from "../files/source-file.js";
import { stringOf } from "../values/questions.js";
import type { Origin } from "../values/terms.js";
import { type Item, type Lazy, type ObjectValue, primitive, type Value } from "../values/value.js";

export function importMetaOf({ path }: SourceFile): ObjectValue {
  const properties = new Map<string, Lazy>([
    ["url", primitive(pathToFileURL(path).href)],
    ["filename", primitive(path)],
    ["dirname", primitive(dirname(path))],
  ]);
  return { kind: "object", properties, open: true };
}

/** The result of a function of Node's with which code finds its own files, or `undefined` for any other call. */
export function callPathFunction(origin: Origin, args: readonly Item[], file: SourceFile): Value | undefined {
  if (origin.package !== "path" && origin.package !== "url") return undefined;
  const texts = args.flatMap(({ value, uncertain }) => (uncertain ? [] : (stringOf(value) ?? [])));
  const [first] = texts;
  if (first === undefined || texts.length < args.length) return undefined;
  switch (origin.name) {
    case "join":
    case "posix.join":
      return primitive(join(...texts));
    case "resolve":
      return texts.some(isAbsolute) ? primitive(resolve(...texts)) : undefined;
    case "dirname":
      return primitive(dirname(first));
    case "fileURLToPath":
      return first === pathToFileURL(file.path).href ? primitive(file.path) : undefined;
    default:
      return undefined;
  }
}
