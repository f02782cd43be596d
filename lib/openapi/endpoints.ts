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
  const byKey = new Map<string, Endpoint>();
  for (const route of routes) {
    const operation = new Operation(route);
    const methods = METHODS.filter((method) =>
      route.method === "ALL" ? method !== "trace" : method === route.method.toLowerCase(),
    );
    const templates = route.path.known && !isRefused(route.path.pattern) ? toTemplates(route.path.pattern) : [];
    const obstacle = obstacleOf(route, methods, templates);
    if (obstacle) note(route.span, `\`${route.label}\` is left out, because ${obstacle}.`);
    for (const written of templates) {
      const template = written.replace(/^(?!\/)/, "/").replace(/(?<=.)\/$/, "");
      for (const method of methods) {
        const key = `${method} ${outlineOf(template)}`;
        const first = byKey.get(key)?.operation.route;
        if (!first) byKey.set(key, { method, template, ownNames: namesIn(template), operation });
        else if (route.method !== "ALL" && first.handler?.frame.node !== route.handler?.frame.node)
          note(route.span, `\`${route.label}\` is left out, because another route has its method and path.`);
      }
    }
  }
  return [...byKey.values()].sort(
    (a, b) => compareText(a.template, b.template) || METHODS.indexOf(a.method) - METHODS.indexOf(b.method),
  );
}

function obstacleOf({ path }: Route, methods: readonly string[], templates: readonly string[]): string | undefined {
  if (!path.known) return "a part of its path cannot be read";
  if (methods.length === 0) return "OpenAPI has no such method";
  return templates.length === 0 ? "OpenAPI cannot express its path" : undefined;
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
    const plain = own === "*" ? "wildcard" : own;
    let name = plain;
    for (let count = 2; taken.has(name); count++) name = `${plain}${count}`;
    taken.add(name);
    return `{${name}}`;
  });
}
