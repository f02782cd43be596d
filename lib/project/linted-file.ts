import { dirname, join, resolve, sep } from "node:path";
import type { Application } from "../model/application.js";
import type { SourceFile } from "../source/files/source-file.js";
import { Workspace } from "../source/files/workspace.js";
import { Checkout, readersFor } from "./checkout.js";
import { rootOf } from "./roots.js";
import { checkSettings } from "./settings.js";

export interface LintedFile {
  readonly file: SourceFile;
  readonly applications: readonly Application[];
}

const KEPT_CHECKOUTS = 4;
/** By their top folders. */
const checkouts = new Map<string, Checkout>();
/** Those that have been brought up to date in the run that is under way, if one is. */
let current: Set<Checkout> | undefined;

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
  const file = checkout.open(path, text, current?.has(checkout) ?? false);
  current?.add(checkout);
  return { file, applications: checkout.applicationsOf(file, readers, settings, cwd) };
}

/** Does the work of one command, for which the files are looked at for changes once, and not before each lint. */
export async function inOneRun<Result>(work: () => Promise<Result>): Promise<Result> {
  current = new Set();
  try {
    return await work();
  } finally {
    current = undefined;
  }
}

function checkoutOf(path: string): Checkout {
  const top = topOf(path);
  const checkout = checkouts.get(top) ?? new Checkout();
  // A map keeps its order of insertion, so the least recently used comes first.
  checkouts.delete(top);
  checkouts.set(top, checkout);
  for (const stale of [...checkouts.keys()].slice(0, -KEPT_CHECKOUTS)) checkouts.delete(stale);
  return checkout;
}

/** It only decides which files share what has been read, so an answer that is out of date does no harm. */
function topOf(path: string): string {
  const inside = [...checkouts].findLast(([top]) => path.startsWith(join(top, sep)));
  const { disk, packages } = inside?.[1].workspace ?? new Workspace();
  const folder = dirname(disk.realPath(path));
  return packages.workspaceRootOf(folder) ?? rootOf(folder, packages, disk);
}
