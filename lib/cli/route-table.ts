import type { Route } from "../model/index.js";
import { conditionsOf, filtersOf, type Gap, handlerNameOf, type Inventory, obstacleOf } from "./inventory.js";
import type { Progress } from "./progress.js";
import { aligned, type Cell, markdownCode, markdownText, type Paint, paragraphs, toJson } from "./text.js";

const COLUMNS = ["Method", "Path", "Handler", "Filters", "Location"];
const GAPS_TITLE = "Could not be read";

interface Row {
  readonly method: string;
  readonly path: string;
  readonly handler: string;
  readonly filters: readonly string[];
  readonly location: string;
  readonly note: string;
  readonly isBlocked: boolean;
}

function rowsOf(routes: readonly Route[], inventory: Inventory, progress: Progress): Row[] {
  return routes.map((route, done) => {
    progress.count("Comparing routes:", done, routes.length);
    const obstacle = obstacleOf(route);
    const conditions = conditionsOf(route).join(", ");
    return {
      method: route.method,
      path: route.path.label,
      handler: handlerNameOf(route),
      filters: filtersOf(route).map(({ name, uncertain }) => (uncertain ? `${name}?` : name)),
      location: inventory.locate(route.span),
      note: obstacle ?? (conditions && `only ${conditions}`),
      isBlocked: obstacle !== undefined,
    };
  });
}

export function gapLines(gaps: readonly Gap[], paint: Paint): string[] {
  const lines = gaps.map(({ file, line, reason }) => `  ${paint(`${file}:${line}`, "dim")}  ${paint(reason)}`);
  return lines.length > 0 ? [paint(GAPS_TITLE, "yellow"), ...lines] : [];
}

export function asTable(inventory: Inventory, progress: Progress, paint: Paint): string {
  const head = COLUMNS.map((title): Cell => [title.toUpperCase(), "dim"]);
  const cellsOf = ({ method, path, handler, filters, location, note, isBlocked }: Row): Cell[] => [
    [method, isBlocked ? "red" : "cyan"],
    [path, isBlocked ? "red" : undefined],
    [handler],
    [filters.join(", ")],
    [location, "dim"],
    [note, isBlocked ? "red" : "yellow"],
  ];
  const tables = inventory.listings.map(({ title, routes }) => [
    paint(title, "bold"),
    ...aligned([head, ...rowsOf(routes, inventory, progress).map(cellsOf)], paint),
  ]);
  return paragraphs([...tables, gapLines(inventory.gaps, paint)]);
}

export function asMarkdown(inventory: Inventory, progress: Progress): string {
  const code = (text: string): string => markdownCode(text, "table");
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const head = [...COLUMNS, "Note"];
  const cellsOf = ({ method, path, handler, filters, location, note }: Row): string[] => [
    markdownText(method),
    code(path),
    code(handler),
    filters.map(code).join(", "),
    code(location),
    markdownText(note),
  ];
  const tables = inventory.listings.flatMap(({ title, routes }) => [
    [`## ${markdownText(title)}`],
    [head, head.map(() => "---"), ...rowsOf(routes, inventory, progress).map(cellsOf)].map(line),
  ]);
  const gaps = inventory.gaps.map(
    ({ file, line, reason }) => `- ${markdownCode(`${file}:${line}`)}: ${markdownText(reason)}`,
  );
  return paragraphs([...tables, gaps.length > 0 ? [`## ${GAPS_TITLE}`] : [], gaps]);
}

export function asJson(inventory: Inventory): string {
  const routes = inventory.listings.flatMap(({ name, routes }) =>
    routes.map((route) => ({
      method: route.method,
      path: route.path.label,
      handler: handlerNameOf(route),
      ...inventory.placeOf(route.span),
      filters: filtersOf(route).map((filter) => filter.name),
      application: name ?? null,
    })),
  );
  return toJson({ routes, unresolved: inventory.gaps });
}
