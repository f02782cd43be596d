// Installs the project's packages, and with --runtimes the frameworks and tools of the tests, where they are missing or stale.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";

const root = path.join(import.meta.dirname, "..");
const runtimes = path.join(root, "tests/live/runtimes");

const readJson = (...segments) => JSON.parse(readFileSync(path.join(...segments), "utf8"));

function isCurrent(directory) {
  return Object.entries(readJson(directory, "package-lock.json").packages).every(([folder, locked]) => {
    if (folder === "") return true;
    const manifest = path.join(directory, folder, "package.json");
    return existsSync(manifest) ? readJson(manifest).version === locked.version : locked.optional || locked.devOptional;
  });
}

function install(directory) {
  console.error(`Installing packages in ${path.relative(root, directory) || "."}`);
  const flags = "--no-save --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error";
  const { status } = spawnSync(`npm install ${flags}`, { cwd: directory, shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

const wanted = process.argv.includes("--runtimes")
  ? [...readdirSync(runtimes).map((name) => path.join(runtimes, name)), path.join(root, "tests/package/tools")]
  : [];
for (const directory of [root, ...wanted]) if (!isCurrent(directory)) install(directory);
