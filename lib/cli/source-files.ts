import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";

export const SOURCE_EXTENSIONS = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"];

/** Build output only where it lies beside a package.json: `src/build/` may well hold routes. */
const OUTPUT_FOLDERS = new Set(["dist", "build", "out", "coverage"]);
const GENERATED_FILE = /\.(d\.[cm]?ts|min\.js)$/;

interface IgnoreFile {
  /** With a separator at its end. */
  readonly directory: string;
  readonly patterns: Ignore;
}

function isSource(file: string): boolean {
  return SOURCE_EXTENSIONS.includes(path.extname(file).slice(1));
}

function ignoreFileIn(directory: string): IgnoreFile[] {
  const file = path.join(directory, ".gitignore");
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  return [
    {
      directory: path.join(directory, path.sep),
      patterns: ignore({ ignorecase: false }).add(readFileSync(file, "utf8")),
    },
  ];
}

/** The nearest .gitignore that has anything to say decides. */
function isIgnored(file: string, isDirectory: boolean, ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const { directory, patterns } of ignoreFiles) {
    const relative = file.slice(directory.length).replaceAll(path.sep, "/");
    const { ignored, unignored } = patterns.test(isDirectory ? `${relative}/` : relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The .gitignore files from above a folder, up to its repository's root, except any that lists the folder itself. */
function inheritedIgnoreFiles(start: string): IgnoreFile[] {
  const found: IgnoreFile[] = [];
  let directory = start;
  while (!existsSync(path.join(directory, ".git")) && directory !== path.dirname(directory)) {
    directory = path.dirname(directory);
    found.push(...ignoreFileIn(directory));
  }
  return found.filter((ignoreFile) => !isIgnored(start, true, [ignoreFile]));
}

function* walk(directory: string, inherited: readonly IgnoreFile[]): Generator<string> {
  const entries = readdirSync(directory, { withFileTypes: true });
  const ignoreFiles = entries.some(({ name }) => name === ".gitignore")
    ? [...ignoreFileIn(directory), ...inherited]
    : inherited;
  const isPackage = entries.some(({ name }) => name === "package.json");
  const inside = path.join(directory, path.sep);
  for (const entry of entries) {
    const file = inside + entry.name;
    if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
    if (entry.isDirectory()) {
      const isOutput = isPackage && OUTPUT_FOLDERS.has(entry.name);
      if (!isOutput && !isIgnored(file, true, ignoreFiles)) yield* walk(file, ignoreFiles);
    } else if (isSource(file) && !GENERATED_FILE.test(file) && !isIgnored(file, false, ignoreFiles)) {
      // As in ESLint, a link to a file is followed and a link to a folder is not.
      if (entry.isFile() || (existsSync(file) && statSync(file).isFile())) yield file;
    }
  }
}

/** The source files at or under these paths, absolute and sorted. A path that is named outright is never skipped. */
export function findSourceFiles(paths: readonly string[], cwd: string): string[] {
  const files = paths.flatMap((given) => {
    const target = path.resolve(cwd, given);
    if (!existsSync(target)) throw new Error(`No such file or folder: ${given}`);
    if (statSync(target).isDirectory()) return [...walk(target, inheritedIgnoreFiles(target))];
    return isSource(target) ? [target] : [];
  });
  if (files.length === 0) throw new Error(`No JavaScript or TypeScript files in ${paths.join(", ")}`);
  return [...new Set(files)].sort();
}
