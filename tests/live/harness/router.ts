import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { compile as compileWithSignatures } from "../../router/compile.js";
import * as router from "../../router/index.js";
import { compile } from "./compile.js";
import { addImports, concreteClasses } from "./syntax.js";

/** The name that applications import the router by: a package that the plugin knows nothing of. */
const PACKAGE = "test-router";
const EXPORTS = [...Object.keys(router), "Session", "Socket"];
const SOURCES = path.join(import.meta.dirname, "../../router");

let compiledPackage: Record<string, string>;

function compilePackage() {
  const names = readdirSync(SOURCES).filter((name) => name.endsWith(".ts") && !name.endsWith(".test.ts"));
  const output = compile(
    Object.fromEntries(names.map((name) => [name, readFileSync(path.join(SOURCES, name), "utf8")])),
  );
  return Object.fromEntries(Object.entries(output).map(([name, text]) => [`node_modules/${PACKAGE}/${name}`, text]));
}

/** Supplies the imports, and a server for the application's classes unless it makes its own. */
export function completeRouter(given: Record<string, string>, createOptions = "") {
  const files = { ...given };
  if (!Object.values(files).some((text) => text.includes("createServer("))) {
    const names = concreteClasses(files).flatMap(({ name, isInReach }) => (isInReach ? name : []));
    files["main.ts"] = `${files["main.ts"] ?? ""}\ncreateServer([${names}], { ${createOptions} }).listen(3000);\n`;
  }
  return addImports(files, (name) => (EXPORTS.includes(name) ? PACKAGE : undefined));
}

export function compileForRouter(files: Record<string, string>): Record<string, string> {
  const compiled = Object.entries(files)
    .filter(([name]) => /\.[jt]s$/.test(name))
    .map(([name, text]) => [name.replace(/ts$/, "js"), compileWithSignatures(text, name)]);
  return { ...(compiledPackage ??= compilePackage()), ...Object.fromEntries(compiled) };
}
