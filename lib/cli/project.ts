import { existsSync } from "node:fs";
import path from "node:path";
import { READERS } from "../frameworks/index.js";
import { loadProject, type Project } from "../project/load-project.js";
import { checkSettings, type Settings } from "../project/settings.js";
import { readText } from "./read-text.js";
import type { Progress } from "./progress.js";
import { printable } from "./text.js";

export const SETTINGS_OPTION = { settings: { type: "string" } } as const;

export const SETTINGS_HELP = "--settings FILE    A JSON file with what `settings.routewise` would hold";

function readJson(file: string, cwd: string): unknown {
  const absolute = path.resolve(cwd, file);
  if (!existsSync(absolute)) throw new Error(`No such settings file: ${file}`);
  try {
    return JSON.parse(readText(absolute));
  } catch (error) {
    throw new Error(`Cannot read the settings in ${file}: ${(error as Error).message}`, { cause: error });
  }
}

/** The settings that `--settings` names. As in ESLint, entries are relative to the working directory. */
export function readSettings(file: string | undefined, cwd: string): Settings {
  const settings = checkSettings(file === undefined ? {} : readJson(file, cwd));
  const entries = settings.entries?.map((entry) => path.resolve(cwd, entry));
  const missing = entries?.find((entry) => !existsSync(entry));
  if (missing) throw new Error(`\`settings.routewise.entries\` names a file that does not exist: ${missing}`);
  return entries ? { ...settings, entries } : settings;
}

export function readProject(folder: string, settings: Settings, cwd: string, progress: Progress): Project {
  const absolute = path.resolve(cwd, folder);
  if (!existsSync(absolute)) throw new Error(`No such folder: ${folder}`);
  progress.show(`Reading ${path.basename(absolute)}`);
  return loadProject(absolute, settings);
}

/** What to say when there is no route at all. */
export function noRoutesNotice(where: string, settings: Settings): string {
  const frameworks = settings.framework ?? READERS.map(({ name }) => name).join(", ");
  return [
    `routewise: No routes found in ${where === "." ? "the current folder" : printable(where)}.`,
    `It looked in JavaScript and TypeScript files, but not in tests or build output, for routes of: ${frameworks}.`,
    "To name an entry file or describe another framework, use --settings.\n",
  ].join("\n");
}
