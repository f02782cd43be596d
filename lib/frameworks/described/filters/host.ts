import type { ExceptionFilter, Filter } from "../../../model/filter.js";
import { type PathPiece, pieceOf } from "../../../model/route-path.js";
import { contains, type Span } from "../../../source/files/source-file.js";
import { type Element, flatten } from "../../../source/values/questions.js";
import { isCall, makerOf, methodCallsOn } from "../../../source/values/terms.js";
import { type Call, type CallTerm, type Term, unknown, type Value } from "../../../source/values/value.js";
import { arityOf } from "../../calls/arguments.js";
import { providedBy } from "../../installed-middleware.js";
import type { Sources } from "../../reader.js";
import type { Middleware } from "./middleware.js";

/** What the Express or Koa application around a decorator framework adds to its routes. */
export interface Host {
  readonly prefix: readonly PathPiece[];
  readonly filters: readonly Filter[];
  readonly errorHandlers: readonly ExceptionFilter[];
}

/** Signs of something that takes the errors of a whole application. */
const HANDLES_ERRORS =
  /@Catch\(|\b(?:setErrorHandler|setErrorConfig|onError)\(|\(\s*_?e(?:rr(?:or)?)?\b[^(),]*,\s*_?req\w*\b[^(),]*,\s*_?res\w*\b[^(),]*,/;

/** A placeholder for error handlers that are out of sight, if the project shows signs of any. */
export function hiddenErrorHandlers(span: Span, sources: Sources): ExceptionFilter[] {
  if (sources.filesMatching(HANDLES_ERRORS).length === 0) return [];
  return [{ name: "unknown", span, level: "global", uncertain: true, code: undefined, catches: "unknown" }];
}

/** A host that is not in sight. */
export function hiddenHost(span: Span, sources: Sources): Host {
  return { prefix: [], filters: [], errorHandlers: hiddenErrorHandlers(span, sources) };
}

/** Reads the application or router to which a call adds routes. Its functions are checked by its own reader. */
export function hostOf(server: Value, adding: Call, middleware: Middleware, sources: Sources, depth = 0): Host {
  const { span } = adding;
  const placeholder = middleware.filter("middleware", { value: unknown(), uncertain: true, span }, "global", span);
  if (server.kind !== "term" || depth > 8) return { ...hiddenHost(span, sources), filters: [placeholder] };
  const isOpen = !isCall(server) || server.escapes.some((escape) => !contains(span, escape));
  const uses = methodCallsOn(server).filter(({ parent }) => parent.name === "use");
  const [before, after] = [true, false].map((isBefore) =>
    uses.filter(({ call }) => call.order < adding.order === isBefore).flatMap(attachedBy),
  ) as [Element[], Element[]];
  const outer = outerHostOf(server, span, middleware, sources, depth);
  return {
    prefix: outer.prefix,
    filters: [
      ...outer.filters,
      ...(isOpen ? [placeholder] : []),
      ...before.map((element) => withoutErrorsTaken(middleware.filter("middleware", element, "global", span), element)),
    ],
    errorHandlers: [
      ...after.filter(mayHandleErrors).map((element) => middleware.exceptionFilter(element, "global", span)),
      ...(isOpen ? hiddenErrorHandlers(span, sources) : []),
      ...outer.errorHandlers,
    ],
  };
}

/** Koa's middleware has two parameters, and may catch what comes after it. */
function withoutErrorsTaken(filter: Filter, { value }: Element): Filter {
  return value.kind === "function" && arityOf(value) === 2 ? { ...filter, takes: () => undefined } : filter;
}

function outerHostOf(server: Term, span: Span, middleware: Middleware, sources: Sources, depth: number): Host {
  const [mount, another] = server.passedTo.filter(({ parent }) => parent.name === "use");
  if (!mount && makerOf(server)?.name !== "Router") return { prefix: [], filters: [], errorHandlers: [] };
  if (!mount || another) {
    return {
      ...hiddenHost(span, sources),
      prefix: [pieceOf("prefix", unknown("it is not known where its router is mounted"), span)],
    };
  }
  const outer = hostOf(mount.call.self, mount.call, middleware, sources, depth + 1);
  const given = flatten(mount.call.args).filter(({ value }) => value !== server);
  const path = given.find(({ value }, index) => index === 0 && mayBePath(value));
  const filters = given.filter((one) => one !== path).map((one) => middleware.filter("middleware", one, "group", span));
  return {
    prefix: [...outer.prefix, ...(path ? [pieceOf("prefix", path.uncertain ? unknown() : path.value, path.span)] : [])],
    filters: [...outer.filters, ...filters],
    errorHandlers: outer.errorHandlers,
  };
}

function mayBePath(value: Value): boolean {
  return ["primitive", "regexp", "unknown"].includes(value.kind) || (value.kind === "term" && !isCall(value));
}

/** What is bound to a path may or may not run for a route. */
function attachedBy({ call }: CallTerm): Element[] {
  const given = flatten(call.args);
  const functions = given.filter(({ value }) => value.kind !== "primitive" && value.kind !== "regexp");
  const isPartial = functions.length < given.length || call.condition !== undefined;
  return functions.map((element) => ({ ...element, uncertain: element.uncertain || isPartial }));
}

function mayHandleErrors({ value }: Element): boolean {
  return value.kind === "function" ? arityOf(value) === 4 : providedBy(value) === undefined;
}
