import { dirname } from "node:path";
import type { Unresolved } from "../../../model/application.js";
import { type PathPiece, pieceOf } from "../../../model/route-path.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Packages } from "../../../source/files/packages.js";
import type { Span } from "../../../source/files/source-file.js";
import { type Element, flatten, itemsOf, whyUnknown } from "../../../source/values/questions.js";
import { argumentOf, isCall, makerOf } from "../../../source/values/terms.js";
import type { ClassReference, ClassValue, Item, ObjectValue, Value } from "../../../source/values/value.js";
import { packageOf } from "../../installed-middleware.js";
import { argumentOfDecorator, classDecoratorsOf, named, nestNameOf } from "../decorators.js";
import { withoutForwardRef } from "./injection.js";
import type { Listing } from "./listings.js";

export interface NestModule {
  readonly class: ClassValue;
  readonly controllers: Listing[];
  /** The modules that it imports on no condition of its own. */
  readonly imports: NestModule[];
  /** It is imported on some condition only. */
  uncertain: boolean;
}

export interface Provider {
  readonly object: ObjectValue;
  readonly uncertain: boolean;
  readonly span: Span;
}

/** The modules that a root module leads to, in the order in which Nest registers their controllers. */
export class ModuleGraph {
  readonly modules: NestModule[] = [];
  /** The providers that are written as `{ provide, use… }`. */
  readonly providers: Provider[] = [];
  /** The paths that `RouterModule` gives. */
  readonly mounts = new Map<ClassValue, PathPiece[]>();
  readonly unresolved: Unresolved[] = [];
  /** What could not be read, and may hide modules, their paths, or global providers. */
  readonly gaps = new Set<"modules" | "mounts" | "controllers" | "providers">();
  /** The installed packages whose modules are imported. */
  readonly installed = new Set<string>();
  private readonly byClass = new Map<ClassValue, NestModule>();
  private readonly declarations = new Set<ClassValue["node"]>();
  private readonly seen = new Set<Value>();

  constructor(private readonly packages: Packages) {}

  /** Whether it has a module that is made by this class's declaration. */
  has({ node }: ClassValue): boolean {
    return this.declarations.has(node);
  }

  add({ value: given, uncertain, span }: Element, fallback: Span, importer?: NestModule): void {
    const written = withoutForwardRef(given);
    const value = withConfigurableBase(written);
    const at = span ?? fallback;
    if (value.kind === "term") return this.addInstalled(value, at);
    const owner = value.kind === "object" ? propertyOf(value, "module") : value;
    if (owner.kind === "term" && value.kind === "object") return this.addInstalled(owner, at);
    if (owner.kind !== "class") return this.skip("modules", "A module", owner, at);
    let module = this.byClass.get(owner);
    if (module && !uncertain) this.confirm(module);
    if (!module) {
      this.byClass.set(owner, (module = { class: owner, controllers: [], imports: [], uncertain }));
      this.modules.push(module);
      this.declarations.add(owner.node);
    }
    importer?.imports.push(module);
    for (const part of [owner, value]) {
      const identity = part === owner ? owner : written;
      if (this.seen.has(identity)) continue;
      this.seen.add(identity);
      this.addMetadata(module, part === owner ? metadataOf(owner) : [value], uncertain, at, part !== owner);
    }
  }

  /** A module that was first reached on a condition turns out to be there in any case. */
  private confirm(module: NestModule): void {
    if (!module.uncertain) return;
    module.uncertain = false;
    for (const imported of module.imports) this.confirm(imported);
  }

  private addMetadata(
    module: NestModule,
    sources: readonly Value[],
    uncertain: boolean,
    at: Span,
    isDynamic: boolean,
  ): void {
    // Each key comes from the nearest class that sets it.
    const itemsAt = (key: string): ReturnType<typeof itemsOf> => {
      const source = sources.find(
        (candidate) => candidate.kind !== "object" || candidate.open || candidate.properties.has(key),
      );
      return source ? itemsOf(propertyOf(source, key)) : [];
    };
    for (const item of itemsAt("controllers")) this.addControllers(module, item, uncertain && isDynamic, at);
    // Most providers are plain classes, whose files need not be parsed.
    for (const provider of flatten(itemsAt("providers").filter((item) => !plainClassOf(item)))) {
      const span = provider.span ?? at;
      if (provider.value.kind === "object")
        this.providers.push({ object: provider.value, uncertain: uncertain || provider.uncertain, span });
      else if (provider.value.kind === "unknown") this.skip("providers", "A provider", provider.value, span);
    }
    for (const imported of flatten(itemsAt("imports"))) {
      this.add(
        { ...imported, uncertain: uncertain || imported.uncertain },
        at,
        imported.uncertain ? undefined : module,
      );
      module.controllers.push(...controllersGivenTo(imported.value, at));
    }
  }

  private addControllers({ controllers }: NestModule, item: Item, onCondition: boolean, at: Span): void {
    const reference = plainClassOf(item);
    if (reference) {
      controllers.push({ class: reference, uncertain: onCondition || Boolean(item.uncertain), span: item.span ?? at });
      return;
    }
    for (const { value, uncertain, span = at } of flatten([item])) {
      if (value.kind === "class") controllers.push({ class: value, uncertain: onCondition || uncertain, span });
      else this.skip("controllers", "A controller", value, span);
    }
  }

  private addInstalled(value: Value, at: Span): void {
    const name = packageOf(value) ?? "";
    const maker = makerOf(value);
    if (
      isCall(value) &&
      (nestNameOf(maker) === "RouterModule.register" ||
        (name === "nest-router" && maker?.name === "RouterModule.forRoutes"))
    ) {
      return this.addMounts(argumentOf(value, 0), [], at);
    }
    if (isCall(value) && maker?.name === "ConditionalModule.registerWhen") {
      return this.add({ value: argumentOf(value, 0), uncertain: true, span: at }, at);
    }
    // `super.register()` of a configurable module gives a dynamic module of the class that it is called on.
    const self = isCall(value) ? value.call.self : undefined;
    if (self?.kind === "class") return this.add({ value: self, uncertain: false, span: at }, at);
    if (name.startsWith("@nestjs/") || this.packages.rangeOf(name, dirname(at.file.path)) !== undefined)
      this.installed.add(name);
    else if (name === "")
      this.skip("modules", "A module", { kind: "unknown", reason: "it is only known at run time" }, at);
    else this.skip("modules", "A module", { kind: "unknown", reason: `the import \`${name}\` does not resolve` }, at);
  }

  private addMounts(routes: Value, above: readonly PathPiece[], at: Span): void {
    for (const { value: route, span } of flatten(itemsOf(routes))) {
      if (route.kind === "class") this.mounts.set(route, [...above]);
      else if (route.kind === "object") {
        const pieces = [...above, pieceOf("mount", propertyOf(route, "path"), route.keys?.get("path") ?? span)];
        this.addMounts(
          { kind: "array", items: [{ value: propertyOf(route, "module") }, ...itemsOf(propertyOf(route, "children"))] },
          pieces,
          at,
        );
      } else this.skip("mounts", "A `RouterModule` route", route, span ?? at);
    }
  }

  private skip(gap: "modules" | "mounts" | "controllers" | "providers", what: string, value: Value, span: Span): void {
    if (value.kind === "term" && gap === "controllers" && packageOf(value)?.startsWith("@nestjs/")) return;
    this.gaps.add(gap);
    this.unresolved.push({ span, reason: `${what} cannot be read, because ${whyUnknown(value)}.` });
  }
}

function plainClassOf({ value }: Item): ClassReference | undefined {
  return value.kind === "deferred" ? value.plainClass?.() : undefined;
}

/** In `{ ...super.register(options), imports }`, the spread gives the module's class and providers of its options. */
function withConfigurableBase(value: Value): Value {
  if (value.kind !== "object") return value;
  const [spread, another] = value.unread ?? [];
  const owner = spread && !another && isCall(spread) ? spread.call.self : undefined;
  if (!spread || owner?.kind !== "class" || packageOf(spread) !== "@nestjs/common") return value;
  return { ...value, open: false, properties: new Map([...value.properties, ["module", owner]]) };
}

/** The arguments of `@Module` on a class and its ancestors, nearest first. */
function metadataOf(owner: ClassValue): Value[] {
  const { classes, foreignBase } = lineageOf(owner);
  const applied = classes.map(classDecoratorsOf);
  const declared = applied
    .flatMap((decorators) => named(decorators, "Module").toReversed())
    .map((decorator) => argumentOfDecorator(decorator));
  const isHidden =
    foreignBase?.kind === "unknown" || (declared.length === 0 && applied.flat().some(({ kind }) => kind === "unknown"));
  return isHidden ? [...declared, { kind: "unknown", reason: "its decorator or base class cannot be read" }] : declared;
}

export function isModule(owner: ClassValue): boolean {
  return named(classDecoratorsOf(owner), "Module").length > 0;
}

/** An installed module may take a controller of the project's among its options, and register it as it sees fit. */
function controllersGivenTo(imported: Value, at: Span): Listing[] {
  const options = isCall(imported) ? argumentOf(imported, 0) : undefined;
  const given =
    options?.kind === "object" ? ["controller", "controllers"].flatMap((key) => options.properties.get(key) ?? []) : [];
  return flatten(given.map((value) => ({ value, uncertain: true }))).flatMap(({ value, span = at }) =>
    value.kind === "class" ? { class: value, uncertain: true, span } : [],
  );
}
