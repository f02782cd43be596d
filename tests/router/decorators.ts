import type { Path } from "./paths.js";
import type { Class } from "./signatures.js";

export const VERBS = ["GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "HEAD", "TRACE"];

export type Config = Record<string, unknown>;
export type Converter =
  | ((raw: string, config: Config) => unknown)
  | (new (config: Config) => { convert(raw: string): unknown })
  | { convert(raw: string, config: Config): unknown };

export interface BindingOptions {
  body?: string;
  map?: Record<string, string>;
  config?: Record<string, Config>;
  converters?: Record<string, Converter>;
}

export interface RouteOptions extends BindingOptions {
  statusCode?: number;
  status?: Record<string, number>;
}

export interface Scope {
  only?: string | string[];
  except?: string | string[];
}

export interface ControllerOptions {
  implicit?: "resourceful" | "methodName";
}

export type FilterKind = "before" | "around" | "after";
export type RouteDeclaration = { name: string; verbs: string[]; path: Path; socket: boolean; options: RouteOptions };
export type FilterDeclaration = { name: string; kind: FilterKind; options: Scope & BindingOptions };
export type HandlerDeclaration = { name: string; error: Class; options: RouteOptions };

/** What the decorators of one class, without its ancestors, have said. */
export interface Declarations extends ControllerOptions {
  base?: string;
  routes: RouteDeclaration[];
  filters: FilterDeclaration[];
  handlers: HandlerDeclaration[];
  skips: { name: string; scope: Scope }[];
  ignored: string[];
}

type MethodDecorator = (prototype: object, name: string) => void;
type RouteDecorator = (...args: (Path | Path[] | RouteOptions)[]) => MethodDecorator;

const declarations = new WeakMap<object, Declarations>();

export function declarationsOf(target: object): Declarations {
  const own = declarations.get(target) ?? { routes: [], filters: [], handlers: [], skips: [], ignored: [] };
  declarations.set(target, own);
  return own;
}

export const Get = routeDecorator(["GET"]);
export const Post = routeDecorator(["POST"]);
export const Put = routeDecorator(["PUT"]);
export const Patch = routeDecorator(["PATCH"]);
export const Delete = routeDecorator(["DELETE"]);
export const Options = routeDecorator(["OPTIONS"]);
export const Head = routeDecorator(["HEAD"]);
export const Trace = routeDecorator(["TRACE"]);
export const Route = routeDecorator(VERBS);
export const WebSocket = routeDecorator(["GET"], true);

export function Controller(base?: string | ControllerOptions, options?: ControllerOptions): (target: Class) => void {
  return (target) => {
    Object.assign(declarationsOf(target), typeof base === "object" ? base : { base, ...options });
  };
}

export function Filter(kind: FilterKind, options: Scope & BindingOptions = {}): MethodDecorator {
  if (!["before", "around", "after"].includes(kind)) throw new Error(`Unknown kind of filter: ${kind}`);
  return onMethod((own, name) => insert(own.filters, { name, kind, options }));
}

export function Exception(error: Class, options: RouteOptions = {}): MethodDecorator {
  return onMethod((own, name) => insert(own.handlers, { name, error, options }));
}

export function Ignore(): MethodDecorator {
  return onMethod((own, name) => own.ignored.push(name));
}

export function SkipAction(names: string | string[], scope: Scope = {}): (target: Class) => void {
  return (target) => {
    declarationsOf(target).skips.push(...[names].flat().map((name) => ({ name, scope })));
  };
}

export function ForceSsl(scope: Scope = {}): (target: object, action?: string) => void {
  return (target, action) => {
    const { filters } = declarationsOf(action ? target.constructor : target);
    filters.unshift({ name: "forceSsl", kind: "before", options: action ? { only: action } : scope });
  };
}

function routeDecorator(verbs: string[], socket = false): RouteDecorator {
  const isPath = (value: unknown): value is Path => typeof value === "string" || value instanceof RegExp;
  return (...args) => {
    const paths = args.flat().filter(isPath);
    const options = (args.flat().find((value) => !isPath(value)) ?? {}) as RouteOptions;
    if (paths.length === 0) paths.push("/");
    return onMethod((own, name) =>
      insert(own.routes, ...paths.map((path) => ({ name, verbs, path, socket, options }))),
    );
  };
}

function onMethod(declare: (own: Declarations, name: string) => void): MethodDecorator {
  return (prototype, name) => {
    if (typeof prototype !== "function") declare(declarationsOf(prototype.constructor), name);
  };
}

/** Stacked decorators are applied from the bottom up; this keeps them in the order in which they are written. */
function insert<Item extends { name: string }>(list: Item[], ...items: Item[]): void {
  const index = list.findIndex(({ name }) => name === items[0]?.name);
  list.splice(index < 0 ? list.length : index, 0, ...items);
}
