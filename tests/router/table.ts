import { declarationsOf, VERBS } from "./decorators.js";
import type { FilterDeclaration, HandlerDeclaration, RouteDeclaration, RouteOptions, Scope } from "./decorators.js";
import { formatPattern, parsePath, shapesOf, type Pattern } from "./paths.js";
import { signaturesOf, type Class, type Signature } from "./signatures.js";

/** One verb and path, with everything that runs for it. */
export interface Endpoint {
  verb: string;
  pattern: Pattern;
  socket: boolean;
  controller: Class;
  action: string;
  options: RouteOptions;
  filters: FilterDeclaration[];
  handlers: HandlerDeclaration[];
  signatures: Map<string, Signature>;
}

const RESOURCE = new Map([
  ["index", { verbs: ["GET"], path: "/" }],
  ["new", { verbs: ["GET"], path: "/new" }],
  ["create", { verbs: ["POST"], path: "/" }],
  ["show", { verbs: ["GET"], path: "/:id" }],
  ["edit", { verbs: ["GET"], path: "/:id/edit" }],
  ["update", { verbs: ["PATCH"], path: "/:id" }],
  ["replace", { verbs: ["PUT"], path: "/:id" }],
  ["destroy", { verbs: ["DELETE"], path: "/:id" }],
]);

/** Every endpoint of an application. Throws if two have the same verb and shape. */
export function buildTable(controllers: Class[]): Endpoint[] {
  const endpoints = controllers.flatMap(endpointsOf);
  const taken = new Map<string, Endpoint>();
  for (const endpoint of endpoints) {
    for (const shape of shapesOf(endpoint.pattern)) {
      const key = `${endpoint.verb} ${shape}`;
      const earlier = taken.get(key);
      if (earlier) throw new Error(`Duplicate route: ${label(endpoint)} repeats ${label(earlier)}`);
      taken.set(key, endpoint);
    }
  }
  return endpoints;
}

export function endpointsOf(controller: Class): Endpoint[] {
  const own = signaturesOf(controller);
  if (!own) throw new Error(`${controller.name} was compiled without the recordSignatures transformer`);
  if (own.abstract) return [];

  const lineage = lineageOf(controller);
  const declared = lineage.map(declarationsOf);
  const signatures = new Map(lineage.flatMap((owner) => Object.entries(signaturesOf(owner)?.methods ?? {})));
  const routes = inherit(declared.map((it) => it.routes));
  const filters = inherit(declared.map((it) => it.filters));
  const handlers = declared.flatMap((it) => it.handlers);
  const skips = declared.flatMap((it) => it.skips);

  const implicit = declared.findLast((it) => it.implicit)?.implicit;
  const claimed = [...routes, ...filters, ...handlers].map(({ name }) => name);
  const ignored = declared.flatMap((it) => it.ignored);
  for (const [name, signature] of signatures) {
    if (!implicit || !signature.public || claimed.includes(name) || ignored.includes(name)) continue;
    const route = implicit === "resourceful" ? RESOURCE.get(name) : { verbs: VERBS, path: `/${name}` };
    if (route) routes.push({ ...route, name, socket: false, options: {} });
  }

  return routes.flatMap(({ name: action, verbs, path, socket, options }: RouteDeclaration) => {
    const pattern = parsePath(path, baseOf(controller));
    const running = filters
      .filter((filter) => covers(filter.options, action))
      .filter((filter) => !skips.some(({ name, scope }) => name === filter.name && covers(scope, action)));
    const shared = { pattern, socket, controller, action, options, filters: running, handlers, signatures };
    return verbs.map((verb) => ({ verb, ...shared }));
  });
}

/** Ancestors' declarations first. A method that is decorated again loses what it inherited; `@ForceSsl` adds up. */
function inherit<Item extends { name: string }>(generations: Item[][]): Item[] {
  return generations.reduce((inherited, own) => [
    ...inherited.filter(({ name }) => name === "forceSsl" || !own.some((item) => item.name === name)),
    ...own,
  ]);
}

function lineageOf(target: Class): Class[] {
  return target === Function.prototype ? [] : [...lineageOf(Object.getPrototypeOf(target)), target];
}

function baseOf(controller: Class): string {
  const staticBase = Object.hasOwn(controller, "base") ? Reflect.get(controller, "base") : undefined;
  const snakeCase = controller.name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
  return declarationsOf(controller).base ?? staticBase ?? snakeCase;
}

function covers({ only, except = [] }: Scope, action: string): boolean {
  return (only === undefined || [only].flat().includes(action)) && ![except].flat().includes(action);
}

function label({ verb, pattern, controller, action }: Endpoint): string {
  return `${verb} ${formatPattern(pattern)} (${controller.name}.${action})`;
}
