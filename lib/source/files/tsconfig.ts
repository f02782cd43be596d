import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Disk } from "./disk.js";
import { asObject, asStrings, type JsonObject, parseObject } from "./json.js";
import { foldersUpFrom, packageNameOf, type Packages } from "./packages.js";

export interface Tsconfig {
  readonly compilerOptions: JsonObject;
  readonly baseUrl?: string;
  /** The folder of the file that declares `paths`. */
  readonly pathsFolder?: string;
  /** False when a file that it extends is missing, so that an absent option may be set there. */
  readonly complete: boolean;
}

const NAMES = ["tsconfig.json", "jsconfig.json", "tsconfig.base.json"];

/** Compiler options, read without the compiler, and with no need for the packages that they extend. */
export class Tsconfigs {
  private readonly byFolder = new Map<string, Tsconfig | undefined>();

  constructor(
    private readonly disk: Disk,
    private readonly packages: Packages,
  ) {}

  governing(folder: string): Tsconfig | undefined {
    if (!this.byFolder.has(folder)) {
      const own = NAMES.map((name) => join(folder, name)).find((path) => this.disk.read(path) !== undefined);
      const parent = dirname(folder);
      this.byFolder.set(folder, own ? this.load(own, []) : parent === folder ? undefined : this.governing(parent));
    }
    return this.byFolder.get(folder);
  }

  private load(path: string | undefined, loading: readonly string[]): Tsconfig {
    const json = path === undefined || loading.includes(path) ? undefined : parseObject(this.disk.read(path));
    if (path === undefined || !json) return { compilerOptions: {}, complete: false };
    const folder = dirname(path);
    const options = asObject(json.compilerOptions);
    const own: Tsconfig = {
      compilerOptions: options,
      complete: true,
      ...(typeof options.baseUrl === "string" && { baseUrl: resolve(folder, options.baseUrl) }),
      ...(options.paths !== undefined && { pathsFolder: folder }),
    };
    // A file with references and no options stands for the first project that it names.
    const reference = json.compilerOptions === undefined && json.extends === undefined ? firstReference(json) : [];
    const bases = [...asStrings(json.extends), ...reference];
    return [...bases.map((base) => this.load(this.locate(base, folder), [...loading, path])), own].reduce(extend);
  }

  private locate(specifier: string, folder: string): string | undefined {
    const name = packageNameOf(specifier);
    const local = (): string[] => {
      const found = this.packages.local(name, folder);
      return found ? [join(found.folder, specifier.slice(name.length))] : [];
    };
    const stems =
      specifier.startsWith(".") || isAbsolute(specifier)
        ? [resolve(folder, specifier)]
        : [...local(), ...[...foldersUpFrom(folder)].map((at) => join(at, "node_modules", specifier))];
    return stems
      .flatMap((stem) => [stem, `${stem}.json`, join(stem, "tsconfig.json")])
      .find((path) => this.disk.read(path) !== undefined);
  }
}

function firstReference(json: JsonObject): string[] {
  return asStrings(asObject(asObject(json.references)[0]).path).map((path) => `./${path}`);
}

function extend(base: Tsconfig, own: Tsconfig): Tsconfig {
  return {
    ...base,
    ...own,
    compilerOptions: { ...base.compilerOptions, ...own.compilerOptions },
    complete: base.complete && own.complete,
  };
}
