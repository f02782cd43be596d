import { dirname, join, resolve } from "node:path";
import { memoised } from "../memoised.js";
import type { Disk } from "./disk.js";
import { asObject, type JsonObject, parseObject } from "./json.js";

export interface Package {
  readonly folder: string;
  readonly manifest: JsonObject;
}

const DEPENDENCY_FIELDS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];
const WORKSPACE_MARKERS = ["pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json", "turbo.json"];
const WORKSPACE_DEPTH = 4;

/** `@scope/name` or `name`, without the path inside the package. */
export function packageNameOf(specifier: string): string {
  const parts = specifier.replace(/^node:/, "").split("/");
  return parts.slice(0, specifier.startsWith("@") ? 2 : 1).join("/");
}

export function* foldersUpFrom(folder: string): Generator<string> {
  for (let at = folder; ; at = dirname(at)) {
    yield at;
    if (dirname(at) === at) return;
  }
}

/** What the package.json files around a file say. */
export class Packages {
  private readonly manifests = new Map<string, JsonObject | undefined>();
  private readonly members = new Map<string, Package[]>();
  private readonly majors = new Map<string, number | undefined>();
  private readonly holders = new Map<string, readonly Package[]>();

  constructor(private readonly disk: Disk) {}

  at(folder: string): Package | undefined {
    if (!this.manifests.has(folder)) {
      this.manifests.set(folder, parseObject(this.disk.read(join(folder, "package.json"))));
    }
    const manifest = this.manifests.get(folder);
    return manifest && { folder, manifest };
  }

  /** The packages that hold a folder, innermost first. */
  around(folder: string): readonly Package[] {
    let holders = this.holders.get(folder);
    if (!holders) {
      const [own, parent] = [this.at(folder), dirname(folder)];
      const outer = parent === folder ? [] : this.around(parent);
      this.holders.set(folder, (holders = own ? [own, ...outer] : outer));
    }
    return holders;
  }

  /** The folder of the monorepo that holds this one. */
  workspaceRootOf(folder: string): string | undefined {
    return this.around(folder).find(
      (candidate) =>
        candidate.manifest.workspaces !== undefined ||
        WORKSPACE_MARKERS.some((marker) => this.disk.read(join(candidate.folder, marker)) !== undefined),
    )?.folder;
  }

  /** The version range with which a package is depended on. */
  rangeOf(name: string, folder: string): string | undefined {
    return this.dependency(name, folder)?.range;
  }

  /** The major version that is installed, or else the only one that the declared range allows. */
  majorOf(name: string, folder: string): number | undefined {
    const key = `${name} ${folder}`;
    if (!this.majors.has(key)) this.majors.set(key, this.findMajor(name, folder));
    return this.majors.get(key);
  }

  private findMajor(name: string, folder: string): number | undefined {
    const declared = majorOfRange(this.rangeOf(name, folder) ?? "");
    for (const at of foldersUpFrom(folder)) {
      const version = this.disk.lacks(at, "node_modules")
        ? undefined
        : this.at(join(at, "node_modules", name))?.manifest.version;
      if (typeof version === "string") return majorOfRange(version);
      // What is installed further up, at another version, belongs to another package.
      if (declared !== undefined && this.at(at)) break;
    }
    return declared;
  }

  /** A package of the same monorepo, or one linked by path, whether or not it is installed. */
  local(name: string, folder: string): Package | undefined {
    const dependency = this.dependency(name, folder);
    const linked = /^(?:file|link|portal):(.*)/.exec(dependency?.range ?? "")?.[1];
    if (dependency && linked !== undefined) return this.at(resolve(dependency.folder, linked));
    const root = this.workspaceRootOf(folder);
    if (root === undefined) return undefined;
    let members = this.members.get(root);
    if (!members) this.members.set(root, (members = this.below(root, WORKSPACE_DEPTH)));
    return members.find((member) => member.manifest.name === name);
  }

  private dependency(name: string, folder: string): { range: string; folder: string } | undefined {
    for (const { manifest, folder: at } of this.around(folder)) {
      const range = rangesIn(manifest).get(name);
      if (range !== undefined) return { range, folder: at };
    }
    return undefined;
  }

  private below(folder: string, depth: number): Package[] {
    return [...this.disk.list(folder)].flatMap(([name, kind]) => {
      if (kind !== "folder" || /^(?:\.|(?:node_modules|dist|src)$)/.test(name)) return [];
      const child = join(folder, name);
      const found = this.disk.list(child).has("package.json") ? this.at(child) : undefined;
      if (found && found.manifest.workspaces === undefined) return [found];
      return depth > 1 ? this.below(child, depth - 1) : [];
    });
  }
}

const rangesIn = memoised((manifest: JsonObject): ReadonlyMap<string, string> => {
  const entries = DEPENDENCY_FIELDS.toReversed().flatMap((field) => Object.entries(asObject(manifest[field])));
  return new Map(entries.flatMap(([name, range]) => (typeof range === "string" ? [[name, range] as const] : [])));
});

function majorOfRange(range: string): number | undefined {
  const majors = range
    .replace(/^npm:.+@/, "")
    .split("||")
    .map((part) => /^\s*[\^~=v]*\s*(\d+)(?:\.\S*)?\s*$/.exec(part)?.[1]);
  const [first] = majors;
  return first !== undefined && majors.every((major) => major === first) ? Number(first) : undefined;
}
