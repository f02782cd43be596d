// One measured process: node lint.js floor|idle|routewise|PEER_FOLDER whole|cold|edit DIRECTORY CONTROLLER
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import { median } from "./median.js";

const [subject, mode, directory, controller] = process.argv.slice(2);
const EDITS = 40;

async function configOf() {
  if (subject === "floor") return [];
  if (subject === "idle")
    return [{ plugins: { idle: { rules: { rule: { create: () => ({}) } } } }, rules: { "idle/rule": "error" } }];
  if (subject === "routewise") return [(await import("../../dist/index.js")).default.configs.recommended];
  const peer = createRequire(path.join(subject, "index.js"))("@darraghor/eslint-plugin-nestjs-typed");
  const { configs } = peer.default ?? peer;
  return [
    ...configs.flatRecommended,
    { languageOptions: { parser, parserOptions: { projectService: true, tsconfigRootDir: directory } } },
  ];
}

const eslint = new ESLint({
  cwd: directory,
  overrideConfigFile: true,
  overrideConfig: [
    { ignores: ["**/dist", "**/*.{js,cjs,mjs}"] },
    { files: ["**/*.ts"], languageOptions: { parser } },
    ...(await configOf()),
  ],
});

if (mode === "edit") {
  const text = readFileSync(controller, "utf8");
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const started = performance.now();
    // The edit is at the top, so that every offset in the file moves.
    await eslint.lintText(`// ${"x".repeat(edit)}\n${text}`, { filePath: controller });
    times.push(performance.now() - started);
  }
  console.log(median(times.slice(EDITS / 4)));
} else await eslint.lintFiles([mode === "whole" ? "." : controller]);
