import { dirname, sep } from "node:path";
import type { Node } from "oxc-parser";
import type { Application, Lapse } from "../../../model/application.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { SourceFile, Span } from "../../../source/files/source-file.js";
import { walk, writtenKey } from "../../../source/syntax.js";
import { flatten, itemsOf, spanOf } from "../../../source/values/questions.js";
import type { ClassValue } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { readings } from "../application.js";
import { argumentOfDecorator, classDecoratorsOf, isOpaque, named } from "../decorators.js";
import { isModule } from "../start-up/modules.js";
import { controllerDecoratorOf } from "./controllers.js";
import { methodsOf } from "./methods.js";

/** Why none of a class's routes is registered, if that is certain. */
export function unregistered(
  owner: ClassValue,
  application: Application,
  servers: readonly Application[],
  sources: Sources,
): Lapse[] {
  const lapse = (cause: string, remedy: string): Lapse[] => [
    { kind: "route", span: spanOf(owner) as Span, subject: `\`${owner.name}\``, cause, remedy },
  ];
  const reading = readings.get(application);
  if (owner.name === undefined || owner.node.abstract || !reading) return [];
  if (isModule(owner)) {
    return listsControllers(owner) && isUnused(owner, servers, sources)
      ? lapse("no module imports it, so the routes of its controllers answer 404", "Add it to a module's `imports`.")
      : [];
  }
  if (!hasRoutes(owner)) return [];
  if (!controllerDecoratorOf(owner)) {
    return reading.controllers.has(owner) && isPlain(owner)
      ? lapse("it is listed in `controllers` without `@Controller`, which stops start-up", "Add `@Controller()`.")
      : [];
  }
  if (reading.graph.modules.some((module) => module.class === owner)) {
    return lapse("it is listed in `imports`, which stops start-up", "Move it to `controllers`.");
  }
  return isUnused(owner, servers, sources)
    ? lapse("no module lists it in `controllers`, so its routes answer 404", "Add it to one.")
    : [];
}

function hasRoutes(owner: ClassValue): boolean {
  return methodsOf(owner).some(([{ verb }]) => verb);
}

function listsControllers(module: ClassValue): boolean {
  const metadata = argumentOfDecorator(named(classDecoratorsOf(module), "Module").at(-1));
  const controllers = flatten(itemsOf(propertyOf(metadata, "controllers")));
  return controllers.some(({ value }) => value.kind === "class" && hasRoutes(value));
}

/** Nothing that cannot be read may make a controller of it. */
function isPlain(owner: ClassValue): boolean {
  const { classes, foreignBase } = lineageOf(owner);
  const applied = classes.flatMap(classDecoratorsOf);
  return (
    !foreignBase && applied.every((one) => !isOpaque(one) && one.kind === "installed" && one.origin.package !== "")
  );
}

/** Whether a class lies within fully read applications, none of which has it, and nothing else may put it to use. */
function isUnused(owner: ClassValue, servers: readonly Application[], sources: Sources): boolean {
  const { file } = owner.scope;
  const hasIt = (server: Application): boolean => {
    const { controllers, graph } = readings.get(server) ?? {};
    return (isModule(owner) ? graph : controllers)?.has(owner) ?? false;
  };
  if (servers.some(hasIt) || servers.some(({ complete }) => !complete)) return false;
  if (!servers.some((server) => liesWithin(file, server)) || isPublished(file, sources)) return false;
  // A decorator of the project's own may collect the classes that it marks.
  const isCollected = classDecoratorsOf(owner).some(isOpaque) || owner.node.decorators.length === 0;
  const mentions = sources.filesWhere((text) => text.includes(owner.name ?? ""));
  return !isCollected && mentions.includes(file) && !mentions.some((other) => mayUse(other, owner));
}

const TEST_SUPPORT = /(?<![a-z])(?:test(?:s|ing)?|e2e|fixtures?|mocks?|fakes?|stubs?)(?![a-z])/;

/** Beside or below the entry or the root module, and not among the helpers of tests. Libraries lie elsewhere. */
function liesWithin({ path }: SourceFile, server: Application): boolean {
  const root = readings.get(server)?.graph.modules[0]?.class.scope.file;
  const folders = [server.entry?.file, root].flatMap((anchor) => (anchor ? [dirname(anchor.path) + sep] : []));
  return folders.some((folder) => path.startsWith(folder) && !TEST_SUPPORT.test(path.slice(folder.length)));
}

function isPublished({ path }: SourceFile, { interpreter }: Sources): boolean {
  const manifest = interpreter.workspace.packages.around(dirname(path))[0]?.manifest ?? {};
  return ["exports", "types", "typings", "peerDependencies"].some((field) => manifest[field] !== undefined);
}

const INERT_LISTS = new Set(["providers", "exports"]);

/** Any mention counts, such as that of a subclass, but for a plain import and the lists that register no route. */
function mayUse({ program }: SourceFile, owner: ClassValue): boolean {
  const isInert = (node: Node): boolean =>
    node === owner.node ||
    (node.type === "ImportSpecifier" && node.local.name === owner.name) ||
    node.type === "ImportDefaultSpecifier" ||
    (node.type === "Property" && INERT_LISTS.has(writtenKey(node.key, node.computed) ?? ""));
  let isUsed = !program;
  if (program) {
    walk(program, (node) => {
      isUsed ||= node.type === "Identifier" && node.name === owner.name;
      return !isUsed && !isInert(node);
    });
  }
  return isUsed;
}
