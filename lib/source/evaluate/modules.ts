import type { SourceFile } from "../files/source-file.js";
import { type ClassReference, force, unknown, type Value } from "../values/value.js";
import type { Interpreter } from "./interpreter.js";
import { Module, valueOf } from "./module.js";

const OTHER_NAME = /\bstatic\s+(?:\w+\s+)?name\b/;

/** The modules of one interpreter, with what it takes to drop those that an edit has made stale. */
export class Modules {
  private readonly byPath = new Map<string, Module>();
  /** By file, the names that were taken for classes from its text alone. */
  private readonly plainClasses = new Map<string, Set<string>>();
  private pinned: ReadonlySet<Module> = new Set();

  constructor(private readonly interpreter: Interpreter) {}

  of(file: SourceFile): Module {
    let module = this.byPath.get(file.path);
    if (!module) this.byPath.set(file.path, (module = new Module(this.interpreter, file)));
    return module;
  }

  /** A reference to an export, if its file need not be parsed to see that it is a class of that name. */
  plainClass(path: string, name: string): ClassReference | undefined {
    if (!this.declaresClass(path, name)) return undefined;
    this.plainClasses.set(path, (this.plainClasses.get(path) ?? new Set<string>()).add(name));
    return { path, name };
  }

  /** What a reference means in its file as that is now. */
  resolve({ path, name }: ClassReference): Value {
    const file = this.interpreter.workspace.file(path);
    return file ? force(valueOf(this.of(file).exported(name))) : unknown();
  }

  /** Marks the modules that have been read so far as those on which something lasting is built. */
  pin(): void {
    this.pinned = new Set(this.byPath.values());
  }

  /**
   * Drops the modules of files that have changed, and all that hold values of theirs, so that they are read again.
   * It drops none and gives false if a pinned one is among them, or if that would not undo all that they did.
   */
  drop(changed: readonly string[]): boolean {
    const stale = new Set(changed.flatMap((path) => this.byPath.get(path) ?? []));
    for (const module of stale) for (const importer of module.importers) stale.add(importer);
    const keepsClasses = (path: string): boolean =>
      [...(this.plainClasses.get(path) ?? [])].every((name) => this.declaresClass(path, name));
    const isDroppable = (module: Module): boolean => !this.pinned.has(module) && onlyDeclares(module.file);
    if (!changed.every(keepsClasses) || ![...stale].every(isDroppable)) return false;
    for (const { file } of stale) this.byPath.delete(file.path);
    for (const { importers } of this.byPath.values()) for (const module of stale) importers.delete(module);
    return true;
  }

  private declaresClass(path: string, name: string): boolean {
    const text = this.interpreter.workspace.textOf(path) ?? "";
    return text.includes(`export class ${name} `) && !OTHER_NAME.test(text);
  }
}

/** Other statements are there for their effects, which may be on the values of other modules. */
function onlyDeclares({ program }: SourceFile): boolean {
  return program?.body.every(({ type }) => type.endsWith("Declaration") || type === "EmptyStatement") ?? true;
}
