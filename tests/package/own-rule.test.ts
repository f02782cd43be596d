import { expect, it } from "vitest";
import { INSTALL_TIMEOUT, installedProject } from "./installed.js";
import { filesIn, SHOP } from "./shop.js";

const page = filesIn("own-rules.md");

it("runs the rule, test and script of the docs against the packed plugin", { timeout: INSTALL_TIMEOUT }, async () => {
  const { run } = await installedProject({
    ...SHOP,
    "src/users.ts": SHOP["src/users.ts"].replace('"users"', '"api/users"'),
    ...page,
  });
  expect(page["versioned-api.mjs"].trimEnd().split("\n").length).toBeLessThan(20);
  expect(await run("node", ["--test", "versioned-api.test.mjs"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/pass [1-9]/),
  });
  expect(await run("eslint", ["src"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("`GET /api/users/:id` has no version"),
  });
  expect((await run("node", ["list-routes.mjs"])).stdout).toBe("GET /api/users/:id Users.show\n");
});
