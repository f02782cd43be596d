import { join, relative, sep } from "node:path";
import { callBuiltInMethod } from "../../source/evaluate/built-ins/index.js";
import { runFunction } from "../../source/evaluate/calls.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { stringOf, truthOf } from "../../source/values/questions.js";
import { force, type Lazy, primitive, UNDEFINED, unknown, type Value } from "../../source/values/value.js";
import { isOff, isOn, optionOf } from "../calls/arguments.js";
import type { Site } from "../calls/routers/forest.js";

export interface Loaded {
  readonly plugin: Value;
  readonly options: Value;
  /** The plugins whose hooks apply to it, outermost first. */
  readonly hooks: readonly Value[];
}

/** The options that leave it plain which files are loaded, and under which prefixes. */
const FOLLOWED_OPTIONS = new Set(
  "dir options dirNameRoutePrefix routeParams forceESM autoHooks cascadeHooks matchFilter ignoreFilter ignorePattern".split(
    " ",
  ),
);
const HOOKS_FILE = /^[_.]?auto_?hooks\.[cm]?[jt]s$/i;
const SCRIPT = /(?<!\.d)\.[cm]?[jt]s$/;

/** The plugins that `@fastify/autoload` registers, or `undefined` if they cannot be told. */
export function autoloaded(options: Value, { forest: { interpreter }, call }: Site): Loaded[] | undefined {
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
  const load = (path: string, prefix: string, hooks: readonly Value[]): Loaded[] => {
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
    return [{ plugin, hooks, options: { kind: "object", properties, open: true } }];
  };
  let isUndecided = false;
  const passes = (key: string, text: string, wanted: boolean): boolean => {
    const filter = optionOf(options, key)?.value;
    const matches = filter && matchOf(filter, text, call);
    isUndecided ||= filter !== undefined && matches === undefined;
    return !filter || matches === wanted;
  };
  const isWanted = (path: string): boolean => {
    const inside = `/${relative(top, path).replaceAll(sep, "/")}`;
    return passes("matchFilter", inside, true) && passes("ignoreFilter", inside, false);
  };
  const visit = (folder: string, prefix: string, inherited: readonly Value[]): Loaded[] => {
    const listing = [...workspace.disk.list(folder)]
      .filter(([name]) => !name.startsWith(".") && passes("ignorePattern", name, false))
      .sort();
    const files = listing.filter(([name, kind]) => kind === "file" && SCRIPT.test(name)).map(([name]) => name);
    const scripts = files.filter((name) => !HOOKS_FILE.test(name));
    const own = isOn(options, "autoHooks") ? files.filter((name) => HOOKS_FILE.test(name)) : [];
    const hooks = [
      ...inherited,
      ...own.flatMap((name) => load(join(folder, name), prefix, [])).map(({ plugin }) => plugin),
    ];
    const handedDown = isOn(options, "cascadeHooks") ? hooks : [];
    const index = scripts.find((name) => name.startsWith("index."));
    return [
      ...(index ? [index] : scripts)
        .filter((name) => isWanted(join(folder, name)))
        .flatMap((name) => load(join(folder, name), prefix, hooks)),
      ...listing.flatMap(([name, kind]) =>
        kind === "folder" ? visit(join(folder, name), prefix + segmentOf(name), handedDown) : [],
      ),
    ];
  };
  const loaded = visit(top, base.replace(/\/$/, ""), []);
  // Filters that let nothing through may be written for compiled files.
  return isUndecided || (loaded.length === 0 && options.properties.has("matchFilter")) ? undefined : loaded;
}

/** Whether a string, pattern or function that filters files matches a text, if that can be told. */
function matchOf(filter: Value, text: string, { scope, span }: Site["call"]): boolean | undefined {
  const given = primitive(text);
  if (filter.kind === "function")
    return truthOf(scope.interpreter.afresh(() => runFunction(filter, UNDEFINED, [given])));
  if (filter.kind === "regexp")
    return truthOf(callBuiltInMethod(filter, "test", { scope, span, args: [{ value: given }] }) ?? unknown());
  const part = stringOf(filter);
  return part === undefined ? undefined : text.includes(part);
}
