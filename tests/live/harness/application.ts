import { randomUUID } from "node:crypto";
import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { onTestFinished } from "vitest";
import { writeFiles } from "../../support/files.js";
import { COMPILER_OPTIONS } from "./compile.js";
import { completeNest } from "./nest.js";
import { completeRouter } from "./router.js";
import { runtimeDirectory, targetNamed, type Target, type TargetName } from "./targets.js";

/** The text of `main.ts`, or files by name, of which `main.ts` or `main.js` is run. */
export type Source = string | Record<string, string>;

export interface ApplicationOptions {
  /** Properties for the options of the supplied `NestFactory.create`, or of the test router, as source text. */
  createOptions?: string;
  compilerOptions?: Record<string, unknown>;
}

export interface Application {
  target: Target;
  directory: string;
  entry: string;
  /** As on disk, with what the harness supplied. */
  files: Record<string, string>;
  compilerOptions?: Record<string, unknown>;
}

const entryOf = (files) => ("main.js" in files ? "main.js" : "main.ts");

async function complete(files: Record<string, string>, target: Target, createOptions?: string) {
  if (target.adapter !== undefined) return completeNest(files, target, createOptions);
  if (target.name === "router") return completeRouter(files, createOptions);
  const entry = entryOf(files);
  if (!(entry in files)) throw new Error("The application needs a main.ts or a main.js.");
  const isServed =
    Object.values(files).some((text) => /\.listen\(|\bserve\(/.test(text)) ||
    (target.name === "hono" && files[entry].includes("export default"));
  return isServed ? files : { ...files, [entry]: `${files[entry]}\n${target.serve}\n` };
}

function manifest(files: Record<string, string>, target: Target) {
  const installed = JSON.parse(readFileSync(path.join(runtimeDirectory(target), "package.json"), "utf8")).dependencies;
  const imported = Object.values(files).flatMap((text) => ts.preProcessFile(text, true, true).importedFiles);
  const isUsed = (name) => target.packages.includes(name) || imported.some(({ fileName }) => fileName === name);
  const dependencies = Object.fromEntries(Object.entries(installed).filter(([name]) => isUsed(name)));
  return { name: "application", private: true, dependencies };
}

/** Writes an application to a folder of its own under the target's runtime, until the current test ends. */
export async function write(on: TargetName, source: Source, options: ApplicationOptions = {}): Promise<Application> {
  const target = targetNamed(on);
  const { createOptions, compilerOptions } = options;
  const files = await complete(typeof source === "string" ? { "main.ts": source } : source, target, createOptions);
  const home = path.join(runtimeDirectory(target), ".scratch", randomUUID());
  const directory = path.join(home, "application");
  writeFiles(directory, {
    "package.json": JSON.stringify(manifest(files, target)),
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...compilerOptions } }),
    ...files,
  });
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  return { target, directory, entry: entryOf(files), files, compilerOptions };
}
