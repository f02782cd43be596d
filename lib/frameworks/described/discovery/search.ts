import { classesIn } from "../../../source/declared-classes.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import type { ClassValue } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { type ClassReader, type Family, isRoute } from "../decorators/classes.js";
import type { Use } from "../decorators/uses.js";
import type { Description } from "../description.js";

/** Whether a decorator shows that a class is a controller, or the base of one. */
export function isTelling(use: Pick<Use, "meaning">): boolean {
  return isRoute(use) || ["controller", "filter", "skip-filter", "exception-handler"].includes(use.meaning);
}

/** Whether a class has this framework's decorators, and no other's. */
export function isClaimed({ uses }: Family): boolean {
  return uses.some(isTelling) && uses.every(({ meaning }) => meaning !== "foreign");
}

/** A pattern for the text of a file that uses or imports one of these decorators. */
export function mentionOf({ decorators }: Description, isWanted: (use: Pick<Use, "meaning">) => boolean): RegExp {
  const names = Object.entries(decorators).flatMap(([name, meaning]) => (isWanted({ meaning }) ? [name] : []));
  const any = `(?:${alternatives(names)})`;
  return new RegExp(`@(?:[\\w$]+\\.)?${any}\\b|as\\s(?<=\\b${any}\\s+as\\s)`);
}

export function alternatives(names: readonly string[]): string {
  return names.map((name) => name.replace(/\W/g, "\\$&")).join("|") || "(?!)";
}

export function familiesIn(file: SourceFile, classes: ClassReader, sources: Sources): Family[] {
  return classesIn(file, sources.interpreter).map((owner) => classes.familyOf(owner));
}

/** The classes in some files that are wanted, and their subclasses wherever those are. */
export function withHeirs(
  files: readonly SourceFile[],
  isWanted: (family: Family) => boolean,
  classes: ClassReader,
  sources: Sources,
): Family[] {
  const seen = new Set<SourceFile>();
  const found: Family[] = [];
  for (let next = files; next.length > 0;) {
    for (const file of next) seen.add(file);
    const added = next.flatMap((file) => familiesIn(file, classes, sources)).filter(isWanted);
    found.push(...added);
    const extension = new RegExp(`\\bextends\\s+(?:${alternatives(added.map(({ name }) => name))})\\b`);
    next = added.length > 0 ? sources.filesWhere((text) => extension.test(text)).filter((file) => !seen.has(file)) : [];
  }
  return found;
}

/** For each class that has any, those among some families that descend from it. */
export function heirsByClass(families: readonly Family[]): Map<ClassValue["node"], Family[]> {
  const heirs = new Map<ClassValue["node"], Family[]>();
  for (const family of families) {
    for (const { owner } of family.generations.slice(1))
      heirs.set(owner.node, [...(heirs.get(owner.node) ?? []), family]);
  }
  return heirs;
}
