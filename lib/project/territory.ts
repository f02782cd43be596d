import type { Reader, Sources } from "../frameworks/reader.js";
import type { Application } from "../model/application.js";
import { contained } from "../source/contained.js";
import { Interpreter } from "../source/evaluate/interpreter.js";
import type { SourceFile } from "../source/files/source-file.js";
import type { Workspace } from "../source/files/workspace.js";
import type { FileSet } from "./file-set.js";
import type { Settings } from "./settings.js";

const LISTENS_FOR_REJECTIONS =
  /["'`](?:unhandledRejection|uncaughtException)["'`]|\bSentry\.init\(|\b(?:handleRejections|captureUnhandledRejections)\b|\brejectionHandlers\b/;

/** The applications in one set of files, each framework's read when first wanted. It lasts until a file changes. */
export class Territory implements Sources {
  readonly interpreter: Interpreter;
  private readonly found = new Map<Reader, Application[]>();
  /** For the latest file only, since a large project has thousands that are read alone. */
  private alone?: { file: SourceFile; byReader: Map<Reader, Application[]> };
  private readonly matches = new Map<string, SourceFile[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly files: FileSet,
    readonly overrides: Settings,
    /** Absolute. */
    private readonly entries: readonly string[] | undefined,
  ) {
    this.interpreter = new Interpreter(workspace);
  }

  filesWhere(test: (text: string) => boolean): SourceFile[] {
    return this.filesAt(this.files.where(test));
  }

  filesMatching(pattern: RegExp): readonly SourceFile[] {
    let files = this.matches.get(String(pattern));
    if (!files) this.matches.set(String(pattern), (files = this.filesAt(this.files.matching(pattern))));
    return files;
  }

  applications(reader: Reader): readonly Application[] {
    let applications = this.found.get(reader);
    if (!applications) {
      const entries = this.filesAt(this.entries ?? this.files.where(reader.mayStart));
      this.found.set(reader, (applications = this.finished(() => reader.read(entries, this))));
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
    for (const application of applications) {
      application.sources = this;
      application.endsOnRejection = this.filesMatching(LISTENS_FOR_REJECTIONS).length === 0;
    }
    return applications;
  }
}
