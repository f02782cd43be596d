import { expect, it } from "vitest";
import { generateApplication } from "../bench/generate.js";
import { writeFiles } from "../support/files.js";
import { INSTALL_TIMEOUT, installedProject } from "./installed.js";
import { controller } from "./shop.js";

it("checks a project whose trees would not all fit in the heap", { timeout: INSTALL_TIMEOUT }, async () => {
  const { directory, run } = await installedProject({});
  generateApplication(directory, 2000);
  writeFiles(directory, { "src/paths.ts": `export const SHOW = ":id";`, "src/users.ts": controller("userId") });
  expect(await run("routewise", ["check"], { NODE_OPTIONS: "--max-old-space-size=160" })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("has no parameter `userId`"),
  });
});
