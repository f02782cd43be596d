import { basename, dirname, extname, isAbsolute, join, parse, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { SourceFile } from "../../files/source-file.js";
import { LIMITS } from "../../limits.js";
import { stringOf } from "../../values/questions.js";
import type { Origin } from "../../values/terms.js";
import {
  either,
  type Item,
  type Lazy,
  type ObjectValue,
  optionsOf,
  primitive,
  type Value,
} from "../../values/value.js";

export function importMetaOf({ path }: SourceFile): ObjectValue {
  const properties = new Map<string, Lazy>([
    ["url", primitive(pathToFileURL(path).href)],
    ["filename", primitive(path)],
    ["dirname", primitive(dirname(path))],
  ]);
  return { kind: "object", properties, open: true };
}

/** The result of a function of Node's with which code finds its own files, or `undefined` for any other call. */
export function callPathFunction(origin: Origin, args: readonly Item[]): Lazy | undefined {
  if (origin.package !== "path" && origin.package !== "url") return undefined;
  const results = combinationsOf(args).map((texts) => pathResult(origin.name.replace(/^posix\./, ""), texts));
  return results.length > 0 && results.every((result) => result !== undefined) ? either(results) : undefined;
}

/** Each list of strings that the arguments may be, or none if one of them is not known. */
function combinationsOf(args: readonly Item[]): string[][] {
  let lists: string[][] = [[]];
  for (const { value, uncertain } of args) {
    const texts = optionsOf(value).map(stringOf);
    if (uncertain || lists.length > LIMITS.alternatives || !texts.every((text) => text !== undefined)) return [];
    lists = lists.flatMap((list) => texts.map((text) => [...list, text]));
  }
  return lists;
}

function pathResult(name: string, texts: readonly string[]): Value | undefined {
  const [first, second] = texts;
  if (first === undefined) return undefined;
  switch (name) {
    case "join":
      return primitive(join(...texts));
    case "resolve":
      return texts.some(isAbsolute) ? primitive(resolve(...texts)) : undefined;
    case "relative":
      return second !== undefined && texts.every(isAbsolute) ? primitive(relative(first, second)) : undefined;
    case "dirname":
      return primitive(dirname(first));
    case "basename":
      return primitive(basename(first, second));
    case "extname":
      return primitive(extname(first));
    case "parse": {
      const parts = Object.entries({ ...parse(first) }).map(([key, part]) => [key, primitive(part)] as const);
      return { kind: "object", properties: new Map(parts), open: false };
    }
    case "fileURLToPath":
      return pathOfUrl(first);
    default:
      return undefined;
  }
}

function pathOfUrl(url: string): Value | undefined {
  try {
    return primitive(fileURLToPath(url));
  } catch {
    return undefined;
  }
}
