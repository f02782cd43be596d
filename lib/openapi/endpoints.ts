import type { Route } from "../model/index.js";
import { Operation } from "../model/operations/operation.js";
import { isRefused, toTemplates } from "../paths/index.js";
import { compareText } from "./json.js";
import type { Note } from "./schemas.js";

/** In the order in which OpenAPI lists them. */
export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/** One method and path template, with the route that serves it. */
export interface Endpoint {
  readonly method: string;
  readonly template: string;
  /** The route's own name for each parameter of the template, in order. */
  readonly ownNames: readonly string[];
  readonly operation: Operation;
}

const LACKS_PREFIX = "Paths are written without the prefix that cannot be read. Put it in the URL of a server.";
const PLACEHOLDER = /\{([^{}]*)\}/g;

export function namesIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name = ""]) => name);
}

/** Equal for templates that differ only in the names of their parameters, or in a final slash. */
export function outlineOf(template: string): string {
  return template.replace(PLACEHOLDER, "{}").replace(/(?<=.)\/$/, "");
}

/** The endpoints of some routes, by path and method. Of two routes for one endpoint, the earlier counts. */
export function endpointsOf(routes: readonly Route[], note: Note): Endpoint[] {
  const hasServer = routes.some(({ application }) => application.entry);
  const byKey = new Map<string, Endpoint>();
  for (const route of routes) {
    const operation = new Operation(route);
    const methods = methodsOf(route);
    const isReadable = route.path.known || lacksOnlyPrefix(route, hasServer);
    const templates = isReadable ? templatesOf(route) : [];
    const leaveOut = (cause: string): void => note(route.span, `\`${route.label}\` is left out, because ${cause}.`);
    if (!isReadable) leaveOut("a part of its path cannot be read");
    else if (methods.length === 0) leaveOut("OpenAPI has no such method");
    else if (templates.length === 0) leaveOut("OpenAPI cannot express its path");
    else if (!route.path.known) note(route.application.entry ?? { ...route.span, start: 0, end: 0 }, LACKS_PREFIX);
    for (const template of templates) {
      for (const method of methods) {
        const key = `${method} ${outlineOf(template)}`;
        const first = byKey.get(key)?.operation.route;
        if (!first) byKey.set(key, { method, template, ownNames: namesIn(template), operation });
        else if (route.method !== "ALL" && first.handler?.frame.node !== route.handler?.frame.node)
          leaveOut(`another route has ${route.method} ${template}`);
      }
    }
  }
  return [...byKey.values()].sort(
    (a, b) => compareText(a.template, b.template) || METHODS.indexOf(a.method) - METHODS.indexOf(b.method),
  );
}

function methodsOf({ method }: Route): string[] {
  return METHODS.filter((one) => (method === "ALL" ? one !== "trace" : one === method.toLowerCase()));
}

function templatesOf({ path: { pattern } }: Route): string[] {
  const templates = isRefused(pattern) ? [] : toTemplates(pattern);
  return templates.map((template) => template.replace(/^(?!\/)/, "/").replace(/(?<=.)\/$/, ""));
}

/** Whether all that cannot be read of a path stands at its start, and is common to the document's routes. */
function lacksOnlyPrefix({ path: { pieces } }: Route, hasServer: boolean): boolean {
  const last = pieces.findLastIndex(({ text }) => text === undefined);
  return pieces
    .slice(0, last + 1)
    .every(({ role, text }) => !text && (role === "prefix" || (role === "mount" && !hasServer)));
}

/** OpenAPI forbids two templates that differ only in their names, so all take those of the first. */
export function withSharedTemplates(endpoints: readonly Endpoint[]): Endpoint[] {
  const byOutline = new Map<string, string>();
  return endpoints.map((endpoint) => {
    const outline = outlineOf(endpoint.template);
    const template = byOutline.get(outline) ?? withUsableNames(endpoint.template);
    byOutline.set(outline, template);
    return { ...endpoint, template };
  });
}

/** A wildcard may have no name, and a router may let two parameters share one. */
function withUsableNames(template: string): string {
  const taken = new Set<string>();
  return template.replace(PLACEHOLDER, (_, own: string) => {
    const plain = own === "*" || own === "0" ? "wildcard" : own;
    let name = plain;
    for (let count = 2; taken.has(name); count++) name = `${plain}${count}`;
    taken.add(name);
    return `{${name}}`;
  });
}
