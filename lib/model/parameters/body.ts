import { allowsFor } from "../../flow/absence.js";
import { contains, type Span } from "../../source/files/source-file.js";
import type { Code } from "../code/code.js";
import type { Route } from "../route.js";
import { fellowsOf } from "./consumers.js";

/** Where a route's handler counts on a body: the arguments that bind one, or else its first read of one. */
export function bodyReadsOf(route: Route): Span[] {
  const { bindings, handler } = route;
  const bound = bindings.filter(({ source, code }) => source === "body" || (code && firstBodyRead(code)));
  const read = bound.length === 0 && handler && firstBodyRead(handler);
  if (bound.length === 0 && !read) return [];
  // A handler that serves other methods too may take a body just where there is one.
  const isShared = servesOtherMethods(route);
  if (read) return isShared || isFilledByFilters(route) ? [] : [read];
  return bound.filter(({ argument }) => !isShared || !argument.optional).map(({ declaration }) => declaration);
}

/** Middleware may use the body to carry values of its own to the handler. */
function isFilledByFilters({ filters }: Route): boolean {
  return filters.some(({ code }) => code?.request.writes.some(({ source }) => source === "body"));
}

function servesOtherMethods(route: Route): boolean {
  const uses = route.handler ? fellowsOf({ code: route.handler, route }) : [];
  return uses.some(({ route: { method } }) => method !== "GET" && method !== "HEAD");
}

/** Code that also looks elsewhere, and the general helpers that it calls, do not count on a body. */
function firstBodyRead({ request, extent, role }: Code): Span | undefined {
  const values = request.reads.filter(({ source }) => source === "body");
  if (values.length > 0 && values.every(({ absence }) => absence === "fallback")) return undefined;
  const whole = request.opened?.find(({ source, span }) => source === "body" && contains(extent, span));
  if (!whole) return role === "handler" ? values.find(({ span }) => contains(extent, span))?.span : undefined;
  const isOptional = whole.absence === "fallback" && values.length === 0;
  return isOptional || (role !== "handler" && (whole.conditional || allowsFor(whole.absence))) ? undefined : whole.span;
}
