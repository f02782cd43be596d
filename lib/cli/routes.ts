import { EXIT, parseArguments, refuseExtra, type ExitCode, type Terminal } from "./command.js";
import { Inventory } from "./inventory.js";
import { withProgress } from "./progress.js";
import { noRoutesNotice, readProject, readSettings, SETTINGS_HELP, SETTINGS_OPTION } from "./project.js";
import { asJson, asMarkdown, asTable } from "./route-table.js";
import { paintFor } from "./text.js";

export const help = `Usage: routewise routes [dir] [options]

Lists the routes of each application in a folder (by default, the current one), in matching order,
and under them what could not be read. It runs none of the code.

Options:
  -f, --format NAME  table, json or markdown (default: table)
  ${SETTINGS_HELP}
  -h, --help         Show this help

Exit codes: 0 listed, 2 could not run.
`;

const FORMATS = new Map([
  ["table", asTable],
  ["json", asJson],
  ["markdown", asMarkdown],
]);

export async function run(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { values, positionals } = parseArguments(args, {
    format: { type: "string", short: "f", default: "table" },
    ...SETTINGS_OPTION,
  });
  const [folder = ".", ...extra] = positionals;
  refuseExtra(extra);
  const format = FORMATS.get(values.format);
  if (!format)
    throw new Error(`Unknown format '${values.format}'. The formats are: ${[...FORMATS.keys()].join(", ")}.`);
  const settings = readSettings(values.settings, terminal.cwd);

  const { text, isEmpty } = await withProgress(terminal, (progress) => {
    const inventory = new Inventory(readProject(folder, settings, terminal.cwd, progress));
    return { text: format(inventory, progress, paintFor(terminal)), isEmpty: inventory.listings.length === 0 };
  });
  terminal.stdout.write(text);
  if (isEmpty) terminal.stderr.write(noRoutesNotice(folder, settings));
  return EXIT.clean;
}
