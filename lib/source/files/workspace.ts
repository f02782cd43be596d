import { Disk } from "./disk.js";
import { Packages } from "./packages.js";
import { Resolver } from "./resolver.js";
import { SOURCE_EXTENSION, SourceFile } from "./source-file.js";
import { Tsconfigs } from "./tsconfig.js";

interface Layout {
  packages: Packages;
  tsconfigs: Tsconfigs;
  resolver: Resolver;
}

/** The files as they stand: those on disk, and in place of one of them the text that is being linted. */
export class Workspace {
  readonly disk = new Disk();
  private readonly files = new Map<string, SourceFile>();
  private layout = layoutOf(this.disk);
  private unsaved?: SourceFile;
  /** The version in which each text last changed. */
  private readonly changes = new Map<string, number>();
  /** Goes up with every change. */
  version = 0;
  /** Goes up when files come or go, or a manifest or tsconfig changes. */
  layoutVersion = 0;
  /** The characters in the files that have been handed out, most of which have been parsed. */
  weight = 0;

  get packages(): Packages {
    return this.layout.packages;
  }

  get tsconfigs(): Tsconfigs {
    return this.layout.tsconfigs;
  }

  get resolver(): Resolver {
    return this.layout.resolver;
  }

  textOf(path: string): string | undefined {
    return this.unsaved?.path === path ? this.unsaved.text : this.disk.read(path);
  }

  file(path: string): SourceFile | undefined {
    if (this.unsaved?.path === path) return this.unsaved;
    let file = this.files.get(path);
    if (!file) {
      const text = this.disk.read(path);
      if (text !== undefined) this.files.set(path, (file = new SourceFile(path, text)));
      this.weight += text?.length ?? 0;
    }
    return file;
  }

  /** The files whose text may not be what it was in an earlier version. */
  changedSince(version: number): string[] {
    return [...this.changes].flatMap(([path, changed]) => (changed > version ? path : []));
  }

  /** Lets `text` stand for the file until the next call. */
  open(path: string, text: string): void {
    const before = this.unsaved;
    if (this.disk.read(path) === text) this.unsaved = undefined;
    else if (before?.path !== path || before.text !== text) this.unsaved = new SourceFile(path, text);
    if (this.unsaved !== before) this.note([before, this.unsaved].flatMap((file) => file?.path ?? []));
  }

  /** Takes in what has changed on disk. */
  refresh(): void {
    const { files, folders } = this.disk.refresh();
    for (const path of files) {
      this.weight -= this.files.get(path)?.text.length ?? 0;
      this.files.delete(path);
    }
    if (folders.length > 0 || files.some((path) => !SOURCE_EXTENSION.test(path))) {
      this.layout = layoutOf(this.disk);
      this.layoutVersion++;
    }
    if (files.length + folders.length > 0) this.note(files);
  }

  /** Lets go of all trees. Whatever was made from them must go too. */
  release(): void {
    this.files.clear();
    this.weight = 0;
  }

  private note(changed: readonly string[]): void {
    this.version++;
    for (const path of changed) this.changes.set(path, this.version);
  }
}

function layoutOf(disk: Disk): Layout {
  const packages = new Packages(disk);
  const tsconfigs = new Tsconfigs(disk, packages);
  return { packages, tsconfigs, resolver: new Resolver(disk, packages, tsconfigs) };
}
