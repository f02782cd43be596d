import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { documentOf } from "../openapi/document.js";
import { type Documented, documentedIn } from "../openapi/documented.js";
import { compare, type Comparison } from "../openapi/drift.js";
import { endpointsOf } from "../openapi/endpoints.js";
import { compareText, isObject, type JsonObject } from "../openapi/json.js";
import type { Note } from "../openapi/schemas.js";
import { parseObject } from "../source/files/json.js";
import { foldersUpFrom } from "../source/files/packages.js";
import { EXIT, type ExitCode, parseArguments, refuseExtra, type Terminal } from "./command.js";
import { readDocument, readLinked, toYaml, writeWhole } from "./documents.js";
import { type Gap, Inventory } from "./inventory.js";
import { withProgress } from "./progress.js";
import { noRoutesNotice, readProject, readSettings, SETTINGS_HELP, SETTINGS_OPTION } from "./project.js";
import { printable, toJson } from "./text.js";

export const help = `Usage: routewise openapi [dir] [options]

Writes an OpenAPI 3.1 document for the routes in a folder (by default, the current one).
What cannot be read is left open, and listed on standard error. It runs none of the code.

Options:
  -f, --format NAME  yaml or json (default: yaml, or json for an output file named *.json)
  -o, --output FILE  Write to this file in place of standard output
  --base FILE        A document that supplies info, servers and security schemes
  --check FILE       Write nothing, and list where this document differs from the code
  ${SETTINGS_HELP}
  -h, --help         Show this help

Exit codes: 0 written or no drift, 1 drift, 2 could not run.
`;

const FORMATS = new Map<string, (document: JsonObject) => string>([
  ["yaml", toYaml],
  ["json", toJson],
]);

const OPTIONS = {
  format: { type: "string", short: "f" },
  output: { type: "string", short: "o" },
  base: { type: "string" },
  check: { type: "string" },
  ...SETTINGS_OPTION,
} as const;

export async function run(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { cwd, stdout, stderr } = terminal;
  const { values, positionals } = parseArguments(args, OPTIONS);
  const [folder = ".", ...extra] = positionals;
  refuseExtra(extra);
  const { output, check, format: formatName = output?.endsWith(".json") ? "json" : "yaml" } = values;
  const format = FORMATS.get(formatName);
  if (!format) throw new Error(`Unknown format '${formatName}'. The formats are: ${[...FORMATS.keys()].join(", ")}.`);
  if (check !== undefined && output !== undefined)
    throw new Error("--check writes no document, and so takes no --output.");
  const settings = readSettings(values.settings, cwd);
  const base = values.base === undefined ? {} : readBase(values.base, cwd);
  const committed = check === undefined ? undefined : readCommitted(check, cwd);

  const { text, notes, isEmpty, hasDrift } = await withProgress(terminal, (progress) => {
    const inventory = new Inventory(readProject(folder, settings, cwd, progress));
    const notes = inventory.gaps;
    const note: Note = (span, reason) => notes.push({ ...inventory.placeOf(span), reason });
    const routes = inventory.listings.flatMap((listing) => listing.routes);
    const endpoints = endpointsOf(routes, note);
    const comparison = committed && compare(endpoints, committed, note);
    const onProgress = (done: number, total: number): void => progress.count("Describing operations:", done, total);
    const text = comparison
      ? report(comparison, check ?? "", inventory)
      : format(documentOf(endpoints, { base, info: infoOf(path.resolve(cwd, folder)), note, onProgress }));
    return { text, notes, isEmpty: routes.length === 0, hasDrift: Boolean(comparison?.drift.length) };
  });
  if (output === undefined) stdout.write(text);
  else writeWhole(output, text, cwd);
  stderr.write(noteLines(notes) + (isEmpty ? noRoutesNotice(folder, settings) : ""));
  return hasDrift ? EXIT.faults : EXIT.clean;
}

function readBase(file: string, cwd: string): JsonObject {
  const base = readDocument(file, cwd);
  if (base.swagger !== undefined) throw new Error(`Cannot read ${file}: it is Swagger 2, and a base must be OpenAPI 3`);
  const isListOf =
    (key: string): ((value: unknown) => boolean) =>
    (value) =>
      Array.isArray(value) && value.every((item) => isObject(item) && (key === "" || typeof item[key] === "string"));
  const forms = [
    ["info", isObject, "an object"],
    ["components", isObject, "an object"],
    ["servers", isListOf("url"), "a list of objects with a `url`"],
    ["tags", isListOf("name"), "a list of objects with a `name`"],
    ["security", isListOf(""), "a list of objects"],
  ] as const;
  const wrong = forms.find(([key, fits]) => base[key] !== undefined && !fits(base[key]));
  if (wrong) throw new Error(`Cannot read ${file}: its \`${wrong[0]}\` must be ${wrong[2]}`);
  return base;
}

function readCommitted(file: string, cwd: string): Documented {
  const document = readLinked(file, cwd);
  try {
    return documentedIn(document);
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${(error as Error).message}`, { cause: error });
  }
}

/** The name and version of the nearest package. */
function infoOf(folder: string): { title: string; version: string } {
  const manifest = [...foldersUpFrom(folder)]
    .map((one) => path.join(one, "package.json"))
    .find((file) => existsSync(file));
  const { name, version } = parseObject(manifest && readFileSync(manifest, "utf8")) ?? {};
  return { title: typeof name === "string" ? name : "API", version: typeof version === "string" ? version : "0.0.0" };
}

function report({ matched, drift }: Comparison, file: string, inventory: Inventory): string {
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const lines = drift.map(
    ({ method, path, text, span }) =>
      `${method.toUpperCase()} ${path} ${text}${span ? ` (${inventory.locate(span)})` : ""}`,
  );
  const verdict = `${drift.length === 0 ? "No difference" : count(drift.length, "difference")} between the code and ${file}`;
  const summary = `${verdict}, which have ${count(matched, "operation")} in common.`;
  return [...lines, ...(lines.length > 0 ? [""] : []), summary].map((line) => `${printable(line)}\n`).join("");
}

/** By file and line, each once. */
function noteLines(notes: readonly Gap[]): string {
  const sorted = notes.toSorted((a, b) => compareText(a.file, b.file) || a.line - b.line);
  return [...new Set(sorted.map(({ file, line, reason }) => `${printable(`${file}:${line}: ${reason}`)}\n`))].join("");
}
