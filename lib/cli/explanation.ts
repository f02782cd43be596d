import type { ExceptionFilter, Filter, Match, Route } from "../model/index.js";
import {
  conditionsOf,
  filtersOf,
  handlerNameOf,
  type Inventory,
  isPlaceholder,
  type Listing,
  obstacleOf,
} from "./inventory.js";
import { nearestRoutes, possibleRoutes } from "./nearby-routes.js";
import { type Request, servesHost } from "./request.js";
import { aligned, type Cell, type Paint } from "./text.js";

/** What becomes of one request, as lines for a terminal. */
export class Explanation {
  constructor(
    private readonly request: Request,
    private readonly inventory: Inventory,
    private readonly paint: Paint,
  ) {}

  /** One block for each application that may answer, or else the nearest routes. */
  get blocks(): string[][] {
    const { listings } = this.inventory;
    const answers = listings.map((listing) => this.answerOf(listing)).filter((lines) => lines.length > 0);
    if (answers.length > 0) return answers;
    const nearest = nearestRoutes(
      listings.flatMap(({ routes }) => routes),
      this.request,
    );
    return [[this.paint(`No route matches ${this.asked}.`, "red"), ...this.routeList("Nearest routes", nearest)]];
  }

  private get asked(): string {
    return `${this.request.method} ${this.request.path}`;
  }

  private answerOf({ name, title, applications, routes }: Listing): string[] {
    const { method, path } = this.request;
    const matches = applications
      .flatMap((application) => application.match(method, path))
      .filter(({ route }) => servesHost(route, this.request) !== false);
    const possible = possibleRoutes(routes, this.request);
    if (matches.length + possible.length === 0) return [];
    const certain = matches.findIndex((match) => !match.handsOn && this.conditionsOn(match.route).length === 0);
    const inLine = certain < 0 ? matches : matches.slice(0, certain + 1);
    const losers = matches.slice(inLine.length).map(({ route }) => route);
    const isOrderKnown = applications.length === 1 && applications.every(({ knowsPaths }) => knowsPaths);
    return [
      this.paint(
        name === undefined ? `${this.asked}, in no application that was found` : `${this.asked} in ${title}`,
        "bold",
      ),
      ...inLine.flatMap((match, turn) => this.detailsOf(match, turn === 0 ? "Handler" : "Next in line")),
      ...this.routeList(isOrderKnown ? "Also match, and lose" : "Also match, in an order that is not known", losers),
      ...this.routeList("May match: a part of the path cannot be read", possible),
    ];
  }

  private conditionsOn(route: Route): string[] {
    const hostFits = servesHost(route, this.request) === true;
    return conditionsOf({ ...route, hosts: hostFits ? [] : route.hosts });
  }

  private detailsOf({ route, parameters, handsOn }: Match, title: string): string[] {
    const obstacle = obstacleOf(route);
    const notes = [
      ...this.conditionsOn(route).map((condition) => `It answers only ${condition}.`),
      handsOn && "It may hand the request on to the next route.",
      obstacle?.startsWith("stops") && `It ${obstacle}.`,
      (route.opaque || route.filters.some((filter) => isPlaceholder(filter, route))) &&
        "Code that cannot be read may add filters.",
    ].flatMap((note): Cell[][] => (note ? [[[note, "yellow"]]] : []));
    const valueRow = ([name, value]: [string, unknown]): Cell[] => [[name, "cyan"], [JSON.stringify(value)]];
    const exceptionFilters = route.exceptionFilters.filter((filter) => !isPlaceholder(filter, route));
    return [
      ...this.routeList(title, [route]),
      ...this.indented(notes),
      ...this.section("Path parameters", Object.entries(parameters).map(valueRow)),
      ...this.section("Query", [...this.request.query].map(valueRow)),
      ...this.section("Filters, in running order", this.filterRows(route)),
      ...this.section(
        "Exception filters, in the order tried",
        exceptionFilters.map((filter) => this.catcherRow(filter)),
      ),
    ];
  }

  private filterRows(route: Route): Cell[][] {
    const row = (filter: Filter, reach: string): Cell[] => [
      [filter.kind, "cyan"],
      [filter.name],
      ...this.bindingOf(filter, reach),
    ];
    // The pipes of one argument run after those of the whole route.
    const ofArguments = route.bindings.flatMap(({ pipes, argument, name, source }) =>
      pipes.map((pipe) => row(pipe, `argument ${argument.name ?? name ?? source}`)),
    );
    return [...filtersOf(route).map((filter) => row(filter, filter.level)), ...ofArguments];
  }

  private catcherRow(filter: ExceptionFilter): Cell[] {
    const { name, catches, level } = filter;
    const words = { all: "everything", unknown: "errors that cannot be read" };
    const caught = typeof catches === "string" ? words[catches] : catches.map((error) => error.name).join(", ");
    return [[name], [`catches ${caught}`], ...this.bindingOf(filter, level)];
  }

  private bindingOf({ span, uncertain }: Filter | ExceptionFilter, reach: string): Cell[] {
    return [[reach], [this.inventory.locate(span), "dim"], [uncertain ? "not always" : "", "yellow"]];
  }

  private routeList(title: string, routes: readonly Route[]): string[] {
    const rowOf = (route: Route): Cell[] => [
      [route.label, "cyan"],
      [handlerNameOf(route)],
      [this.inventory.locate(route.span), "dim"],
    ];
    return this.section(title, routes.map(rowOf));
  }

  private section(title: string, rows: readonly Cell[][]): string[] {
    return rows.length > 0 ? ["", this.paint(title, "bold"), ...this.indented(rows)] : [];
  }

  private indented(rows: readonly Cell[][]): string[] {
    return aligned(rows, this.paint).map((line) => `  ${line}`);
  }
}
