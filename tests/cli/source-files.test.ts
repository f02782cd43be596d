import { symlinkSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { findSourceFiles } from "../../lib/cli/source-files.js";
import { temporaryProject } from "../support/files.js";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

function found(directory, ...paths) {
  return findSourceFiles(paths, directory).map((file) => path.relative(directory, file).replaceAll(path.sep, "/"));
}

test("skips packages, build output, declarations and hidden folders", () => {
  const directory = temporaryProject({
    ...empty("package.json", "a.ts", "b.cjs", "src/build/c.tsx", "notes.md"),
    ...empty("node_modules/x/a.js", "dist/a.js", "build/a.js", ".next/a.js", "a.d.ts", "a.min.js"),
  });
  expect(found(directory, ".")).toEqual(["a.ts", "b.cjs", "src/build/c.tsx"]);
});

test("follows .gitignore files above and below, the nearest first", () => {
  const directory = temporaryProject({
    ".gitignore": "*.gen.ts\n/api/tmp/\n",
    "api/kept/.gitignore": "!*.gen.ts\nlocal.ts\n",
    ...empty("api/a.ts", "api/a.gen.ts", "api/tmp/a.ts", "api/kept/a.gen.ts", "api/kept/local.ts"),
  });
  expect(found(directory, "api")).toEqual(["api/a.ts", "api/kept/a.gen.ts"]);
});

test("looks no higher than the repository", () => {
  const directory = temporaryProject({ ".gitignore": "*.ts", ...empty("inner/.git/HEAD", "inner/a.ts") });
  expect(found(directory, "inner")).toEqual(["inner/a.ts"]);
});

test("takes a path that is named outright even if it is ignored, and takes it once", () => {
  const directory = temporaryProject({ ".gitignore": "tmp\nb.ts", ...empty("tmp/a.ts", "b.ts") });
  expect(found(directory, "tmp", "tmp/a.ts", "b.ts")).toEqual(["b.ts", "tmp/a.ts"]);
});

test("is not led astray by links", () => {
  const directory = temporaryProject(empty("a.ts"));
  symlinkSync(directory, path.join(directory, "loop"));
  symlinkSync("gone.ts", path.join(directory, "broken.ts"));
  symlinkSync("a.ts", path.join(directory, "b.ts"));
  expect(found(directory, ".")).toEqual(["a.ts", "b.ts"]);
});
