import type { Reader, Sources } from "../frameworks/reader.js";
import type { Application } from "../model/application.js";
import { contained } from "../source/contained.js";
import { Interpreter } from "../source/evaluate/interpreter.js";
import type { SourceFile } from "../source/files/source-file.js";
import type { Workspace } from "../source/files/workspace.js";
import type { FileSet, TextTest } from "./file-set.js";
import type { Settings } from "./settings.js";

/** What old versions of a file did stays on record in an interpreter, so one serves only for this many edits. */
const RENEWALS = 32;

/** What a territory hands down to the one that follows it after an edit. */
interface Heritage {
  readonly interpreter: Interpreter;
  /** The searches that led to its applications, and the files that they found. */
  readonly searches: Set<TextTest>;
  readonly hits: Set<string>;
  readonly renewals: number;
}

/** The applications in one set of files, each framework's read when first wanted. It lasts until a file changes. */
export class Territory implements Sources {
  readonly interpreter: Interpreter;
  private readonly found = new Map<Reader, Application[]>();
  /** For the latest file only, since a large project has thousands that are read alone. */
  private alone?: { file: SourceFile; byReader: Map<Reader, Application[]> };
  private readonly matches = new Map<string, SourceFile[]>();
  private isSearchKept = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly files: FileSet,
    readonly overrides: Settings,
    /** Absolute. */
    private readonly entries: readonly string[] | undefined,
    private readonly heritage: Heritage = {
      interpreter: new Interpreter(workspace),
      searches: new Set(),
      hits: new Set(entries),
      renewals: 0,
    },
  ) {
    this.interpreter = heritage.interpreter;
  }

  filesWhere(test: TextTest): SourceFile[] {
    const paths = this.files.where(test);
    if (this.isSearchKept) {
      this.heritage.searches.add(test);
      for (const path of paths) this.heritage.hits.add(path);
    }
    return this.filesAt(paths);
  }

  filesMatching(pattern: RegExp): readonly SourceFile[] {
    if (this.isSearchKept) return this.filesWhere(this.files.testFor(pattern));
    let files = this.matches.get(String(pattern));
    if (!files) this.matches.set(String(pattern), (files = this.filesWhere(this.files.testFor(pattern))));
    return files;
  }

  /** The territory as it is after edits to some files, if they have left start-up as it was. */
  after(changed: readonly string[]): Territory | undefined {
    const { workspace, heritage } = this;
    const kept = [...this.found].filter(([, applications]) => applications.length > 0);
    if (heritage.renewals >= RENEWALS || kept.length === 0 || kept.some(([reader]) => !reader.renew)) return undefined;
    const isFound = (path: string): boolean =>
      [...heritage.searches].some((test) => test(workspace.textOf(path) ?? ""));
    if (changed.some((path) => heritage.hits.has(path) || isFound(path))) return undefined;
    if (!this.interpreter.modules.drop(changed)) return undefined;
    const next = new Territory(workspace, this.files, this.overrides, this.entries, {
      ...heritage,
      renewals: heritage.renewals + 1,
    });
    for (const [reader, applications] of kept)
      next.found.set(
        reader,
        next.finished(() => reader.renew?.(applications, next) ?? []),
      );
    return next;
  }

  applications(reader: Reader): readonly Application[] {
    let applications = this.found.get(reader);
    if (!applications) {
      this.isSearchKept = reader.renew !== undefined;
      const entries = this.entries ? this.filesAt(this.entries) : this.filesWhere(reader.mayStart);
      this.found.set(reader, (applications = this.finished(() => reader.read(entries, this))));
      this.isSearchKept = false;
      if (reader.renew) this.interpreter.modules.pin();
    }
    return applications;
  }

  /** What a file declares outside of the applications. */
  applicationsAlone(reader: Reader, file: SourceFile): readonly Application[] {
    if (this.alone?.file !== file) this.alone = { file, byReader: new Map() };
    const { byReader } = this.alone;
    let applications = byReader.get(reader);
    if (!applications) {
      const found = this.applications(reader);
      byReader.set(reader, (applications = this.finished(() => reader.readAlone(file, found, this))));
    }
    return applications;
  }

  private filesAt(paths: readonly string[]): SourceFile[] {
    return paths.flatMap((path) => this.workspace.file(path) ?? []);
  }

  private finished(read: () => Application[]): Application[] {
    const applications = contained(read, []);
    for (const application of applications) application.sources = this;
    return applications;
  }
}
