import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { writeFiles } from "../support/files.js";
import { sharedDirectory } from "../support/scratch.js";

/** The time that a test needs if it is the first to ask for an installation. */
export const INSTALL_TIMEOUT = 280_000;

const root = path.join(import.meta.dirname, "../..");
const PACKAGE_SOURCES = "package.json package-lock.json tsconfig.json .gitignore README.md LICENSE lib scripts".split(
  " ",
);

// `npm test` describes this checkout in the environment, which would lead a nested npm back into it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|GIT_(DIR|INDEX|WORK))/.test(name),
  ),
);
const NPM_SETTINGS = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };

function execute(cwd: string, command: string, args: string[], variables = {}) {
  return promisify(execFile)(command, args, { cwd, env: { ...env, ...NPM_SETTINGS, NO_COLOR: "1", ...variables } });
}

/** A repository that holds the working tree's sources, so that building disturbs nothing in the checkout. */
function repository(name: string) {
  return sharedDirectory(name, async (directory) => {
    for (const source of PACKAGE_SOURCES.filter((it) => existsSync(path.join(root, it)))) {
      cpSync(path.join(root, source), path.join(directory, source), { recursive: true });
    }
    const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((it) => [
      "-c",
      it,
    ]);
    await execute(directory, "git", ["init"]);
    await execute(directory, "git", ["add", "."]);
    await execute(directory, "git", [...settings, "commit", "--message", "Snapshot"]);
  });
}

async function tarball() {
  const packed = await sharedDirectory("packed", async (directory) => {
    const source = await repository("to-pack");
    symlinkSync(path.join(root, "node_modules"), path.join(source, "node_modules"), "junction");
    await execute(source, "npm", ["pack", "--pack-destination", directory]);
  });
  return path.join(packed, readdirSync(packed)[0]);
}

export interface Installation {
  from?: "pack" | "git";
  eslint?: "8.57" | "9" | "10";
}

export function install({ from = "pack", eslint = "9" }: Installation) {
  return sharedDirectory(`${from}-eslint-${eslint}`, async (directory) => {
    const plugin = from === "pack" ? await tarball() : `git+${pathToFileURL(await repository("to-clone"))}`;
    writeFiles(directory, { "package.json": JSON.stringify({ private: true }) });
    await execute(directory, "npm", ["install", "--save-dev", plugin, `eslint@${eslint}`]);
  });
}

/** A project outside the checkout, with these files, in which the built plugin and ESLint are installed. */
export async function installedProject(files: Record<string, string>, installation: Installation = {}) {
  const modules = path.join(await install(installation), "node_modules");
  const directory = mkdtempSync(path.join(modules, "../../project-"));
  symlinkSync(modules, path.join(directory, "node_modules"), "junction");
  writeFiles(directory, { "package.json": JSON.stringify({ private: true }), ...files });

  /** Runs a command there, with the installed ones on the path. It does not throw on a failing exit code. */
  async function run(command: string, args: string[], variables = {}) {
    const PATH = `${path.join(modules, ".bin")}${path.delimiter}${process.env.PATH}`;
    const ended = await execute(directory, command, args, { PATH, ...variables }).catch((error) => error);
    return { code: ended.code ?? 0, stdout: ended.stdout, stderr: ended.stderr };
  }
  return { directory, run };
}
