import { dirname } from "node:path";
import type { SourceFile } from "../files/source-file.js";
import { memberOfTerm } from "../values/terms.js";
import {
  defer,
  type Deferred,
  force,
  type Lazy,
  type Namespace,
  type ObjectValue,
  primitive,
  type Term,
  UNDEFINED,
  type Unknown,
  unknown,
} from "../values/value.js";
import type { Interpreter } from "./interpreter.js";
import { jsonModule } from "./json-modules.js";
import { memberOf } from "./members.js";
import { type Import, type ModuleTable, tableOf } from "./module-table.js";
import { Environment, type OuterScope } from "./scope.js";
import { runBody } from "./statements.js";

/** Where a name that crosses files is declared: as a name of some module, or as a value with no declaration. */
export type Definition = { module: Module; name: string; value?: undefined } | { value: Lazy };

/** One file's top-level code, which runs when one of its values is first wanted. */
export class Module implements OuterScope {
  /** The modules that have looked into it. */
  readonly importers = new Set<Module>();
  private environment?: Environment;
  private commonJs?: ObjectValue;
  private namespace?: Namespace;
  /** The variables that no statement declares, each made when it is first used. */
  private readonly given = new Map<string, Lazy>();

  constructor(
    private readonly interpreter: Interpreter,
    readonly file: SourceFile,
  ) {}

  get table(): ModuleTable {
    return tableOf(this.file.program);
  }

  /** Its top-level variables. Asking for them runs the module. */
  get scope(): Environment {
    if (this.environment) return this.environment;
    const { interpreter, file } = this;
    const scope = (this.environment = new Environment(this, { interpreter, file, self: UNDEFINED, home: undefined }));
    interpreter.afresh(() => runBody(file.program?.body ?? [], scope));
    return scope;
  }

  /** What `require` gives for this module. */
  get whole(): Lazy {
    if (this.file.problem) return this.unreadable();
    if (!this.isEcmaScript) {
      void this.scope;
      return memberOf(this.moduleObject(), "exports");
    }
    return (this.namespace ??= {
      kind: "namespace",
      member: (name) => valueOf(this.exported(name, new Set())),
      names: () => this.exportedNames(new Set()),
    });
  }

  /** An import, or one of the variables that Node gives to every module. */
  lookup(name: string): Lazy | undefined {
    let value = this.given.get(name);
    if (!value) {
      const imported = this.table.imports.get(name);
      value = imported ? this.deferredImport(imported) : this.variableOfNode(name);
      if (value) this.given.set(name, value);
    }
    return value;
  }

  assign(name: string, value: Lazy): void {
    if (this.lookup(name)) this.given.set(name, value);
  }

  /** The module that an import in this one names. */
  target(specifier: string): Module | Term | Unknown {
    const { workspace } = this.interpreter;
    const resolution = workspace.resolver.resolve(specifier, this.file.path);
    if (resolution.kind === "package") return this.interpreter.external("module", specifier);
    const file = resolution.kind === "file" ? workspace.file(resolution.path) : undefined;
    if (!file) return unknown(`the import \`${specifier}\` does not resolve`);
    const target = this.interpreter.moduleOf(file);
    target.importers.add(this);
    return target;
  }

  /** What `require(specifier)` gives in this module. */
  require(specifier: string): Lazy {
    const json = jsonModule(specifier, this.file.path, this.interpreter.workspace.disk);
    if (json) return json;
    const target = this.target(specifier);
    return target instanceof Module ? defer(() => target.whole) : target;
  }

  /** Follows a top-level name through imports and barrels, and runs none of them. */
  definitionOf(name: string, seen = new Set<string>()): Definition {
    const imported = this.table.imports.get(name);
    return imported ? this.follow(imported, seen) : { module: this, name };
  }

  /** Where one of this module's exports is declared. */
  exported(name: string, seen = new Set<string>()): Definition {
    if (this.file.problem) return { value: this.unreadable() };
    if (!this.isEcmaScript) return { value: defer(() => commonJsExport(this.whole, name)) };
    return this.findExport(name, seen) ?? { value: unknown(`\`${name}\` is not exported where it is imported from`) };
  }

  private get isEcmaScript(): boolean {
    return this.table.exports.size + this.table.starExports.length > 0;
  }

  /** In the order in which they are written, which is the one that a compiled module has. */
  private exportedNames(seen: Set<Module>): string[] | undefined {
    if (seen.has(this)) return [];
    if (this.file.problem || !this.isEcmaScript) return undefined;
    seen.add(this);
    const { exports, starExports, types } = this.table;
    const names = [...exports.keys()].filter((name) => !types.has(name));
    for (const specifier of starExports) {
      const target = this.target(specifier);
      const passedOn = target instanceof Module ? target.exportedNames(seen) : undefined;
      if (!passedOn) return undefined;
      names.push(...passedOn.filter((name) => name !== "default"));
    }
    return [...new Set(names)];
  }

  private findExport(name: string, seen: Set<string>): Definition | undefined {
    const key = `${this.file.path}\0${name}`;
    if (seen.has(key)) return undefined;
    seen.add(key);
    const own = this.table.exports.get(name);
    if (own !== undefined) return typeof own === "string" ? this.definitionOf(own, seen) : this.follow(own, seen);
    const targets = this.table.starExports.map((specifier) => this.target(specifier));
    for (const target of targets) {
      // Most files behind a barrel need not be parsed to rule them out.
      if (!(target instanceof Module) || !target.mayExport(name)) continue;
      const found = target.findExport(name, seen);
      if (found) return found;
    }
    const [outside, another] = targets.filter((target) => !(target instanceof Module));
    return outside && !another && !(outside instanceof Module) ? { value: memberOf(outside, name) } : undefined;
  }

  private mayExport(name: string): boolean {
    return this.file.text.includes(name) || /export\s*(?:type\s*)?\*/.test(this.file.text);
  }

  private follow({ specifier, name }: Import, seen: Set<string>): Definition {
    const whole = name === "*" || name === "=";
    const json = jsonModule(specifier, this.file.path, this.interpreter.workspace.disk);
    if (json) return { value: whole || name === "default" ? json : defer(() => memberOf(json, name)) };
    const target = this.target(specifier);
    if (target instanceof Module) return whole ? { value: defer(() => target.whole) } : target.exported(name, seen);
    return { value: whole || target.kind === "unknown" ? target : memberOfTerm(target, name) };
  }

  private deferredImport(imported: Import): Deferred {
    return {
      kind: "deferred",
      state: () => valueOf(this.follow(imported, new Set())),
      plainClass: () => {
        const resolution = this.interpreter.workspace.resolver.resolve(imported.specifier, this.file.path);
        return resolution.kind === "file"
          ? this.interpreter.modules.plainClass(resolution.path, imported.name)
          : undefined;
      },
    };
  }

  private variableOfNode(name: string): Lazy | undefined {
    if (name === "module") return this.moduleObject();
    if (name === "exports") return memberOf(this.moduleObject(), "exports");
    if (name === "__filename") return primitive(this.file.path);
    return name === "__dirname" ? primitive(dirname(this.file.path)) : undefined;
  }

  private moduleObject(): ObjectValue {
    if (!this.commonJs) {
      const exports = objectWith({});
      this.commonJs = objectWith({ exports });
      // The variable keeps the first object, whatever is put in its place.
      if (!this.table.imports.has("exports")) this.given.set("exports", exports);
    }
    return this.commonJs;
  }

  private unreadable(): Unknown {
    return unknown(`its file cannot be read: ${this.file.problem}`, this.file.span({ start: 0, end: 0 }));
  }
}

export function valueOf(definition: Definition): Lazy {
  if (definition.value) return definition.value;
  const { module, name } = definition;
  return module.scope.lookup(name, 0, false) ?? unknown(`\`${name}\` has no value at this point`);
}

function commonJsExport(exports: Lazy, name: string): Lazy {
  const whole = force(exports);
  const hasDefault = whole.kind === "object" && whole.properties.has("default");
  if (name === "default" && !hasDefault) return whole;
  const member = force(memberOf(whole, name));
  return member === UNDEFINED ? unknown(`\`${name}\` is not exported where it is imported from`) : member;
}

function objectWith(properties: Record<string, Lazy>): ObjectValue {
  return { kind: "object", properties: new Map(Object.entries(properties)), open: false };
}
