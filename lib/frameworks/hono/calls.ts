import { type Element, flatten, stringOf, whyUnknown } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf, type Origin } from "../../source/values/terms.js";
import { type Call, type CallTerm, force, type Item, primitive, type Value } from "../../source/values/value.js";
import { chainIn, isOff, isPath, optionOf, pathsIn, verbOf } from "../calls/arguments.js";
import { addChain } from "../calls/functions/chains.js";
import { type Forest, onlyIf, type Site } from "../calls/routers/forest.js";
import { pieceFor } from "../calls/routers/stack.js";
import type { Handle, RouterTraits } from "../calls/routers/tree.js";

export function routerOf(origin: Origin, options: Value | undefined): RouterTraits | undefined {
  const isHono =
    origin.package === "hono"
      ? origin.name === "Hono"
      : origin.package === "@hono/zod-openapi" && origin.name === "OpenAPIHono";
  return isHono ? { kind: "application", routing: { strictTrailingSlash: !isOff(options, "strict") } } : undefined;
}

export function resultOf(method: string, { call }: CallTerm, handle: Handle): Handle | undefined {
  const [first] = call.args;
  if (method === "basePath" && first) {
    const [path] = pathsIn(first);
    return path && { router: handle.router, base: [...handle.base, pieceFor("base", path)] };
  }
  return verbOf(method) || /^(?:on|use|route|mount|onError|notFound|openapi|doc|doc31)$/.test(method)
    ? handle
    : undefined;
}

export function read(method: string, { call }: CallTerm, handle: Handle, forest: Forest): void {
  const site = { forest, handle, call };
  const [first, second, ...rest] = call.args;
  const verb = verbOf(method);
  if (!first) return;
  if (verb || method === "use") {
    const hasPath = second !== undefined && isPath(first);
    // A verb without a path is for that of the call before it.
    if (hasPath || !verb) handle.paths = hasPath ? pathsIn(first) : [pathOf("*", call)];
    const functions = functionsIn(call.args.slice(hasPath ? 1 : 0));
    if (verb) addRoute([verb], functions, site);
    else for (const attached of functions) addMiddleware(attached, site);
  } else if (method === "onError") {
    for (const attached of flatten([first])) forest.add(handle, call, { kind: "errors", attached });
  } else if (!second) return;
  else if (method === "on") {
    handle.paths = pathsIn(second);
    addRoute(
      flatten([first]).flatMap(({ value }) => stringOf(value)?.toUpperCase() ?? []),
      functionsIn(rest),
      site,
    );
  } else if (method === "route") readMount(first, second, site);
  else if (method === "mount") forest.add(handle, call, { kind: "gap", isMounted: true });
  else if (method === "openapi") readDescribedRoute(force(first.value), second, site);
}

function pathOf(text: string, { span }: Call): Element {
  return { value: primitive(text), uncertain: false, span };
}

/** The functions among some arguments, with those that `...factory.createHandlers()` lists. */
function functionsIn(args: readonly Item[]): Element[] {
  return chainIn(args).flatMap((element) => {
    const { value } = element;
    return isCall(value) && value.parent.name === "createHandlers" ? flatten(value.call.args) : [element];
  });
}

function addRoute(methods: readonly string[], functions: readonly Element[], site: Site): void {
  const paths = site.handle.paths ?? [pathOf("/", site.call)];
  if (methods.length > 0) addChain(site, { methods, paths, functions, nextIndex: 1 });
}

function addMiddleware(attached: Element, { forest, handle, call }: Site): void {
  const [path] = handle.paths ?? [];
  const head = /^(|.*\/)\*$/.exec(stringOf(path?.value) ?? "\0")?.[1];
  if (!path || head === undefined)
    return forest.add(handle, call, { kind: "use", paths: handle.paths, exact: true, attached });
  const paths = head.length > 1 ? [{ ...path, value: primitive(head.slice(0, -1)) }] : undefined;
  forest.add(handle, call, { kind: "use", paths, attached });
}

function readMount(prefix: Item, child: Item, { forest, handle, call }: Site): void {
  for (const element of flatten([child])) {
    const router = forest.handleOf(element.value)?.router;
    if (!router) {
      const reason = `What is mounted here cannot be read, because ${whyUnknown(element.value)}.`;
      forest.add(handle, call, { kind: "gap", isMounted: true, reason });
      continue;
    }
    for (const path of pathsIn(prefix))
      forest.add(handle, onlyIf(element, call), { kind: "mount", path, router, copies: true });
  }
}

/** `app.openapi(createRoute({ method, path }), handler)` */
function readDescribedRoute(given: Value, handler: Item, site: Site): void {
  const route = isCall(given) && makerOf(given)?.name === "createRoute" ? argumentOf(given, 0) : given;
  const [method, path] = [stringOf(optionOf(route, "method")?.value), optionOf(route, "path")];
  if (!method || !path) {
    const reason = "The description of this route cannot be read.";
    return site.forest.add(site.handle, site.call, { kind: "gap", isMounted: true, reason });
  }
  const text = stringOf(path.value)?.replace(/\/\{(.+?)\}/g, "/:$1");
  site.handle.paths = [text === undefined ? path : { ...path, value: primitive(text) }];
  const middleware = optionOf(route, "middleware");
  addRoute([method.toUpperCase()], flatten([...(middleware ? [middleware] : []), handler]), site);
}
