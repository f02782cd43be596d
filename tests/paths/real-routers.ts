// The routers themselves, called with the options that their frameworks pass.
import { createRequire } from "node:module";
import FindMyWay from "find-my-way";
import { Hono } from "hono";
import type { Routing } from "../../lib/paths/index.js";
import * as convention from "../router/paths.js";

const require = createRequire(import.meta.url);

/** The position in the table of the route that gets a URL, and its parameters. */
export type Lookup = (url: string) => { index: number; params: object } | undefined;

/** Throws where the router refuses the table. */
export function realRouter(routing: Routing, paths: string[]): Lookup {
  if (routing.grammar === "fastify") return findMyWay(routing, paths);
  if (routing.grammar === "hono") return hono(routing, paths);
  if (routing.grammar === "convention") return conventionRouter(paths);
  const matchers = paths.map((path) => layer(routing, path, true));
  return (url) => matchers.map((match, index) => ({ index, params: match(url)! })).find(({ params }) => params);
}

export function accepts(routing: Routing, paths: string[]) {
  try {
    realRouter(routing, paths);
    return true;
  } catch {
    return false;
  }
}

/** One route of Express or Koa, or with `end` off, the path of its middleware. */
export function layer(routing: Routing, path: string, end: boolean): (url: string) => object | undefined {
  const { grammar, caseSensitive: sensitive, strictTrailingSlash: strict } = routing;
  if (grammar === "express5" || grammar === "koa8") {
    const loosened = grammar === "koa8" || strict || path === "/" ? path : path.replace(/\/+$/, "");
    const match = require("path-to-regexp-8").match(loosened, { sensitive, end, trailing: !strict });
    const asGiven = (value: string | string[]) => (grammar === "koa8" ? [value].flat().join("/") : value);
    return (url) => {
      const params: Record<string, string | string[]> | undefined = match(url).params;
      return params && Object.fromEntries(Object.entries(params).map(([name, value]) => [name, asGiven(value)]));
    };
  }
  const keys: { name: string }[] = [];
  const toRegExp =
    grammar === "koa6"
      ? require("path-to-regexp-6").pathToRegexp
      : require(`path-to-regexp-${grammar === "express4" ? 0 : 1}`);
  const regExp: RegExp = toRegExp(path, keys, { sensitive, strict, end });
  return (url) => {
    const values = regExp.exec(url)?.slice(1);
    return (
      values &&
      Object.fromEntries(
        values.flatMap((value, index) => (value === undefined ? [] : [[keys[index]!.name, decodeURIComponent(value)]])),
      )
    );
  };
}

function findMyWay({ caseSensitive, strictTrailingSlash }: Routing, paths: string[]): Lookup {
  const router = FindMyWay({ caseSensitive, ignoreTrailingSlash: !strictTrailingSlash, allowUnsafeRegex: true });
  for (const [index, path] of paths.entries()) router.on("GET", path, () => {}, { index });
  return (url) => {
    const found = router.find("GET", url);
    return found ? { index: found.store.index, params: { ...found.params } } : undefined;
  };
}

function hono({ strictTrailingSlash }: Routing, paths: string[]): Lookup {
  const app = new Hono({ strict: strictTrailingSlash });
  let found: ReturnType<Lookup>;
  for (const [index, path] of paths.entries()) {
    app.get(path, (context) => {
      found = { index, params: { ...context.req.param() } };
      return context.body(null);
    });
  }
  return (url) => {
    found = undefined;
    void app.request(url);
    return found;
  };
}

function conventionRouter(paths: string[]): Lookup {
  const routes = paths.map((path, index) => ({ index, pattern: convention.parsePath(path) }));
  const shapes = routes.flatMap(({ pattern }) => convention.shapesOf(pattern));
  if (new Set(shapes).size < shapes.length) throw new Error("Duplicate route");
  return (url) => {
    const found = convention.bestMatch(routes, url);
    return found && { index: found.route.index, params: found.params };
  };
}
