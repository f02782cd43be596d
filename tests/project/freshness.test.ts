import { readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { controller, SHOP } from "../package/shop.js";
import { temporaryProject, writeFiles } from "../support/files.js";
import { lintText } from "../support/lint.js";

function project(files = {}) {
  const directory = temporaryProject({ ...SHOP, ...files });
  const at = (name) => path.join(directory, name);
  const lint = async (name = "src/users.ts", text = readFileSync(at(name), "utf8"), settings?) =>
    (await lintText(text, at(name), { recommended: true, settings })).map(({ message }) => message);
  return { at, lint, write: (changed) => writeFiles(directory, changed) };
}

const LACKS_ID = [expect.stringContaining("has no parameter `id`")];

describe("in a process that keeps running, findings follow", () => {
  it("an edit of the same size, made at once", async () => {
    const { lint, write } = project();
    for (let turn = 0; turn < 10; turn++) {
      write({ "src/paths.ts": `export const SHOW = ":${turn % 2 ? "id" : "no"}";` });
      expect(await lint()).toEqual(turn % 2 ? [] : LACKS_ID);
    }
  });

  it("a file that is deleted, added and renamed", async () => {
    const { at, lint, write } = project({ "src/paths.ts": `export const SHOW = ":slug";` });
    expect(await lint()).toEqual(LACKS_ID);
    rmSync(at("src/paths.ts"));
    expect(await lint()).toEqual([]);
    write({ "src/paths/index.ts": `export const SHOW = ":slug";` });
    expect(await lint()).toEqual(LACKS_ID);
    renameSync(at("src/paths"), at("src/old"));
    expect(await lint()).toEqual([]);
  });

  it("a file that becomes the entry", async () => {
    const { lint, write } = project({ "src/main.ts": "", "src/paths.ts": `export const SHOW = "";` });
    expect(await lint()).toEqual(LACKS_ID);
    write({ "src/main.ts": SHOP["src/main.ts"].replace("app.listen", `app.setGlobalPrefix(":id").listen`) });
    expect(await lint()).toEqual([]);
  });

  it("a folder that is swapped for another, and a link that is pointed elsewhere", async () => {
    const { at, lint } = project({
      "src/users.ts": controller("id").replace("./paths", "./current/paths"),
      "src/one/paths.ts": `export const SHOW = ":id";`,
      "src/two/paths.ts": `export const SHOW = ":no";`,
    });
    symlinkSync(at("src/one"), at("src/current"), "junction");
    expect(await lint()).toEqual([]);
    rmSync(at("src/current"));
    symlinkSync(at("src/two"), at("src/current"), "junction");
    expect(await lint()).toEqual(LACKS_ID);
    rmSync(at("src/two"), { recursive: true });
    renameSync(at("src/one"), at("src/two"));
    expect(await lint()).toEqual([]);
  });

  it("a file that was only searched, in a large project", async () => {
    const fillers = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`src/filler${index}.ts`, ""]));
    const { lint, write } = project({ ...fillers, "src/main.ts": "", "src/paths.ts": `export const SHOW = "";` });
    const entry = SHOP["src/main.ts"].replace("app.listen", `app.setGlobalPrefix(":id").listen`);
    for (let turn = 0; turn < 4; turn++) {
      write({ "src/filler7.ts": turn % 2 ? entry : "" });
      expect(await lint()).toEqual(turn % 2 ? [] : LACKS_ID);
    }
  });

  it("a change between the lints of two files of a large project", async () => {
    const fillers = Object.fromEntries(Array.from({ length: 200 }, (_, index) => [`src/filler${index}.ts`, ""]));
    const { lint, write } = project({ ...fillers, "src/other.ts": controller("id") });
    await lint("src/other.ts");
    await lint("src/main.ts");
    write({ "src/paths.ts": `export const SHOW = ":slug";` });
    expect(await lint()).toEqual(LACKS_ID);
  });

  it("the tsconfig", async () => {
    const mapping = (target) => ({
      "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { "@paths": [target] } } }),
    });
    const { lint, write } = project({
      ...mapping("./src/paths.ts"),
      "src/users.ts": controller("id").replace("./paths", "@paths"),
      "src/other.ts": `export const SHOW = ":slug";`,
    });
    expect(await lint()).toEqual([]);
    write(mapping("./src/other.ts"));
    expect(await lint()).toEqual(LACKS_ID);
  });

  it("the version in package.json", async () => {
    const { lint, write } = project({ "src/paths.ts": String.raw`export const SHOW = ":id(\\d+)";` });
    expect(await lint()).toEqual([expect.stringContaining("stops the application from starting")]);
    write({ "package.json": SHOP["package.json"].replace("11", "10") });
    expect(await lint()).toEqual([]);
  });

  it("the unsaved text of the linted file alone", async () => {
    const { lint } = project();
    expect(await lint("src/users.ts", controller("userId"))).toHaveLength(1);
    await lint("src/main.ts", SHOP["src/main.ts"].replace("app.listen", `app.setGlobalPrefix(":userId").listen`));
    expect(await lint("src/users.ts", controller("userId"))).toHaveLength(1);
    expect(await lint()).toEqual([]);
  });
});

describe("a file's application is found", () => {
  const prefixed = SHOP["src/main.ts"].replace("app.listen", `app.setGlobalPrefix("api").listen`);
  const UNDER_API = [expect.stringContaining("`GET /api/users/:id`")];

  it("from a library of the same monorepo", async () => {
    const { lint } = project({
      "src/main.ts": "",
      "pnpm-workspace.yaml": "packages: [apps/*, libs/*]",
      "apps/api/package.json": SHOP["package.json"].replace("shop", "api"),
      "apps/api/main.ts": prefixed.replace("./users", "@shop/users"),
      "libs/users/package.json": JSON.stringify({ name: "@shop/users", main: "dist/index.js" }),
      "libs/users/src/index.ts": controller("userId"),
      "libs/users/src/paths.ts": SHOP["src/paths.ts"],
    });
    expect(await lint("libs/users/src/index.ts")).toEqual(UNDER_API);
  });

  it("through a link", async () => {
    const { at, lint } = project({ "src/main.ts": prefixed, "src/users.ts": controller("userId") });
    symlinkSync(at("src"), at("linked"), "junction");
    expect(await lint("linked/users.ts")).toEqual(UNDER_API);
  });

  it("where the settings name its entry", async () => {
    const { lint } = project({ "src/main.ts": "", "src/test/start.ts": prefixed.replace("./users", "../users") });
    expect(await lint("src/users.ts", controller("userId"), { routewise: { entries: ["test/start.ts"] } })).toEqual(
      UNDER_API,
    );
  });
});

it.each([
  [{ version: "11" }, '`settings.routewise.version` must be a major version, such as 11, not "11".'],
  [{ entries: ["absent.ts"] }, '`settings.routewise.entries` must be a list of files that exist, not "absent.ts".'],
  [{ entry: "main.ts" }, expect.stringContaining("`settings.routewise.entry`")],
  ["nestjs", '`settings.routewise` must be an object, not "nestjs".'],
])("names a wrong setting once: %j", async (routewise, message) => {
  expect(await project().lint("src/users.ts", undefined, { routewise })).toEqual([message]);
});
