import { spawn } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node.js";
import { writeFiles } from "../support/files.js";
import { INSTALL_TIMEOUT, installedProject } from "./installed.js";
import { controller, SHOP, tool } from "./shop.js";

/** Opens one file of a project in the ESLint language server, as an editor does. */
async function openInEditor(directory: string, file: string, text: string) {
  const server = spawn(process.execPath, [tool("vscode-eslint-language-server"), "--stdio"], { cwd: directory });
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  const workspaceFolder = { uri: pathToFileURL(directory).href, name: "shop" };
  const uri = pathToFileURL(path.join(directory, file)).href;
  const settings = {
    validate: "on",
    run: "onType",
    nodePath: null,
    workspaceFolder,
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: false } },
  };
  const edits = [];
  connection.onRequest((method, params: any) => {
    if (method === "workspace/configuration") return params.items.map(() => settings);
    if (method !== "workspace/applyEdit") return null;
    edits.push(...(params.edit.changes?.[uri] ?? params.edit.documentChanges[0].edits));
    return { applied: true };
  });
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    workspaceFolders: [workspaceFolder],
    capabilities: {},
  });
  await connection.sendNotification("initialized", {});
  let version = 1;
  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "typescript", version, text },
  });

  const diagnostics = async () =>
    (await connection.sendRequest<any>("textDocument/diagnostic", { textDocument: { uri } })).items;
  const change = (contentChanges) =>
    connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: ++version },
      contentChanges,
    });
  const actionsFor = (diagnostic) =>
    connection.sendRequest<any[]>("textDocument/codeAction", {
      textDocument: { uri },
      range: diagnostic.range,
      context: { diagnostics: [diagnostic] },
    });
  async function apply(action) {
    await connection.sendRequest("workspace/executeCommand", action.command);
    await expect.poll(() => edits.length, { timeout: 20_000 }).toBeGreaterThan(0);
    await change(edits.splice(0).map(({ range, newText }) => ({ range, text: newText })));
  }
  return { diagnostics, change, actionsFor, apply };
}

it("shows, mends and updates findings in the ESLint language server", { timeout: INSTALL_TIMEOUT }, async () => {
  const { directory } = await installedProject(SHOP, { eslint: "9" });
  const editor = await openInEditor(directory, "src/users.ts", SHOP["src/users.ts"]);
  expect(await editor.diagnostics()).toEqual([]);

  await editor.change([{ text: controller("userId") }]);
  const [diagnostic, ...others] = await editor.diagnostics();
  expect(others).toEqual([]);
  expect(diagnostic).toMatchObject({
    code: "routewise/no-unknown-param",
    range: { start: { line: 6, character: 15 }, end: { line: 6, character: 21 } },
  });

  const [action] = await editor.actionsFor(diagnostic);
  expect(action.title).toContain("`id`");
  await editor.apply(action);
  expect(await editor.diagnostics()).toEqual([]);

  writeFiles(directory, { "src/paths.ts": `export const SHOW = ":slug";` });
  expect((await editor.diagnostics()).map(({ message }) => message)).toEqual([
    expect.stringContaining("`GET /users/:slug` has no parameter `id`"),
  ]);
});
