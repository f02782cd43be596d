import { basename, dirname } from "node:path";
import { runFunction } from "../../../source/evaluate/calls.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import { parametersOf } from "../../../source/syntax.js";
import { runUnreached, standInsFor } from "../../../source/unreached.js";
import { term } from "../../../source/values/terms.js";
import { force, type FunctionValue, type Item, type Lazy } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { bodyTextOf, mentions } from "../arguments.js";
import { type Forest, valuesIn } from "./forest.js";
import type { TextSigns } from "./signs.js";

const FRAMEWORKS = ["express", "fastify", "koa", "hono", "restify", "polka", "@hapi/hapi"];
const IMPORTER_LEVELS = 2;

/** Runs the start-up code of a project, so that a forest grows of it. */
export class Discovery {
  private readonly mattering = new Map<SourceFile, boolean>();

  constructor(
    private readonly forest: Forest,
    private readonly signs: TextSigns,
    private readonly sources: Sources,
  ) {
    forest.interpreter.focus = (fn, args) =>
      this.matters(fn.scope.file) || args.some((item) => this.bearsOnRoutes(item));
  }

  /** Runs the files that make applications, and whatever it takes to get the functions that do so called. */
  runEntries(entries: readonly SourceFile[]): void {
    const { forest } = this;
    const isIdle = (file: SourceFile): boolean => !forest.routers.some(({ creation }) => creation?.span.file === file);
    const byDepth = entries.toSorted((a, b) => a.path.length - b.path.length);
    for (const file of byDepth) this.run(file);
    let wanted = byDepth.filter(isIdle);
    for (let level = 0; level < IMPORTER_LEVELS && wanted.length > 0 && byDepth.some(isIdle); level++) {
      wanted = this.importersOf(wanted);
      for (const file of wanted) if (byDepth.some(isIdle)) this.run(file);
    }
    for (const file of byDepth.filter(isIdle)) this.runFunctionsOf(file);
  }

  /** Runs the files, and then the functions, that declare routes and that no application has led to. */
  runRest(files: readonly SourceFile[]): void {
    for (const file of files) this.run(file, file);
    for (const file of files) this.runFunctionsOf(file);
  }

  private matters(file: SourceFile): boolean {
    let matters = this.mattering.get(file);
    if (matters === undefined) this.mattering.set(file, (matters = this.signs.mayDeclareRoutes(file.text)));
    return matters;
  }

  /** Whether an argument is a router, or may be a table of routes. */
  private bearsOnRoutes(item: Item): boolean {
    return item.value.kind === "array" || valuesIn(item).some((value) => this.forest.handleOf(value) !== undefined);
  }

  private run(file: SourceFile, batch?: object): void {
    this.mattering.set(file, true);
    this.forest.grow(() => void this.forest.interpreter.moduleOf(file).scope, batch);
  }

  private runFunctionsOf(file: SourceFile): void {
    const { forest, signs } = this;
    const { creator } = forest.style.signs;
    const isOwn = signs.imports(file.text);
    const wanted = (text: string): boolean =>
      isOwn ? signs.hasRouterCall(text) || creator.test(text) : signs.addsToRouter(text);
    const { interpreter } = forest;
    runUnreached(interpreter.moduleOf(file), wanted, (fn, self) => {
      if (this.isHandler(fn) && !/(?:Router|Hono)\b/.test(bodyTextOf(fn))) return;
      // Nothing shows that it is ever called, or when.
      const call = (): Lazy => interpreter.onCondition(() => runFunction(fn, self, this.standInsFor(fn)));
      forest.grow(() => void interpreter.afresh(call), fn);
    });
  }

  private isHandler({ node, scope }: FunctionValue): boolean {
    return this.forest.style.signs.handler.test(scope.file.text.slice(node.start, (node.body?.start ?? node.end) + 1));
  }

  /** By its type, or for want of one by its name and what is done with it. */
  private standInsFor(fn: FunctionValue): Lazy[] {
    const { style, interpreter } = this.forest;
    const names = parametersOf(fn.node).map(({ name }) => name ?? "");
    return standInsFor(fn).map((standIn, index) => {
      const name = names[index] ?? "";
      const type = force(standIn).kind === "unknown" ? style.typeOfParameter(name) : undefined;
      if (!type || !mentions(bodyTextOf(fn), name, "\\s*\\.") || !this.isMeantFor(fn, name)) return standIn;
      return term("typed", "", term("member", type.name, interpreter.external("module", type.specifier)));
    });
  }

  /** Whether an untyped function is for this framework, and not for another that looks alike. */
  private isMeantFor(fn: FunctionValue, parameter: string): boolean {
    const { style, interpreter } = this.forest;
    const { file } = fn.scope;
    if (parameter === style.name) return true;
    const isDeclared = (name: string): boolean =>
      interpreter.workspace.packages.rangeOf(name, dirname(file.path)) !== undefined;
    const named = FRAMEWORKS.filter((name) => new RegExp(`["']${name}["']`).test(file.text));
    const candidates = named.length > 0 ? named : FRAMEWORKS.filter(isDeclared);
    const hasHandlers = style.signs.handler.test(bodyTextOf(fn));
    if (candidates.length === 0) return hasHandlers && /^(?:app|router)$/.test(parameter);
    return candidates.includes(style.name) && (hasHandlers || (candidates.length === 1 && parameter !== "api"));
  }

  private importersOf(files: readonly SourceFile[]): SourceFile[] {
    const { resolver } = this.forest.interpreter.workspace;
    const stems = files.map(({ path }) => basename(path).replace(/\.\w+$/, ""));
    const folders = files.map(({ path }) => basename(dirname(path)));
    const mayImport = new RegExp(
      `(?:from|require\\(|import\\()\\s*["']((?:[^"'\\n]*/)?(?:${[...stems, ...folders].map(escaped).join("|")}|\\.)(?:\\.\\w+|/)?)["']`,
      "g",
    );
    return this.sources.filesMatching(mayImport).filter((file) =>
      [...file.text.matchAll(mayImport)].some(([, specifier = ""]) => {
        const target = resolver.resolve(specifier, file.path);
        return target.kind === "file" && files.some(({ path }) => path === target.path);
      }),
    );
  }
}

function escaped(text: string): string {
  return text.replace(/[^\w]/g, "\\$&");
}
