import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { resolve as resolveExports } from "resolve.exports";
import type { Disk } from "./disk.js";
import { asObject, asStrings } from "./json.js";
import { type Package, packageNameOf, type Packages } from "./packages.js";
import { SOURCE_EXTENSION } from "./source-file.js";
import type { Tsconfig, Tsconfigs } from "./tsconfig.js";

/** Installed packages are known by name and never read. */
export type Resolution = { kind: "file"; path: string } | { kind: "package" } | { kind: "missing" };

const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", ".cts", ".cjs", ".d.ts"];
const BUILD_FOLDER = /^(?:dist|build|lib|out)(?:[\\/](?:esm|cjs|types|src))?[\\/]/;

/** Finds the source file that an import means, in a checkout that may be neither installed nor built. */
export class Resolver {
  /** By folder, then by specifier. */
  private readonly cache = new Map<string, Map<string, Resolution>>();
  private readonly aliases = new Map<Tsconfig, Map<string, Resolution | undefined>>();

  constructor(
    private readonly disk: Disk,
    private readonly packages: Packages,
    private readonly tsconfigs: Tsconfigs,
  ) {}

  resolve(specifier: string, importer: string): Resolution {
    const folder = dirname(importer);
    let known = this.cache.get(folder);
    if (!known) this.cache.set(folder, (known = new Map()));
    let resolution = known.get(specifier);
    if (!resolution) known.set(specifier, (resolution = this.find(specifier, folder)));
    return resolution;
  }

  private find(specifier: string, folder: string): Resolution {
    if (/^\.\.?(?:\/|$)/.test(specifier) || isAbsolute(specifier)) {
      return this.first([resolve(folder, specifier)]) ?? { kind: "missing" };
    }
    const tsconfig = this.tsconfigs.governing(folder);
    const aliased = tsconfig && this.aliased(specifier, tsconfig);
    if (aliased) return aliased;
    if (isBuiltin(specifier)) return { kind: "package" };
    if (specifier.startsWith("#")) {
      const [own] = this.packages.around(folder);
      return this.first(own ? entryTargets(own, specifier) : []) ?? { kind: "missing" };
    }
    const name = packageNameOf(specifier);
    const local = this.packages.local(name, folder);
    if (local) return this.first(entryTargets(local, `.${specifier.slice(name.length)}`)) ?? { kind: "missing" };
    return /^(?:[@~$]\/|src\/)/.test(specifier) ? { kind: "missing" } : { kind: "package" };
  }

  private aliased(specifier: string, tsconfig: Tsconfig): Resolution | undefined {
    let known = this.aliases.get(tsconfig);
    if (!known) this.aliases.set(tsconfig, (known = new Map()));
    if (!known.has(specifier)) known.set(specifier, this.first(aliasTargets(specifier, tsconfig)));
    return known.get(specifier);
  }

  private first(stems: readonly string[]): Resolution | undefined {
    for (const stem of stems) {
      const path = this.fileAt(stem) ?? (this.disk.kindOf(stem) === "folder" && this.fileAt(join(stem, "index")));
      if (!path) continue;
      const real = this.disk.realPath(path);
      return real.includes(`${sep}node_modules${sep}`) ? { kind: "package" } : { kind: "file", path: real };
    }
    return undefined;
  }

  private fileAt(stem: string): string | undefined {
    const spellings = SOURCE_EXTENSION.test(stem)
      ? [stem.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"), stem.replace(/\.js$/, ".tsx"), stem]
      : EXTENSIONS.map((extension) => stem + extension);
    return spellings.find((path) => this.disk.kindOf(path) === "file");
  }
}

function aliasTargets(specifier: string, { compilerOptions, baseUrl, pathsFolder }: Tsconfig): string[] {
  const paths = asObject(compilerOptions.paths);
  const [best] = Object.keys(paths)
    .flatMap((alias) => {
      const [head = "", tail] = alias.split("*");
      if (tail === undefined) return alias === specifier ? [{ alias, rank: Infinity, star: "" }] : [];
      if (!specifier.startsWith(head) || !specifier.endsWith(tail)) return [];
      return [{ alias, rank: head.length, star: specifier.slice(head.length, specifier.length - tail.length) }];
    })
    .sort((a, b) => b.rank - a.rank);
  const targets = best ? asStrings(paths[best.alias]).map((target) => target.replace("*", () => best.star)) : [];
  return [
    ...targets.map((target) => resolve(baseUrl ?? pathsFolder ?? "", target)),
    ...(baseUrl === undefined ? [] : [join(baseUrl, specifier)]),
  ];
}

/** Where a package's entry may be, with the sources of built files first. */
function entryTargets({ folder, manifest }: Package, entry: string): string[] {
  const legacy =
    entry === "."
      ? [...["source", "module", "main", "types"].flatMap((field) => asStrings(manifest[field])), "src/index", "index"]
      : [entry, join("src", entry)];
  return [...declaredTargets(manifest, entry), ...legacy].flatMap((target) => {
    const inside = relative(folder, resolve(folder, target));
    const source = inside.replace(BUILD_FOLDER, `src${sep}`).replace(/(?:\.d)?\.[cm]?[jt]s$/, "");
    return [join(folder, source), join(folder, inside)];
  });
}

function declaredTargets(manifest: Package["manifest"], entry: string): string[] {
  return [false, true].flatMap((require) => {
    try {
      return asStrings(resolveExports({ name: "", ...manifest }, entry, { require, conditions: ["source"] }));
    } catch {
      // The package does not export this entry under these conditions.
      return [];
    }
  });
}
