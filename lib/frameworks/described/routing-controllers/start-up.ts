import { dirname } from "node:path";
import { propertyOf } from "../../../source/evaluate/members.js";
import { Module } from "../../../source/evaluate/module.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import { memoised } from "../../../source/memoised.js";
import { type Element, flatten, itemsOf, stringOf } from "../../../source/values/questions.js";
import { argumentOf, makerOf } from "../../../source/values/terms.js";
import { type CallTerm, type ClassValue, UNDEFINED, type Value } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import type { Registration } from "../controllers.js";
import type { Family } from "../decorators/classes.js";
import { named } from "../decorators/uses.js";
import { globMatcher } from "../discovery/globs.js";
import { alternatives } from "../discovery/search.js";
import type { Catalogue } from "../discovery/servers.js";

export const STARTS = /\b(?:create|use)(?:Express|Koa)Server\b/;

/** How one server is set up. */
export interface StartUp {
  /** Absent where none is in sight. */
  readonly creation: CallTerm | undefined;
  readonly file: SourceFile;
  readonly isKoa: boolean;
  /** The Express or Koa application. */
  readonly host: Value | undefined;
  readonly options: Value;
}

export function startUpsIn({ interpreter }: Sources): StartUp[] {
  return interpreter.calls.flatMap((creation) => {
    const origin = makerOf(creation);
    if (origin?.package !== "routing-controllers" || !STARTS.test(origin.name)) return [];
    const isGivenHost = origin.name.startsWith("use");
    return {
      creation,
      file: creation.call.scope.file,
      isKoa: origin.name.includes("Koa"),
      host: isGivenHost ? argumentOf(creation, 0) : creation,
      options: argumentOf(creation, isGivenHost ? 1 : 0),
    };
  });
}

export function usualStartUp(file: SourceFile, { overrides, interpreter }: Sources): StartUp {
  const dependsOn = (name: string): boolean =>
    interpreter.workspace.packages.rangeOf(name, dirname(file.path)) !== undefined;
  const isKoa = overrides.adapter
    ? overrides.adapter === "koa"
    : /\bKoaMiddlewareInterface\b|@Ctx\(/.test(file.text) || (dependsOn("koa") && !dependsOn("express"));
  return { creation: undefined, file, isKoa, host: undefined, options: UNDEFINED };
}

/** The classes that an option lists, by name or by a glob. */
export interface Listing {
  readonly members: readonly { readonly family: Family; readonly element?: Element; readonly uncertain: boolean }[];
  /** Whether these are certainly all. */
  readonly isWhole: boolean;
}

/** Without a list the framework takes every class that has been loaded, which is each of the `candidates` at most. */
export function listingOf(
  option: string,
  startUp: StartUp,
  candidates: () => readonly Family[],
  catalogue: Catalogue,
): Listing {
  const elements = flatten(itemsOf(propertyOf(startUp.options, option)));
  const members = new Map<ClassValue["node"], Listing["members"][number]>();
  const add = (member: Listing["members"][number]): void => {
    const { node } = member.family.own.owner;
    if (members.get(node)?.uncertain !== false) members.set(node, member);
  };
  if (elements.length === 0) for (const family of candidates()) add({ family, uncertain: false });
  let isWhole = true;
  for (const element of elements) {
    const { value, uncertain } = element;
    const found =
      value.kind === "class"
        ? [catalogue.classes.familyOf(value)]
        : matching(stringOf(value), startUp, candidates(), catalogue);
    for (const family of found) add({ family, uncertain, ...(value.kind === "class" && { element }) });
    if (found.length > 0) continue;
    isWhole = false;
    for (const family of candidates()) add({ family, uncertain: true });
  }
  return { members: [...members.values()], isWhole };
}

/** A relative glob starts from the working directory, which is taken to be the package's folder. */
function matching(
  glob: string | undefined,
  { file }: StartUp,
  candidates: readonly Family[],
  { sources }: Catalogue,
): Family[] {
  if (!glob) return [];
  const root = sources.interpreter.workspace.packages.around(dirname(file.path))[0]?.folder;
  const matches = globMatcher([glob], root ?? dirname(file.path));
  return candidates.filter(({ own }) => matches(own.owner.scope.file.path));
}

/** The classes of a project that have a decorator, such as `@Middleware`. */
export function decoratedWith(name: string, catalogue: Catalogue): Family[] {
  return catalogue.sources
    .filesMatching(new RegExp(`@${name}\\(`))
    .flatMap((file) => catalogue.in(file))
    .filter(({ own }) => named(own.uses, name).length > 0);
}

/**
 * Controllers are registered in the order in which their classes are defined. That is known within a file, and
 * among the files that only the one which lists them imports.
 */
export function inOrderOfDefinition({ members }: Listing, sources: Sources): Registration[] {
  const controllers = members.filter(({ family }) => family.controllerUse);
  const names = new RegExp(`\\b(?:${alternatives(controllers.map(({ family }) => family.name))})\\b`, "g");
  const mentioners = new Map<string, Set<string>>();
  for (const { path, text } of sources.filesWhere((text) => text.search(names) >= 0)) {
    for (const name of text.match(names) ?? []) mentioners.set(name, (mentioners.get(name) ?? new Set()).add(path));
  }
  const placed = controllers.map(({ family, element, uncertain }) => {
    const { node, scope } = family.own.owner;
    const lister = element?.span && sources.interpreter.workspace.file(element.span.file.path);
    const isAlone = [...(mentioners.get(family.name) ?? [])].every(
      (path) => path === scope.file.path || path === lister?.path,
    );
    const rank = lister && isAlone ? importRankOf(scope.file, sources.interpreter.moduleOf(lister)) : undefined;
    return { family, uncertain, batch: rank === undefined ? scope.file : lister, rank: rank ?? -1, start: node.start };
  });
  const pathOf = ({ family }: Registration): string => family.own.owner.scope.file.path;
  return placed.sort((a, b) => a.rank - b.rank || pathOf(a).localeCompare(pathOf(b)) || a.start - b.start);
}

const filesInLoadOrder = memoised((importer: Module): (SourceFile | undefined)[] => {
  const targets = [...importer.table.imports.values()].map(({ specifier }) => importer.target(specifier));
  return [...targets.map((target) => (target instanceof Module ? target.file : undefined)), importer.file];
});

function importRankOf(file: SourceFile, importer: Module): number | undefined {
  const rank = filesInLoadOrder(importer).indexOf(file);
  return rank < 0 ? undefined : rank;
}
