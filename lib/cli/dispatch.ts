import { createRequire } from "node:module";
import { EXIT, type Command, type ExitCode, type Terminal } from "./command.js";

/** A command is loaded only when it runs, so that none pays for what another imports. */
const COMMANDS = new Map<string, { summary: string; load: () => Promise<Command> }>([
  ["check", { summary: "Lint routes, with no config file", load: () => import("./check.js") }],
  ["routes", { summary: "List the routes", load: () => import("./routes.js") }],
  ["explain", { summary: "Say which handler and filters get a request", load: () => import("./explain.js") }],
  ["openapi", { summary: "Write or check an OpenAPI document", load: () => import("./openapi.js") }],
]);

const HELP = `Usage: routewise <command> [options]

Commands:
${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(15)}${summary}`).join("\n")}

Options:
  -h, --help     Show this help, or a command's
  -v, --version  Show the version

Exit codes: 0 clean, 1 errors or drift, 2 could not run.
`;

function version(): string {
  return (createRequire(import.meta.url)("../../package.json") as { version: string }).version;
}

async function runCommand(args: string[], terminal: Terminal): Promise<ExitCode> {
  const print = (text: string): ExitCode => {
    terminal.stdout.write(text);
    return EXIT.clean;
  };
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const wantsHelp = flags.includes("--help") || flags.includes("-h");
  if (flags.includes("--version") || flags.includes("-v")) return print(`${version()}\n`);

  const [name, ...rest] = args;
  const command = await COMMANDS.get(name ?? "")?.load();
  if (command) return wantsHelp ? print(command.help) : command.run(rest, terminal);
  if (wantsHelp || name === "help") return print(HELP);

  const fault =
    name === undefined ? "No command given" : `Unknown ${name.startsWith("-") ? "option" : "command"} '${name}'`;
  throw new Error(`${fault}. The commands are: ${[...COMMANDS.keys()].join(", ")}. See --help.`);
}

/** Runs a command line. Whatever stops it becomes one line on standard error. */
export async function dispatch(args: string[], terminal: Terminal): Promise<ExitCode> {
  try {
    return await runCommand(args, terminal);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    terminal.stderr.write(`routewise: ${message.trim().replace(/\s*\p{Cc}+\s*/gu, " ")}\n`);
    return EXIT.couldNotRun;
  }
}
