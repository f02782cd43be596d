import { dirname, resolve } from "node:path";
import type { Disk } from "../files/disk.js";
import { asObject, parseObject } from "../files/json.js";
import { LIMITS } from "../limits.js";
import { arrayOf, defer, type Lazy, primitive, unknown } from "../values/value.js";

/** What an import of a JSON file gives, or `undefined` if this is none. */
export function jsonModule(specifier: string, importer: string, disk: Disk): Lazy | undefined {
  if (!/^\.\.?\/.*\.json$/.test(specifier)) return undefined;
  return defer(() => {
    const text = disk.read(resolve(dirname(importer), specifier));
    const isRead = text !== undefined && text.length <= LIMITS.valueSize && text.trimStart().startsWith("{");
    return isRead ? valueOfJson(parseObject(text)) : unknown(`the import \`${specifier}\` cannot be read`);
  });
}

/** Such files are often settings that a deployment edits, so switches, numbers and absent keys stay unknown. */
function valueOfJson(data: unknown): Lazy {
  if (typeof data === "string" && data !== "") return primitive(data);
  if (typeof data !== "object" || data === null) return unknown();
  if (Array.isArray(data))
    return data.length > 0 ? arrayOf(data.map((item) => defer(() => valueOfJson(item)))) : unknown();
  const entries = Object.entries(asObject(data)).map(([key, part]) => [key, defer(() => valueOfJson(part))] as const);
  return { kind: "object", properties: new Map(entries), open: true };
}
