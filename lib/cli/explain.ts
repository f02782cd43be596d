import { EXIT, parseArguments, refuseExtra, type ExitCode, type Terminal } from "./command.js";
import { Explanation } from "./explanation.js";
import { Inventory } from "./inventory.js";
import { withProgress } from "./progress.js";
import { noRoutesNotice, readProject, readSettings, SETTINGS_HELP, SETTINGS_OPTION } from "./project.js";
import { parseRequest } from "./request.js";
import { gapLines } from "./route-table.js";
import { paintFor, paragraphs } from "./text.js";

export const help = `Usage: routewise explain METHOD URL [dir] [options]

Says which handler gets a request, with its parameter values, its filters in running order, and the routes
that lose. URL is a path such as /users/7, or a whole URL. It runs none of the code, and sends nothing.

Options:
  ${SETTINGS_HELP}
  -h, --help         Show this help

Exit codes: 0 explained, whether or not a route matches; 2 could not run.
`;

export async function run(args: string[], terminal: Terminal): Promise<ExitCode> {
  const { values, positionals } = parseArguments(args, SETTINGS_OPTION);
  const [method, url, folder = ".", ...extra] = positionals;
  if (method === undefined || url === undefined) throw new Error("Give a method and a URL, such as: GET /users/7");
  refuseExtra(extra);
  const request = parseRequest(method, url);
  const settings = readSettings(values.settings, terminal.cwd);
  const paint = paintFor(terminal);

  const { text, isEmpty } = await withProgress(terminal, (progress) => {
    const inventory = new Inventory(readProject(folder, settings, terminal.cwd, progress));
    const { blocks } = new Explanation(request, inventory, paint);
    return { text: paragraphs([...blocks, gapLines(inventory.gaps, paint)]), isEmpty: inventory.listings.length === 0 };
  });
  terminal.stdout.write(text);
  if (isEmpty) terminal.stderr.write(noRoutesNotice(folder, settings));
  return EXIT.clean;
}
