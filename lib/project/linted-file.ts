import { dirname, resolve } from "node:path";
import type { Application } from "../model/application.js";
import { Disk } from "../source/files/disk.js";
import { Packages } from "../source/files/packages.js";
import type { SourceText } from "../source/files/source-file.js";
import { Checkout, readersFor } from "./checkout.js";
import { rootOf } from "./roots.js";
import { checkSettings } from "./settings.js";

export interface LintedFile {
  readonly file: SourceText;
  readonly applications: readonly Application[];
}

const KEPT_CHECKOUTS = 4;
/** By their top folders, each with the folders that are known to lie in it. */
const checkouts = new Map<string, { checkout: Checkout; folders: Set<string> }>();

/**
 * Finds the applications for a file as ESLint has it, or none if the file has nothing to do with HTTP.
 * Throws a `SettingError` for a wrong setting.
 */
export function openLintedFile(filename: string, text: string, cwd: string, given: unknown): LintedFile | undefined {
  const settings = checkSettings(given);
  const readers = readersFor(settings).filter((reader) => reader.concerns(text));
  if (readers.length === 0) return undefined;
  const path = resolve(cwd, filename);
  const checkout = checkoutOf(path);
  const file = checkout.open(path, text);
  return { file, applications: checkout.applicationsOf(file, readers, settings, cwd) };
}

function checkoutOf(path: string): Checkout {
  const folder = dirname(path);
  const known = [...checkouts].find(([, { folders }]) => folders.has(folder));
  const top = known?.[0] ?? topOf(path);
  const kept = checkouts.get(top) ?? { checkout: new Checkout(), folders: new Set() };
  kept.folders.add(folder);
  // A map keeps its order of insertion, so the least recently used comes first.
  checkouts.delete(top);
  checkouts.set(top, kept);
  for (const stale of [...checkouts.keys()].slice(0, -KEPT_CHECKOUTS)) checkouts.delete(stale);
  return kept.checkout;
}

/** It only decides which files share what has been read, so an answer that is out of date does no harm. */
function topOf(path: string): string {
  const disk = new Disk();
  const packages = new Packages(disk);
  const folder = dirname(disk.realPath(path));
  return packages.workspaceRootOf(folder) ?? rootOf(folder, packages, disk);
}
