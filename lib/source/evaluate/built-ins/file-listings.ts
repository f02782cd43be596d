import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import type { Disk } from "../../files/disk.js";
import { loadPicomatch } from "../../files/globs.js";
import { LIMITS } from "../../limits.js";
import { isNullish, stringOf, truthOf } from "../../values/questions.js";
import { argumentOf, isCall, makerOf, type Origin } from "../../values/terms.js";
import {
  arrayOf,
  force,
  type Lazy,
  optionsOf,
  primitive,
  type Term,
  UNDEFINED,
  type Value,
} from "../../values/value.js";
import type { CallSite } from "../calls.js";
import { propertyOf } from "../members.js";
import type { Scope } from "../scope.js";

const GLOB = /^(?:glob|fast-glob|globby|tinyglobby) (?:|sync|glob|globby|globSync|globbySync|glob\.sync)$/;
const FILE_SYSTEM = /^(?:fs|fs-extra|graceful-fs)$/;
const GLOB_OPTIONS = /^(?:cwd|absolute|nodir|onlyFiles)$/;
const SKIPPED = /^(?:\.|node_modules$)/;

/** The result of a call with which start-up code lists its own modules, or `undefined` if it cannot be told. */
export function callListingFunction(origin: Origin, { args, scope }: CallSite): Lazy | undefined {
  const isGlob = GLOB.test(`${origin.package} ${origin.name}`);
  if (!scope.runs || !(isGlob || FILE_SYSTEM.test(origin.package))) return undefined;
  const [first = UNDEFINED, second = UNDEFINED] = args.map(({ value }) => value);
  if (isGlob) return globbed(optionsOf(first), force(second), scope);
  if (/^(?:promises\.)?readdir(?:Sync)?$/.test(origin.name)) return listed(stringOf(first), force(second), scope);
  return undefined;
}

/** `statSync(path).isDirectory()` and `.isFile()`, with which a listing is sorted out. */
export function callStatMethod({ name, parent }: Term, { scope }: CallSite): Lazy | undefined {
  if (!scope.runs || (name !== "isDirectory" && name !== "isFile") || !parent || !isCall(parent)) return undefined;
  const path = /^(?:promises\.)?l?stat(?:Sync)?$/.test(makerOf(parent)?.name ?? "")
    ? stringOf(argumentOf(parent, 0))
    : undefined;
  if (path === undefined || !isAbsolute(path)) return undefined;
  const { disk } = scope.interpreter.workspace;
  const kind = disk.kindOf(path) ?? disk.kindOf(path.replace(/js$/, "ts"));
  return kind && primitive((kind === "folder") === (name === "isDirectory"));
}

/** The folder from which an application is taken to be started: that of its package. */
export function workingFolderOf({ interpreter, file }: Scope): string | undefined {
  return interpreter.workspace.packages.around(dirname(file.path))[0]?.folder;
}

function listed(given: string | undefined, options: Value, scope: Scope): Lazy | undefined {
  const { disk } = scope.interpreter.workspace;
  const folder = given === undefined || isAbsolute(given) ? given : join(workingFolderOf(scope) ?? sep, given);
  if (folder === undefined || !isNullish(options) || disk.kindOf(folder) !== "folder") return undefined;
  const names = [...disk.list(folder).keys()].map((name) => nameAtRunTime(name, scope)).sort();
  // A folder of data is filled while the application runs.
  const hasModules = names.some((name) => /\.[cm]?[jt]s$/.test(name) || disk.kindOf(join(folder, name)) === "folder");
  return hasModules && names.length <= LIMITS.tableSize ? arrayOf(names.map((name) => primitive(name))) : undefined;
}

/** Code that never speaks of `.ts` files expects to find them compiled. */
function nameAtRunTime(name: string, { file }: Scope): string {
  return /[.(|{,]ts\b|\[jt\]s|\[tj\]s/.test(file.text) ? name : name.replace(/(?<!\.d)\.([cm]?)ts$/, ".$1js");
}

/** Of alternative patterns, such as one for the sources and one for a build, the first that matches counts. */
function globbed(patterns: readonly Value[], options: Value, scope: Scope): Lazy | undefined {
  const isPlain =
    isNullish(options) ||
    (options.kind === "object" &&
      !options.open &&
      [...options.properties.keys()].every((key) => GLOB_OPTIONS.test(key)));
  const given = propertyOf(options, "cwd");
  const folder = isNullish(given) ? workingFolderOf(scope) : stringOf(given);
  if (!isPlain || folder === undefined || !isAbsolute(folder)) return undefined;
  for (const pattern of patterns.flatMap((value) => stringOf(value) ?? [])) {
    const paths = filesMatching(pattern, folder, scope);
    if (paths.length === 0 || paths.length > LIMITS.tableSize) continue;
    const isWhole = isAbsolute(pattern) || truthOf(propertyOf(options, "absolute"));
    const lead = pattern.startsWith("./") ? "./" : "";
    const names = paths.map((path) => (isWhole ? path : lead + relative(folder, path)));
    // Libraries differ in the order in which they list what they find.
    return { kind: "array", items: names.map((name) => ({ value: primitive(name), uncertain: true })) };
  }
  return undefined;
}

function filesMatching(pattern: string, folder: string, scope: Scope): string[] {
  const picomatch = loadPicomatch();
  const { base, glob } = picomatch.scan(pattern);
  const top = resolve(folder, base);
  const own = workingFolderOf(scope);
  if (glob === "" || own === undefined || relative(own, top).startsWith("..")) return [];
  const matches = picomatch(glob);
  const depth = glob.includes("**") ? LIMITS.evaluationDepth : glob.split("/").length;
  return filesUnder(top, depth, scope.interpreter.workspace.disk).flatMap((path) => {
    const compiled = path.replace(/(?<!\.d)\.([cm]?)ts$/, ".$1js");
    return [path, compiled].find((spelling) => matches(relative(top, spelling).replaceAll(sep, "/"))) ?? [];
  });
}

function filesUnder(folder: string, depth: number, disk: Disk): string[] {
  if (depth === 0) return [];
  return [...disk.list(folder)]
    .filter(([name]) => !SKIPPED.test(name))
    .sort()
    .flatMap(([name, kind]) =>
      kind === "folder" ? filesUnder(join(folder, name), depth - 1, disk) : join(folder, name),
    );
}
