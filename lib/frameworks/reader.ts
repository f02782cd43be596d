import type { Application } from "../model/application.js";
import type { Interpreter } from "../source/evaluate/interpreter.js";
import type { SourceFile } from "../source/files/source-file.js";
import type { Description } from "./described/description.js";

/** What the user says of the framework, in place of what would be found out. */
interface Overrides {
  readonly framework?: string;
  readonly describe?: readonly Description[];
  readonly version?: number;
  readonly adapter?: string;
}

/** One package's source, or one monorepo's, as the readers see it. */
export interface Sources {
  readonly interpreter: Interpreter;
  readonly overrides: Overrides;
  /**
   * The files whose text passes a test, in a fixed order, without tests and build output. Given the same function
   * again, it only tests the files that have changed.
   */
  filesWhere(test: (text: string) => boolean): SourceFile[];
  /** The same for a pattern. */
  filesMatching(pattern: RegExp): readonly SourceFile[];
}

/** Turns the source of one framework's applications into the model. */
export interface Reader {
  /** As in `settings.routewise.framework`. */
  readonly name: string;
  /** The packages by which a project shows that it uses the framework. */
  readonly packages: readonly string[];
  /** A quick look at a file's text. False only if no rule could report on it for this framework. */
  concerns(text: string): boolean;
  /** The same for whether a file may create an application. */
  readonly mayStart: (text: string) => boolean;
  /** The same for whether it may declare routes. */
  readonly mayDeclareRoutes: (text: string) => boolean;
  /** It reads an entry that the search leaves out, such as test set-up, in `readAlone`. */
  readonly startsAlone?: boolean;
  /** The applications that these files create. */
  read(entries: readonly SourceFile[], sources: Sources): Application[];
  /**
   * Makes anew what `read` found, from what that has left with the interpreter. It is asked in place of `read` when
   * none of the files that `read` looked into or searched for has changed.
   */
  renew?(found: readonly Application[], sources: Sources): Application[];
  /** What a file declares that none of the applications that were `found` has. */
  readAlone(file: SourceFile, found: readonly Application[], sources: Sources): Application[];
}
