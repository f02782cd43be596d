import path from "node:path";
import type { Application, ExceptionFilter, Filter, Route, Span, Unresolved } from "../model/index.js";
import type { RouteFacts } from "../model/route.js";
import { inMatchingOrder } from "../model/routing/matches.js";
import { MAX_PATH_LENGTH } from "../paths/index.js";
import type { Project } from "../project/load-project.js";

export interface Place {
  /** Relative to the folder that was read, with forward slashes. */
  readonly file: string;
  readonly line: number;
}

export interface Gap extends Place {
  readonly reason: string;
}

/** The routes of one application, or all those for which none was found. */
export interface Listing {
  /** The file that creates the application. */
  readonly name: string | undefined;
  readonly title: string;
  readonly applications: readonly Application[];
  /** In matching order. */
  readonly routes: readonly Route[];
}

/** What the commands show of a project: its routes, and what could not be read. */
export class Inventory {
  readonly listings: readonly Listing[];
  /** Files with routes that no application has, although all the applications are fully read. */
  private readonly strays: readonly Application[];

  constructor(private readonly project: Project) {
    const servers = project.applications.filter(({ entry }) => entry);
    const lone = project.applications.filter(({ entry }) => !entry);
    this.strays = lone.filter((application) => isStray(application, servers));
    const unplaced = lone.filter((application) => !this.strays.includes(application));
    const rest = { name: undefined, title: "In no application that was found", applications: unplaced };
    this.listings = [...servers.map((server) => this.headingOf(server, servers)), rest]
      .map((heading) => ({ ...heading, routes: heading.applications.flatMap(inMatchingOrder).filter(hasOwnPath) }))
      .filter(({ routes }) => routes.length > 0);
  }

  /** In the order of their files and lines, each once. */
  get gaps(): Gap[] {
    const served = this.project.applications.filter((application) => !this.strays.includes(application));
    const gaps = [
      ...this.project.unresolved,
      ...served.flatMap(({ unresolved, routes }) => [...unresolved, ...routes.flatMap(gapsInPath)]),
      ...this.strays.flatMap(({ routes }) => routes.map(strayGap)),
    ].map(({ span, reason }) => ({ ...this.placeOf(span), reason }));
    const distinct = [...new Map(gaps.map((gap) => [JSON.stringify(gap), gap])).values()];
    return distinct.sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  }

  placeOf({ file, start }: Span): Place {
    return { file: path.relative(this.project.root, file.path).replaceAll(path.sep, "/"), line: file.lineAt(start) };
  }

  /** `src/users.controller.ts:12` */
  locate(span: Span): string {
    const { file, line } = this.placeOf(span);
    return `${file}:${line}`;
  }

  private headingOf(server: Application, servers: readonly Application[]): Omit<Listing, "routes"> {
    const entry = server.entry as Span;
    const sharesFile = servers.some((other) => other !== server && other.entry?.file === entry.file);
    const name = sharesFile ? this.locate(entry) : this.placeOf(entry).file;
    const { name: framework, major, adapter } = server.framework;
    const platform = [framework, major, adapter && adapter !== framework && `on ${adapter}`].filter(Boolean).join(" ");
    return { name, title: `${name} (${platform})`, applications: [server] };
  }
}

function isStray({ framework }: Application, servers: readonly Application[]): boolean {
  const alike = servers.filter((server) => server.framework.name === framework.name);
  return alike.length > 0 && alike.every(({ complete }) => complete);
}

function strayGap({ controller, span, label }: Route): Unresolved {
  const subject = controller?.name ?? label;
  return { span: controller?.span ?? span, reason: `\`${subject}\` is in none of the applications that were found.` };
}

function hasOwnPath({ path: { pieces } }: Route): boolean {
  return pieces.every(({ role, text }) => role !== "own" || text !== undefined);
}

function gapsInPath(route: Route): Unresolved[] {
  const own = `The path of the ${route.method} route of \`${handlerNameOf(route)}\``;
  if (route.path.text.length > MAX_PATH_LENGTH) {
    return [
      { span: route.span, reason: `${own} is past the limit pathLength (${MAX_PATH_LENGTH}), and is not matched.` },
    ];
  }
  const subjects = { own, prefix: "The prefix", version: "A version", mount: "A mount path", base: "A base path" };
  return route.path.pieces
    .filter(({ text }) => text === undefined)
    .map(({ role, span, reason = "it is only known at run time" }) => ({
      span: span ?? route.controller?.span ?? route.span,
      reason: `${subjects[role]} cannot be read, because ${reason}.`,
    }));
}

export function handlerNameOf({ controller, action, handler }: Route): string {
  return controller && action ? `${controller.name}.${action}` : (handler?.name ?? action ?? "(anonymous)");
}

/** A stand-in for whatever code that cannot be read may have bound globally. */
export function isPlaceholder(filter: Filter | ExceptionFilter, { application: { entry } }: Route): boolean {
  const { span, level, uncertain, code } = filter;
  return level === "global" && uncertain && !code && (span === entry || span.start === span.end);
}

export function filtersOf(route: Route): Filter[] {
  return route.filters.filter((filter) => !isPlaceholder(filter, route));
}

/** What limits a route to some of the requests that its method and path match. */
export function conditionsOf({ uncertain, versions, hosts, constraints }: RouteFacts): string[] {
  const choices = (what: string, values: Route["hosts"]): string[] =>
    values === "unknown"
      ? [`for a ${what} that cannot be read`]
      : values.length > 0
        ? [`for ${what} ${values.join(" or ")}`]
        : [];
  return [
    ...choices("version", versions),
    ...choices("host", hosts),
    ...(constraints ? ["under its constraints"] : []),
    ...(uncertain ? ["on a condition at start-up"] : []),
  ];
}

/** Why no request reaches a route, if none does. */
export function obstacleOf(route: Route): string | undefined {
  const refusal = route.pathFaults.find(({ fatal }) => fatal);
  if (refusal) return `stops start-up: ${refusal.explanation}`;
  const { kind, by } = route.shadow ?? {};
  if (!by) return undefined;
  const other = `${by.label} (${handlerNameOf(by)})`;
  if (kind === "clash" || kind === "overlap") return `stops start-up: it conflicts with ${other}`;
  return kind === "tie" ? `duplicate of ${other}` : `unreachable: shadowed by ${other}`;
}
