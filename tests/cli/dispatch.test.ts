import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { routewise } from "./routewise.js";

test.each(["--version", "-v"])("%s prints the version", async (flag) => {
  expect(await routewise([flag])).toEqual({ code: 0, stdout: `${manifest.version}\n`, stderr: "" });
});

test("--help lists the commands, and each has help of its own", async () => {
  const { code, stdout } = await routewise(["--help"]);
  const commands = stdout.match(/(?<=^ {2})[a-z]+/gm);
  expect(code).toBe(0);
  expect(commands).toContain("check");
  for (const command of commands) {
    const usage = expect.stringContaining(`Usage: routewise ${command}`);
    expect(await routewise([command, "--help"])).toEqual({ code: 0, stdout: usage, stderr: "" });
  }
});

test.each([
  [[], "No command given"],
  [["chekc"], "Unknown command 'chekc'"],
  [["constructor"], "Unknown command 'constructor'"],
  [["--fast"], "Unknown option '--fast'"],
  [["two\nlines"], "Unknown command 'two lines'"],
])("%j gets one line and exit code 2", async (args, fault) => {
  const { code, stdout, stderr } = await routewise(args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toMatch(new RegExp(`^routewise: ${fault}.*\n$`));
});
