import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { routewise } from "../cli/routewise.js";
import { api, documentIn, expectValid, nestApi, project } from "./document.js";

const BILLS = api(`
  @Get("bills") list(@Query("year") year: string, @Query("page") page?: string): number[] { return []; }
  @Get("bills/:id") show(@Param("id") id: string): number { return 1; }`);
const shop = (files = {}, startUp = `app.setGlobalPrefix("api")`) => nestApi(BILLS, { startUp, files });

test("YAML is the default, and says what JSON says", async () => {
  const folder = shop();
  const { code, stdout, stderr } = await routewise(["openapi"], folder);
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^openapi: 3\.1\.0\ninfo:\n {2}title: shop\n {2}version: 1\.2\.0\npaths:\n/);
  expect(parse(stdout)).toEqual((await documentIn(folder)).document);
});

test("text from the source stays text", async () => {
  const summaries = [
    "no",
    "1_000",
    "2020-01-01",
    "a: b\n- c # d",
    "&x *y",
    "\u001b[2J\u009b\u202e\u2028",
    "<<",
    "a\n\tb",
  ];
  const members = summaries.map(
    (summary, index) => `@Get("${index}") @ApiOperation(${JSON.stringify({ summary })}) m${index}() {}`,
  );
  const { stdout } = await routewise(["openapi"], nestApi(api(members.join("\n"))));
  expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
  for (const version of ["1.1", "1.2"] as const)
    expect(Object.values<any>(parse(stdout, { version }).paths).map(({ get }) => get.summary)).toEqual(summaries);
});

test("the base supplies info and servers, whose path is not repeated", async () => {
  const base =
    "info: { title: Bills, version: 2 }\nservers: [{ url: 'https://example.com/api/' }]\npaths: { /old: {} }";
  const { document } = await documentIn(
    shop({ "base.yaml": base }, `app.setGlobalPrefix("api", { exclude: ["bills/:id"] })`),
    "--base",
    "base.yaml",
  );
  expect(document.info).toEqual({ title: "Bills", version: "2" });
  expect(Object.entries<any>(document.paths).map(([name, item]) => [name, item.servers])).toEqual([
    ["/bills", undefined],
    ["/bills/{id}", [{ url: "https://example.com" }]],
  ]);
});

test.for([
  ["UTF-8 with a mark", (text) => Buffer.from(`\uFEFF${text}`)],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["lines that end in CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
] as const)("a base and settings are read as written, in %s", async ([, encode]) => {
  const folder = shop();
  writeFileSync(path.join(folder, "base.yaml"), encode("info:\n  title: Café\n  version: 1.10\n"));
  writeFileSync(path.join(folder, "settings.json"), encode(`{\n"version": 11\n}`));
  const { document } = await documentIn(folder, "--base", "base.yaml", "--settings", "settings.json");
  expect(document.info).toEqual({ title: "Café", version: "1.10" });
});

test("a source file in UTF-16 is read", async () => {
  const folder = shop();
  const file = path.join(folder, "api.ts");
  writeFileSync(file, `\uFEFF${readFileSync(file, "utf8")}`, "utf16le");
  expect(Object.keys((await documentIn(folder)).document.paths)).toEqual(["/api/bills", "/api/bills/{id}"]);
});

test("an empty title in the base is the package's name", async () => {
  const { document } = await documentIn(shop({ "base.yaml": "info:\n  title:\n" }), "--base", "base.yaml");
  expect(document.info).toEqual({ title: "shop", version: "1.2.0" });
});

test("--output replaces a file whole, through a link, in the format that its name has", async () => {
  const folder = shop({ "out/real.json": "old" });
  symlinkSync("real.json", path.join(folder, "out/api.json"));
  expect(await routewise(["openapi", "--output", "out/api.json"], folder)).toEqual({ code: 0, stdout: "", stderr: "" });
  await expectValid(JSON.parse(readFileSync(path.join(folder, "out/real.json"), "utf8")));
  expect(readdirSync(path.join(folder, "out")).sort()).toEqual(["api.json", "real.json"]);
});

test("a folder without routes gets a valid document and a notice", async () => {
  const { document, notes } = await documentIn(project({}, {}));
  expect([document.paths, notes[0]]).toEqual([{}, "routewise: No routes found in the current folder."]);
});

test("progress shows on a terminal, on standard error", async () => {
  const { stdout, stderr } = await routewise(["openapi"], shop(), { isTTY: true });
  expect([stdout.includes("Reading"), stderr.includes("Reading")]).toEqual([false, true]);
});

test.for([
  ["--format xml", "Unknown format 'xml'. The formats are: yaml, json."],
  ["--wrong", "Unknown option '--wrong'. See --help."],
  ["nowhere", "No such folder: nowhere"],
  ["--base none.yaml --output kept.yaml", "No such document: none.yaml"],
  ["--base servers.yaml", "Cannot read servers.yaml: its `servers` must be a list of objects with a `url`"],
  ["--base latin.yaml", "Cannot read latin.yaml: it is not UTF-8 text. Save it as UTF-8"],
  ["--base swagger.yaml", "Cannot read swagger.yaml: it is Swagger 2, and a base must be OpenAPI 3"],
  ["--check split.yaml", "Cannot read split.yaml: its path /a refers to something that cannot be found"],
  ["--check broken.yaml", expect.stringMatching(/^Cannot read broken\.yaml: .* at line 1, column \d+$/)],
  ["--check loop.yaml", expect.stringMatching(/^Cannot read loop\.yaml: /)],
  ["--check kept.yaml", "Cannot read kept.yaml: it holds no YAML or JSON object"],
  ["--check package.json", "Cannot read package.json: it is no OpenAPI document with `paths`"],
  ["--check .", "Cannot read .: illegal operation on a directory"],
  ["--check kept.yaml --output x", "--check writes no document, and so takes no --output."],
  ["--output nowhere/api.yaml", "Cannot write nowhere/api.yaml: no such file or directory"],
])("%s gets one line", async ([args, line]) => {
  const folder = shop({
    "kept.yaml": "old",
    "broken.yaml": "a: [",
    "loop.yaml": "&a { paths: *a }",
    "servers.yaml": "servers: here",
    "swagger.yaml": "swagger: '2.0'",
    "split.yaml": "paths: { /a: { $ref: none.yaml } }",
  });
  writeFileSync(path.join(folder, "latin.yaml"), "info: { title: Café }", "latin1");
  const { code, stdout, stderr } = await routewise(["openapi", ...args.split(" ")], folder);
  expect([code, stdout, /^routewise: (.*)\n$/.exec(stderr)?.[1]]).toEqual([2, "", line]);
  expect(readFileSync(path.join(folder, "kept.yaml"), "utf8")).toBe("old");
});

describe("--check", () => {
  const query = (name, required = false) => ({ name, in: "query", required });
  const PATHS = { "/bills": { get: { parameters: [query("year", true), query("page")] } }, "/bills/{id}": { get: {} } };
  const check = (folder, document) => {
    writeFileSync(path.join(folder, "api.json"), JSON.stringify({ openapi: "3.0.0", ...document }));
    return routewise(["openapi", "--check", "api.json"], folder);
  };
  const CLEAN = "No difference between the code and api.json, which have 2 operations in common.\n";

  test("a generated document has no drift", async () => {
    const folder = shop();
    expect(await check(folder, (await documentIn(folder)).document)).toEqual({ code: 0, stdout: CLEAN, stderr: "" });
  });

  test.for([
    ["a server's path", { servers: [{ url: "{host}/{base}", variables: { base: { default: "api" } } }] }, undefined],
    ["Swagger 2's base path", { swagger: "2.0", basePath: "/api" }, undefined],
    ["a path that a proxy takes off", { servers: [{ url: "https://example.com/edge" }] }, ""],
    ["a prefix that cannot be read", { servers: [{ url: "/api" }] }, "app.setGlobalPrefix(process.env.PREFIX)"],
  ])("allows for %s", async ([, document, startUp]) => {
    expect(await check(shop({}, startUp as string), { ...(document as object), paths: PATHS })).toMatchObject({
      code: 0,
      stdout: CLEAN,
    });
  });

  test("lists each difference", async () => {
    const paths = {
      "/api/bills": {
        parameters: [{ $ref: "#/components/parameters/page" }],
        get: { parameters: [query("sort")] },
        post: {},
      },
    };
    expect(await check(shop(), { paths, components: { parameters: { page: query("page", true) } } })).toEqual({
      code: 1,
      stderr: "",
      stdout: `GET /api/bills does not require the query parameter \`page\`, which the document has as required (api.ts:2)
GET /api/bills takes the query parameter \`year\`, which the document lacks (api.ts:2)
GET /api/bills does not take the query parameter \`sort\`, which the document has (api.ts:2)
POST /api/bills is in the document, but not in the code
GET /api/bills/{id} is in the code, but not in the document (api.ts:3)

5 differences between the code and api.json, which have 1 operation in common.
`,
    });
  });

  test("follows references into other files, each from its own folder", async () => {
    const folder = shop(
      {
        "paths/bills.yaml": "get: { $ref: list.yaml }",
        "paths/list.yaml": "parameters: [{ $ref: '../shared.yaml#/year' }]",
        "shared.yaml": "year: { $ref: '#/real' }\nreal: { name: year, in: query, required: true }",
      },
      "",
    );
    const { stdout } = await check(folder, { paths: { ...PATHS, "/bills": { $ref: "./paths/bills.yaml" } } });
    expect(stdout).toMatch(
      /^GET \/bills takes the query parameter `page`, which the document lacks .*\n\n1 difference/,
    );
  });

  test("a wildcard serves what is documented under it, unless it is a fallback", async () => {
    const routes = ["/auth/*", "/a", "/b", "/*"].map((route) => `app.get("${route}", (c) => c.text(""));`).join("");
    const folder = project(
      { hono: "^4.0.0" },
      { "main.ts": `import { Hono } from "hono"; const app = new Hono(); ${routes} export default app;` },
    );
    const paths = Object.fromEntries(
      ["/", "/{rest}", "/a", "/b", "/auth/login", "/old/page"].map((one) => [one, { get: {} }]),
    );
    expect((await check(folder, { paths })).stdout).toMatch(
      /^GET \/old\/page is in the document, but not in the code\n\n1 difference/,
    );
  });

  test("names a path parameter that the document calls otherwise", async () => {
    const { stdout } = await check(shop({}, ""), { paths: { "/bills": PATHS["/bills"], "/bills/{key}": { get: {} } } });
    expect(stdout).toMatch(
      /^GET \/bills\/\{id\} has the path parameter `id`, which the document calls `key` \(api.ts:3\)\n\n1 difference/,
    );
  });

  test("a parameter is not idle where the query goes to unseen code, and another application is left alone", async () => {
    const server = (route) =>
      `import express from "express"; import { search } from "search"; const app = express(); ${route}; app.listen(1);`;
    const folder = project(
      { express: "^5.0.0" },
      {
        "a.ts": server(`app.get("/a", (req, res) => res.json(search(req.query)))`),
        "b.ts": server(`app.get("/b", (req, res) => res.end())`),
      },
    );
    expect(await check(folder, { paths: { "/a": { get: { parameters: [query("q")] } } } })).toMatchObject({
      code: 0,
      stderr: "b.ts:1: This application is not compared, because the document has none of its operations.\n",
    });
  });
});
