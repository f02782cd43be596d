import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/files.js";
import { INSTALL_TIMEOUT, installedProject } from "./installed.js";
import { controller, filesIn, SHOP, tool } from "./shop.js";

const recipes = filesIn("workflow.md");
const FAULTY = { ...SHOP, "src/users.ts": controller("userId") };

describe("the recipes in the docs", { timeout: INSTALL_TIMEOUT }, () => {
  it("refuse a commit with husky and lint-staged, until it is mended", async () => {
    const { directory, run } = await installedProject({
      ...FAULTY,
      ".gitignore": "node_modules\n",
      ".husky/pre-commit": recipes[".husky/pre-commit"],
      "lint-staged.config.mjs": recipes["lint-staged.config.mjs"],
    });
    const PATH = [path.dirname(tool("husky")), path.join(directory, "node_modules/.bin"), process.env.PATH].join(
      path.delimiter,
    );
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
    async function commit() {
      await run("git", ["add", "."]);
      return run("git", [...identity, "commit", "--message", "Add users"], { PATH });
    }
    await run("git", ["init"]);
    await run(tool("husky"), []);

    const refused = await commit();
    expect(refused.code).toBe(1);
    expect(refused.stdout + refused.stderr).toContain("has no parameter `userId`");

    writeFiles(directory, { "src/users.ts": controller("id") });
    expect((await commit()).code).toBe(0);
    expect((await run("git", ["log", "--format=%s"])).stdout).toBe("Add users\n");
  });

  it("give pre-commit a command that fails on the staged files", async () => {
    const hooks = readFileSync(path.join(import.meta.dirname, "../../.pre-commit-hooks.yaml"), "utf8");
    const [command, ...args] = /entry: (.*)/.exec(hooks)[1].split(" ");
    const { run } = await installedProject(FAULTY);
    expect(await run(command, [...args, "src/users.ts"])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("no-unknown-param"),
    });
    expect((await run(command, [...args, "src/paths.ts"])).code).toBe(0);
  });

  it("write SARIF", async () => {
    const { run } = await installedProject(FAULTY);
    const formatter = path.join(tool(""), "../@microsoft/eslint-formatter-sarif/sarif.js");
    const { stdout } = await run("routewise", ["check", "--format", formatter]);
    expect(JSON.parse(stdout).runs[0].results).toMatchObject([
      {
        ruleId: "routewise/no-unknown-param",
        level: "error",
        locations: [{ physicalLocation: { region: { startLine: 7 } } }],
      },
    ]);
  });

  it("suppress old findings in bulk, and still report new ones", async () => {
    const { directory, run } = await installedProject(FAULTY);
    await run("eslint", ["--suppress-all"]);
    expect((await run("eslint", [])).code).toBe(0);
    writeFiles(directory, { "src/posts.ts": controller("postId") });
    expect(await run("eslint", [])).toMatchObject({ code: 1, stdout: expect.stringContaining("`postId`") });
  });

  it("run the rules under oxlint", async () => {
    const { run } = await installedProject({ ...FAULTY, ".oxlintrc.json": recipes[".oxlintrc.json"] });
    const { code, stdout } = await run(tool("oxlint"), ["--format", "json", "src"]);
    expect(code).toBe(1);
    expect(JSON.parse(stdout).diagnostics).toMatchObject([
      { code: "routewise(no-unknown-param)", labels: [{ span: { line: 7, column: 16, length: 6 } }] },
    ]);
  });
});

it("finds the same with worker threads, and from another folder", { timeout: INSTALL_TIMEOUT }, async () => {
  const { run } = await installedProject({ ...FAULTY, "src/posts.ts": controller("postId") });
  const alone = await run("eslint", ["--format", "json", "src"]);
  expect(JSON.parse(alone.stdout).flatMap(({ messages }) => messages)).toHaveLength(2);
  expect((await run("eslint", ["--format", "json", "--concurrency", "2", "src"])).stdout).toBe(alone.stdout);
  expect((await run("sh", ["-c", "cd src && eslint --format json ."])).stdout).toBe(alone.stdout);
});
