import { join } from "node:path";
import { propertyOf } from "../../source/evaluate/members.js";
import { stringOf } from "../../source/values/questions.js";
import { force, type Lazy, primitive, type Value } from "../../source/values/value.js";
import { isOff, optionOf } from "../calls/arguments.js";
import type { Site } from "../calls/forest.js";

export interface Loaded {
  readonly plugin: Value;
  readonly options: Value;
}

/** The options that leave it plain which files are loaded, and under which prefixes. */
const FOLLOWED_OPTIONS = new Set("dir options dirNameRoutePrefix routeParams forceESM".split(" "));
const SCRIPT = /(?<!\.d)\.[cm]?[jt]s$/;

/** The plugins that `@fastify/autoload` registers, or `undefined` if they cannot be told. */
export function autoloaded(options: Value, { forest: { interpreter } }: Site): Loaded[] | undefined {
  const { workspace } = interpreter;
  const top = stringOf(optionOf(options, "dir")?.value);
  if (options.kind !== "object" || options.open || top === undefined || workspace.disk.kindOf(top) !== "folder")
    return undefined;
  if ([...options.properties.keys()].some((key) => !FOLLOWED_OPTIONS.has(key))) return undefined;
  const given = propertyOf(options, "options");
  // What an application is started with is passed on here, and seldom has a prefix.
  const base = given.kind === "object" && given.properties.has("prefix") ? stringOf(propertyOf(given, "prefix")) : "";
  if (base === undefined) return undefined;
  const segmentOf = (folder: string): string => {
    if (isOff(options, "dirNameRoutePrefix")) return "";
    return `/${optionOf(options, "routeParams") ? folder.replaceAll("__", "-:").replace(/^_/, ":") : folder}`;
  };
  const load = (path: string, prefix: string): Loaded[] => {
    const file = workspace.file(path);
    if (!file) return [];
    const whole = force(interpreter.moduleOf(file).whole);
    const exported = (name: string): Value | undefined =>
      file.text.includes(name) ? propertyOf(whole, name) : undefined;
    const plugin = whole.kind === "namespace" || whole.kind === "object" ? exported("default") : whole;
    if (!plugin || (exported("autoload") && isOff(whole, "autoload"))) return [];
    const own = stringOf(exported("autoPrefix"));
    const text = stringOf(exported("prefixOverride")) ?? (own === undefined ? prefix : `${base}${own}`);
    const properties = new Map<string, Lazy>([["prefix", primitive(text)]]);
    return [{ plugin, options: { kind: "object", properties, open: true } }];
  };
  const visit = (folder: string, prefix: string): Loaded[] => {
    const listing = [...workspace.disk.list(folder)].filter(([name]) => !name.startsWith(".")).sort();
    const scripts = listing.filter(([name, kind]) => kind === "file" && SCRIPT.test(name)).map(([name]) => name);
    const index = scripts.find((name) => name.startsWith("index."));
    return [
      ...(index ? [index] : scripts).flatMap((name) => load(join(folder, name), prefix)),
      ...listing.flatMap(([name, kind]) =>
        kind === "folder" ? visit(join(folder, name), prefix + segmentOf(name)) : [],
      ),
    ];
  };
  return visit(top, base.replace(/\/$/, ""));
}
