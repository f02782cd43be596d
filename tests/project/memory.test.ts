import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { controller, SHOP } from "../package/shop.js";
import { temporaryProject, writeFiles } from "../support/files.js";
import { lintText } from "../support/lint.js";

function megabytesInUse() {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

test.each([
  ["of the linted file", false],
  ["of other files too", true],
])("memory stays flat over a thousand edits %s", async (_, editsOthers) => {
  const directory = temporaryProject(SHOP);
  // If every version of a file were kept, these would add up to several times the allowance.
  const ballast = (turn) => `/* ${String(turn).padEnd(30_000, ".")} */`;
  let settled = 0;
  for (let turn = 0; turn < 1000; turn++) {
    if (turn === 300) settled = megabytesInUse();
    if (editsOthers && turn % 2)
      writeFiles(directory, { "src/paths.ts": `export const SHOW = "${turn}/:id"; ${ballast(turn)}` });
    const text = controller(`name${turn}`) + ballast(turn);
    const messages = await lintText(text, path.join(directory, "src/users.ts"), { recommended: true });
    expect(messages.map(({ ruleId }) => ruleId)).toEqual(["routewise/no-unknown-param"]);
  }
  expect(megabytesInUse() - settled).toBeLessThan(5);
});
