import { dirname, resolve } from "node:path";
import { inHouseReader } from "../frameworks/described/index.js";
import { READERS } from "../frameworks/index.js";
import type { Reader } from "../frameworks/reader.js";
import type { Application } from "../model/application.js";
import type { SourceFile } from "../source/files/source-file.js";
import { Workspace } from "../source/files/workspace.js";
import { FileSet } from "./file-set.js";
import { keepHeapTight, KEPT_CHARACTERS } from "./heap.js";
import { rootOf, sourceFilesUnder } from "./roots.js";
import { SettingError, type Settings } from "./settings.js";
import { Territory } from "./territory.js";

/** Up to this many files and folders, looking for changes costs too little to be worth skipping. */
const ALWAYS_REFRESHED = 100;
/** More files than this, with none linted twice, are taken for one run over many. */
const FEW_FILES = 4;
/** In one run over many files, this much time passes between two looks for each unit that a look takes. */
const REFRESH_INTERVAL = 100;
/** In a run over this many files, with this many characters parsed, what is kept starts to weigh on the heap. */
const LONG_RUN = { files: 20, characters: 500_000 };
/** An application whose trees alone are more than may be kept is still read only once for this many files. */
const FILES_BETWEEN_RELEASES = 500;

export function readersFor(settings: Settings): readonly Reader[] {
  const readers = [...READERS, ...(settings.describe ?? []).map(inHouseReader)];
  return readers.filter(({ name }) => settings.framework === undefined || name === settings.framework);
}

/** One package or monorepo, kept current for as long as files in it are linted. */
export class Checkout {
  readonly workspace = new Workspace();
  private readonly territories = new Map<string, Territory>();
  private readonly fileSets = new Map<string, FileSet>();
  /** The versions of the workspace for which the territories and the sets of files hold. */
  private current = { version: 0, layoutVersion: 0 };
  /** The files that have been linted since one was last linted again. */
  private readonly run = new Set<string>();
  private nextRefresh = 0;
  private openedSinceRelease = 0;

  /** Takes the text that is being linted in place of the file. `isCurrent` says that no other file has changed. */
  open(path: string, text: string, isCurrent: boolean): SourceFile {
    const { workspace } = this;
    // A file that is linted again is in an editor, where others may have changed in the meantime.
    if (this.run.has(path)) this.run.clear();
    this.run.add(path);
    const isCheap = workspace.disk.size <= ALWAYS_REFRESHED;
    const isDue = isCheap || this.run.size <= FEW_FILES || performance.now() >= this.nextRefresh;
    if (isDue && !isCurrent) this.refresh();
    if (this.run.size > LONG_RUN.files && workspace.weight > LONG_RUN.characters) keepHeapTight();
    if (++this.openedSinceRelease > FILES_BETWEEN_RELEASES && workspace.weight > KEPT_CHARACTERS) this.release();
    const real = workspace.disk.realPath(path);
    workspace.open(real, text);
    this.dropOutdated();
    return workspace.file(real) as SourceFile;
  }

  /** The applications that a file may have a part in, and what it declares outside of them. */
  applicationsOf(file: SourceFile, readers: readonly Reader[], settings: Settings, cwd: string): Application[] {
    const used = this.readersUsedAt(file, readersFor(settings));
    return readers
      .filter((reader) => used.includes(reader))
      .flatMap((reader) => {
        const territory = this.territoryOf(file, reader, used, settings, cwd);
        return [...territory.applications(reader), ...territory.applicationsAlone(reader, file)];
      });
  }

  /** A project that depends on some framework is not searched for the others, unless the file itself names one. */
  private readersUsedAt(file: SourceFile, readers: readonly Reader[]): readonly Reader[] {
    const declared = readers.filter((reader) => this.declares(reader, dirname(file.path)));
    const isPossible = ({ packages }: Reader): boolean =>
      packages.length === 0 || packages.some((name) => file.text.includes(name));
    return declared.length === 0
      ? readers
      : readers.filter((reader) => declared.includes(reader) || isPossible(reader));
  }

  private declares(reader: Reader, folder: string): boolean {
    return reader.packages.some((name) => this.workspace.packages.rangeOf(name, folder) !== undefined);
  }

  /** The files under a folder, with those of the packages inside it if `nested`. */
  territoryAt(root: string, nested: boolean, settings: Settings, cwd: string): Territory {
    const key = JSON.stringify([root, nested, settings, settings.entries && cwd]);
    let territory = this.territories.get(key);
    if (!territory)
      this.territories.set(key, (territory = this.territory(this.filesUnder(root, nested), settings, cwd)));
    return territory;
  }

  private filesUnder(root: string, nested: boolean): FileSet {
    const { workspace } = this;
    const key = `${nested} ${root}`;
    let files = this.fileSets.get(key);
    if (!files) {
      files = new FileSet(workspace, sourceFilesUnder(root, nested, workspace.packages, workspace.disk));
      this.fileSets.set(key, files);
    }
    return files;
  }

  private territoryOf(
    file: SourceFile,
    reader: Reader,
    used: readonly Reader[],
    settings: Settings,
    cwd: string,
  ): Territory {
    const { packages, disk } = this.workspace;
    const folder = dirname(file.path);
    const isOnDisk = disk.read(file.path) !== undefined;
    // A territory for one file is not kept, since each may hold a whole application.
    const territoryWith = (others: readonly string[]): Territory =>
      this.territory(new FileSet(this.workspace, [...others, file.path]), settings, cwd);
    if (!isOnDisk && !this.declares(reader, folder)) return territoryWith([]);
    const root = rootOf(folder, packages, disk);
    const files = this.filesUnder(root, false);
    // Test set-up, or a file that is not saved yet, counts as an entry for itself alone.
    if (!reader.startsAlone && !files.has(file.path) && reader.mayStart(file.text)) return territoryWith(files.paths);
    const own = this.territoryAt(root, false, settings, cwd);
    const isLibrary = [reader, ...used].every((one) => own.applications(one).length === 0);
    const monorepo = isLibrary ? packages.workspaceRootOf(root) : undefined;
    return monorepo === undefined ? own : this.territoryAt(monorepo, true, settings, cwd);
  }

  private territory(files: FileSet, settings: Settings, cwd: string): Territory {
    const entries = settings.entries?.map((entry) => {
      const path = this.workspace.disk.realPath(resolve(cwd, entry));
      if (!this.workspace.file(path)) throw new SettingError(".entries", "a list of files that exist", entry);
      return path;
    });
    return new Territory(this.workspace, files, settings, entries);
  }

  private dropOutdated(): void {
    const { version, layoutVersion } = this.workspace;
    if (layoutVersion !== this.current.layoutVersion) {
      this.territories.clear();
      this.fileSets.clear();
    } else if (version !== this.current.version) {
      const changed = this.workspace.changedSince(this.current.version);
      for (const [key, territory] of this.territories) {
        const next = territory.after(changed);
        if (next) this.territories.set(key, next);
        else this.territories.delete(key);
      }
    }
    this.current = { version, layoutVersion };
  }

  private release(): void {
    this.territories.clear();
    this.workspace.release();
    this.openedSinceRelease = 0;
  }

  private refresh(): void {
    const started = performance.now();
    this.workspace.refresh();
    const ended = performance.now();
    this.nextRefresh = ended + (ended - started) * REFRESH_INTERVAL;
  }
}
