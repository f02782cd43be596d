import { randomUUID } from "node:crypto";
import { existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Document, isScalar, parseDocument, Scalar, visit } from "yaml";
import type { DocumentFile } from "../openapi/documented.js";
import { isObject, type JsonObject } from "../openapi/json.js";
import { readText } from "./read-text.js";
import { printable } from "./text.js";

/** The first line of an error, without the code and the call that Node adds. */
function causeOf(error: unknown): string {
  const [line = ""] = (error as Error).message.split("\n");
  return line.replace(/^E[A-Z]+: (.*?),.*/, "$1").replace(/:$/, "");
}

/** A mapping in YAML or JSON. */
export function readDocument(file: string, cwd: string): JsonObject {
  const absolute = path.resolve(cwd, file);
  if (!existsSync(absolute)) throw new Error(`No such document: ${file}`);
  let content: unknown;
  try {
    const text = readText(absolute).replace(/\r\n?/g, "\n");
    const document = parseDocument(text, { merge: true, uniqueKeys: false, logLevel: "error" });
    const [error] = document.errors;
    if (error) throw error;
    // As a number, `version: 1.10` would be 1.1.
    const version = document.getIn(["info", "version"], true);
    if (isScalar(version) && typeof version.value === "number") version.value = version.source;
    // The round trip refuses an alias that holds itself.
    content = JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: 10_000 })));
  } catch (error) {
    throw new Error(`Cannot read ${file}: ${causeOf(error)}`, { cause: error });
  }
  if (!isObject(content)) throw new Error(`Cannot read ${file}: it holds no YAML or JSON object`);
  return content;
}

/** A document with the files that it refers to, each read once. A URL is never fetched. */
export function readLinked(file: string, cwd: string): DocumentFile {
  const known = new Map<string, DocumentFile | undefined>();
  const linked = (absolute: string, content: JsonObject): DocumentFile => ({
    content,
    beside(relative): DocumentFile | undefined {
      if (/^(?:\w+:|[/\\]{2})/.test(relative)) return undefined;
      const other = path.resolve(absolute, "..", relative);
      if (!known.has(other)) {
        const isFile = existsSync(other) && statSync(other).isFile();
        known.set(other, isFile ? linked(other, readDocument(path.relative(cwd, other), cwd)) : undefined);
      }
      return known.get(other);
    },
  });
  return linked(path.resolve(cwd, file), readDocument(file, cwd));
}

/** YAML that means the same to parsers of version 1.1, and that a terminal shows as it is. */
export function toYaml(content: JsonObject): string {
  const document = new Document(content, { aliasDuplicateObjects: false, compat: "yaml-1.1" });
  visit(document, {
    Scalar(_, scalar): void {
      const lines = typeof scalar.value === "string" ? scalar.value.split("\n") : [];
      if (lines.some((line) => printable(line) !== line) || lines[0] === "<<") scalar.type = Scalar.QUOTE_DOUBLE;
    },
  });
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true }).split("\n").map(printable).join("\n");
}

/** Puts a whole file in the place of the old one, or leaves that as it is. */
export function writeWhole(file: string, text: string, cwd: string): void {
  const named = path.resolve(cwd, file);
  let draft: string | undefined;
  try {
    const old = statSync(named, { throwIfNoEntry: false });
    // A pipe or a device cannot be replaced.
    if (old && !old.isFile()) return writeFileSync(named, text);
    const target = old ? realpathSync(named) : named;
    draft = path.join(path.dirname(target), `.${randomUUID()}.tmp`);
    writeFileSync(draft, text, { mode: old?.mode });
    renameSync(draft, target);
  } catch (error) {
    if (draft && existsSync(draft)) rmSync(draft);
    throw new Error(`Cannot write ${file}: ${causeOf(error)}`, { cause: error });
  }
}
