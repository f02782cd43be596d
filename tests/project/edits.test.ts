import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { openLintedFile } from "../../lib/project/linted-file.js";
import { temporaryProject, writeFiles } from "../support/files.js";
import { lintText } from "../support/lint.js";

const NEST = `import { Controller, Get, Injectable, Module, NotFoundException, Param, UseGuards } from "@nestjs/common";`;

const main = (setUp = "") => `
  import { NestFactory } from "@nestjs/core";
  import { App } from "./app";
  NestFactory.create(App).then((app) => { ${setUp}; app.listen(3000); });`;
const app = (controllers = "Users, Orders", head = "") => `${NEST}
  import { Orders } from "./orders";
  import { Stock } from "./stock";
  import { Users } from "./users";
  ${head} @Module({ controllers: [${controllers}], providers: [Stock] }) export class App {}`;
const users = (base = '"users"', own = '":id"', name = "Users") => `${NEST}
  import { Owner } from "./owner";
  @Controller(${base}) export class ${name} {
    @Get(${own}) @UseGuards(Owner) show(@Param("id") id: string): string { return id; }
  }`;
const orders = (base = '"orders"', head = "", heritage = "") => `${NEST} ${head}
  import { Stock } from "./stock";
  @Controller(${base}) export class Orders ${heritage} {
    constructor(private stock: Stock) {}
    @Get("due") due(): Promise<void> { return this.stock.reserve(); }
  }`;
const stock = (body = "") => `${NEST}
  import { Empty } from "./errors";
  @Injectable() export class Stock {
    async reserve(): Promise<void> { ${body} }
    async fail(): Promise<void> { throw new Empty(); }
  }`;
const owner = (name) => `
  export class Owner { canActivate(context) { return context.switchToHttp().getRequest().params.${name}.length > 0; } }`;

const UNFINISHED = users().slice(0, -1);

/** The texts that each file may have. */
const VERSIONS = {
  "src/main.ts": [
    main(),
    main(`app.setGlobalPrefix("api")`),
    main(`app.setGlobalPrefix("users", { exclude: ["users/:id"] })`),
    main(`app.enableVersioning({ defaultVersion: "1" })`),
  ],
  "src/app.ts": [
    app(),
    app("Orders, Users"),
    app("Users"),
    app("Users, Heir, Orders", `@Controller("orders") class Heir extends Users {}`),
  ],
  "src/users.ts": [
    users(),
    users('"users"', '":slug"'),
    users('"Orders"'),
    users('":kind"'),
    users("", '"orders/:id"'),
    users('["users", "orders"]'),
    users('"users"', '":id/due"'),
    users('"users"', '":id"', "People"),
    UNFINISHED,
  ],
  "src/orders.ts": [
    orders(),
    orders('"users"'),
    orders('"/users/"'),
    orders('"orders/:id"', `import { Users } from "./users";`, "extends Users"),
  ],
  "src/stock.ts": [stock(), stock("await this.fail();"), stock("this.fail();")],
  "src/errors.ts": [
    "export class Empty extends Error {}",
    `${NEST} export class Empty extends NotFoundException {}`,
    `export class Empty extends Error {} process.on("unhandledRejection", () => {});`,
  ],
  "src/owner.ts": [owner("id"), owner("userId")],
  "src/other.ts": ["", main(`app.setGlobalPrefix(":id")`)],
};

const START = {
  "package.json": JSON.stringify({ dependencies: { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0" } }),
  ...Object.fromEntries(Object.entries(VERSIONS).map(([name, [first]]) => [name, first])),
};

async function findings(directory, name, text) {
  // ESLint runs no rule on a text that does not parse.
  if (text === UNFINISHED) return [];
  const messages = await lintText(text, path.join(directory, name), { recommended: true });
  return messages.map(({ line, column, message }) => `${line}:${column} ${message}`);
}

const open = (directory, name, text) => openLintedFile(name, text, directory, undefined);

const version = (names) => fc.constantFrom(...names.flatMap((name) => VERSIONS[name].map((text) => ({ name, text }))));
const step = fc.record({
  saved: fc.option(version(Object.keys(VERSIONS))),
  linted: fc.constantFrom("src/users.ts", "src/orders.ts", "src/orders.ts", "src/stock.ts", "src/owner.ts"),
  unsaved: fc.option(fc.nat(), { freq: 2 }),
});

it("after any edits, a file has the findings that a fresh reading of the whole application gives", async () => {
  const kinds = new Set();
  for (const steps of fc.sample(fc.array(step, { minLength: 12, maxLength: 12 }), { seed: 11, numRuns: 25 })) {
    const files = { ...START };
    const directory = temporaryProject(files);
    const inProcess = [];
    const states = [];
    for (const { saved, linted, unsaved } of steps) {
      if (saved) writeFiles(directory, { [saved.name]: (files[saved.name] = saved.text) });
      const text = unsaved === null ? files[linted] : VERSIONS[linted][unsaved % VERSIONS[linted].length];
      inProcess.push(await findings(directory, linted, text));
      states.push({ linted, text, files: { ...files, [linted]: text } });
    }
    for (const [index, { linted, text, files: state }] of states.entries()) {
      const fresh = temporaryProject(state);
      for (const { routes } of open(fresh, linted, text).applications) expect(routes).toBeInstanceOf(Array);
      expect(inProcess[index], JSON.stringify(steps.slice(0, index + 1))).toEqual(await findings(fresh, linted, text));
      for (const finding of inProcess[index])
        kinds.add(/never reaches|answers 500|no parameter|process ends/.exec(finding)?.[0]);
    }
  }
  expect([...kinds]).toEqual(expect.arrayContaining(["never reaches", "answers 500", "no parameter", "process ends"]));
});

describe("the lint of a controller", () => {
  async function interpreterAfterLint(directory, text) {
    await findings(directory, "src/users.ts", text);
    return open(directory, "src/users.ts", text).applications[0].sources.interpreter;
  }

  it.each([
    ['"orders"', false],
    ['"users/due"', true],
    ['":kind"', true],
  ])("parses another with the base %s only if their paths may meet", async (base, isParsed) => {
    const directory = temporaryProject({ ...START, "src/orders.ts": orders(base) });
    const { workspace } = await interpreterAfterLint(directory, users());
    expect((workspace.file(path.join(directory, "src/orders.ts")) as any).parsed !== undefined).toBe(isParsed);
  });

  it("follows start-up again only after an edit that may change it", async () => {
    const directory = temporaryProject(START);
    const first = await interpreterAfterLint(directory, users());
    writeFiles(directory, { "src/owner.ts": owner("userId") });
    expect((await interpreterAfterLint(directory, users('"people"'))) === first).toBe(true);
    writeFiles(directory, { "src/app.ts": app("Users") });
    expect((await interpreterAfterLint(directory, users('"people"'))) === first).toBe(false);
  });
});
