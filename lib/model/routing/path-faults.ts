import type { PathProblem } from "../../paths/index.js";
import type { Span } from "../../source/files/source-file.js";
import type { Application } from "../application.js";
import type { Route } from "../route.js";
import { offsetsOf, type RoutePath } from "../route-path.js";
import { readingsOf } from "./readings.js";

/** A part of a path that the router refuses, or reads otherwise than it was meant. */
export interface PathFault {
  readonly path: RoutePath;
  readonly span: Span | undefined;
  /** The application does not start. */
  readonly fatal: boolean;
  /** A clause that says what the router does. */
  readonly explanation: string;
  /** What the router writes instead. */
  readonly equivalent: string | undefined;
  /** The same as source text for `span`, where that lies inside a string. */
  readonly replacement: string | undefined;
}

export function pathFaultsOf(route: Route): PathFault[] {
  const { application, path } = route;
  if (!application.knowsPaths) return [];
  const problems = commonProblemsOf(application, path).filter(([problem]) => !isScopedName(problem, route));
  return problems.length > 0 ? problems.map((alike) => faultOf(alike, path)) : seamFaultsOf(path);
}

/** What stops start-up in the paths on which filters are bound. They match by looser rules than a route's do. */
export function filterPathFaultsOf(application: Application, paths: readonly RoutePath[]): PathFault[] {
  const faults = paths.flatMap((path) => commonProblemsOf(application, path).map((alike) => faultOf(alike, path)));
  return faults.filter(({ fatal }) => fatal);
}

/** The problems that a path has on every router that the application may run on, as each of those has them. */
function commonProblemsOf(application: Application, path: RoutePath): [PathProblem, ...PathProblem[]][] {
  const [likeliest, ...others] = readingsOf({ application, path });
  return likeliest.problems.flatMap((problem) => {
    const alike = others.map(({ problems }) => problems.find((other) => meet(other, problem)));
    return alike.every((other) => other !== undefined) && !dependsOnUnknown(problem, path) ? [[problem, ...alike]] : [];
  });
}

function meet(a: PathProblem, b: PathProblem): boolean {
  return a.start < b.end && b.start < a.end;
}

function faultOf(problems: [PathProblem, ...PathProblem[]], path: RoutePath): PathFault {
  const { start, end, fatal, explanation, replacement } = problems.find((one) => !one.fatal) ?? problems[0];
  const equivalent = problems.every((one) => one.replacement === replacement) ? replacement : undefined;
  const piece = path.pieceAt(start);
  const isInString = piece !== undefined && piece === path.pieceAt(end - 1) && offsetsOf(piece) !== undefined;
  return {
    path,
    span: path.spanOf(start, end),
    fatal,
    explanation,
    equivalent,
    replacement: isInString ? equivalent?.replace(/[\\"'`]/g, "\\$&") : undefined,
  };
}

/** A piece that cannot be read may supply the slash, or the text between two parameters. */
function dependsOnUnknown({ kind, start, end }: PathProblem, { placed }: RoutePath): boolean {
  const needsNeighbour = kind === "missing-slash" || kind === "adjacent-parameters";
  return placed.some(
    ({ piece, start: gap }) => piece.text === undefined && gap < end && (needsNeighbour ? gap >= start : gap > start),
  );
}

/** Each of Express's routers has parameters of its own, so a mounted one may use a name again. */
function isScopedName({ kind, start }: PathProblem, { controller, path }: Route): boolean {
  if (kind !== "duplicate-parameter" || controller || !path.routing.grammar.startsWith("express")) return false;
  const { parameters } = path.pattern;
  const name = parameters.find((parameter) => parameter.start === start)?.name;
  const earlier = parameters.findLast((parameter) => parameter.name === name && parameter.start < start);
  return earlier !== undefined && path.pieceAt(earlier.start) !== path.pieceAt(start);
}

/** Some frameworks put pieces side by side as they are written. */
function seamFaultsOf(path: RoutePath): PathFault[] {
  const filled = path.placed.filter(({ piece, added }) => piece.text === undefined || added !== "");
  return filled.flatMap(({ piece, start, added }, index) => {
    const before = filled[index - 1]?.added ?? "";
    const isGlued = /[\w}]$/.test(before) && /^(?:\w|:\w)/.test(added);
    const isDoubled = before.endsWith("/") && added.startsWith("/");
    if ((!isGlued && !isDoubled) || path.pattern.regExp) return [];
    const meant = `${before.replace(/\/$/, "")}/${added.replace(/^\//, "")}`;
    return {
      path,
      span: isGlued ? path.spanOf(start, start + added.length) : (path.spanOf(start, start + 1) ?? piece.span),
      fatal: false,
      explanation: `\`${before}\` and \`${added}\` are joined as they are written, so \`${meant}\` is not served`,
      equivalent: undefined,
      replacement: undefined,
    };
  });
}
