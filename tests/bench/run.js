// Measures the built plugin against a floor: ESLint with @typescript-eslint/parser and no rules.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { generateApplication } from "./generate.js";
import { median } from "./median.js";

const USAGE = `Usage: npm run bench -- [DIR] [options]

  DIR                The application. Without it, one is generated
  --files N          The size of the generated application (default: 2000)
  --controller FILE  The file to lint alone (default: the largest *controller.ts)
  --runs N           Alternating runs of each measure (default: 5)
  --only NAMES       Some of: whole,idle,cold,edit,check,routes
  --peers DIR        A folder with @darraghor/eslint-plugin-nestjs-typed and nestjs-doctor installed`;

function fail(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const options = Object.fromEntries(
    ["files", "controller", "runs", "only", "peers"].map((name) => [name, { type: "string" }]),
  );
  try {
    return parseArgs({ options: { ...options, help: { type: "boolean" } }, allowPositionals: true });
  } catch (error) {
    return fail(error.message);
  }
}

const { values, positionals } = readArguments();
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}
for (const name of ["files", "runs"]) {
  if (!/^[1-9]\d*$/.test(values[name] ?? "1")) fail(`--${name} must be a positive whole number.`);
}
const given = (name) => path.resolve(process.env.INIT_CWD ?? ".", name);
const directory = positionals[0] ? given(positionals[0]) : mkdtempSync(path.join(tmpdir(), "routewise-bench-"));
if (!existsSync(directory)) fail(`${directory} does not exist.`);
if (!positionals[0]) {
  process.on("exit", () => rmSync(directory, { recursive: true }));
  generateApplication(directory, Number(values.files ?? 2000));
}

const sources = readdirSync(directory, { recursive: true })
  .filter((name) => name.endsWith(".ts") && !/(?:^|[\\/])(?:node_modules|dist)[\\/]/.test(name))
  .map((name) => path.join(directory, name));
const [largest] = sources
  .filter((name) => /controller\.ts$/i.test(name))
  .sort((a, b) => statSync(b).size - statSync(a).size);
const controller = values.controller
  ? given(values.controller)
  : (largest ?? fail("No controller was found. Name one with --controller."));

const here = (name) => path.join(import.meta.dirname, name);
const peers = values.peers && given(values.peers);
const lint = (subject, mode) => [here("lint.js"), subject, mode, directory, controller];
const command = (name) => [here("../../dist/cli/main.js"), name];
const doctor = peers && [path.join(peers, "node_modules/.bin/nestjs-doctor"), ".", "--json"];

function measure(args) {
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, ["--require", here("report-memory.cjs"), ...args], {
    cwd: directory,
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  if (status !== 0 && (status !== 1 || args[0] === here("lint.js"))) fail(`${args.join(" ")} failed:\n${output[2]}`);
  return { ms: args[2] === "edit" ? Number(output[1]) : performance.now() - started, mb: Number(output[3]) / 1024 };
}

const MEASURES = [
  {
    name: "whole",
    title: "Whole project",
    floor: "whole",
    own: lint("routewise", "whole"),
    peer: peers && lint(peers, "whole"),
  },
  { name: "idle", title: "Whole project, one empty rule", floor: "whole", own: lint("idle", "whole") },
  { name: "check", title: "routewise check", floor: "whole", own: command("check"), peer: doctor },
  { name: "routes", title: "routewise routes", floor: "whole", own: command("routes") },
  {
    name: "cold",
    title: "One controller, cold",
    floor: "cold",
    own: lint("routewise", "cold"),
    peer: peers && lint(peers, "cold"),
  },
  { name: "edit", title: "One controller after an edit", floor: "edit", own: lint("routewise", "edit") },
].filter(({ name }) => values.only?.split(",").includes(name) ?? true);
if (MEASURES.length === 0) fail("--only names no measure.");

const samples = new Map(MEASURES.map((one) => [one, []]));
for (let run = 0; run < Number(values.runs ?? 5); run++) {
  const floors = {};
  for (const one of MEASURES) {
    floors[one.floor] ??= measure(lint("floor", one.floor));
    samples.get(one).push({ floor: floors[one.floor], own: measure(one.own), peer: one.peer && measure(one.peer) });
  }
}

function row(taken, unit) {
  const middle = (of, digits) => Number(median(taken.map(of)).toFixed(digits));
  return {
    ratio: middle(({ own, floor }) => own[unit] / floor[unit], 2),
    routewise: `${middle(({ own }) => own[unit], 0)} ${unit}`,
    floor: `${middle(({ floor }) => floor[unit], 0)} ${unit}`,
    ...(taken[0].peer && { "peer's ratio": middle(({ peer, floor }) => peer[unit] / floor[unit], 2) }),
  };
}

const rows = [...samples].flatMap(([{ name, title }, taken]) => [
  [title, row(taken, "ms")],
  ...(name === "whole" ? [["Its peak memory", row(taken, "mb")]] : []),
]);
console.log(
  `${sources.length} files, ${path.relative(directory, controller)}; Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`,
);
console.table(Object.fromEntries(rows));
