import { type Json, type JsonObject, listIn, objectIn } from "./json.js";

/** The path of a server's URL, without a final slash: `/api` for `https://{host}/api/`. */
function basePathOf(server: Json): string {
  const { url, variables } = objectIn(server);
  const filled = String(url ?? "").replace(/\{([^{}]*)\}/g, (written, name: string) =>
    String(objectIn(objectIn(variables)[name]).default ?? written),
  );
  return filled.replace(/^(?:(?:[^/]*:)?\/\/)?[^/]*/, "").replace(/\/+$/, "");
}

/** Each path that a document's own paths may lie under. */
export function basePathsOf({ servers, basePath }: JsonObject): string[] {
  return [...listIn(servers), ...(typeof basePath === "string" ? [{ url: basePath }] : [])].map(basePathOf);
}

/** What is left of a path after a base path, if it lies under that. */
export function below(basePath: string, path: string): string | undefined {
  return path === basePath ? "/" : path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : undefined;
}

/** The same servers for a path that lies outside their base path. */
export function withoutBasePath(servers: readonly Json[], basePath: string): Json[] {
  return servers.map((server) => {
    const url = String(objectIn(server).url).replace(/\/+$/, "");
    return { ...objectIn(server), url: url.slice(0, -basePath.length) || "/" };
  });
}

/** The base path that every server spells out, and that some of the paths start with. Otherwise empty. */
export function sharedBasePath(servers: readonly Json[], paths: readonly string[]): string {
  const [first = ""] = servers.map(basePathOf);
  const isShared = servers.every(
    (server) => basePathOf(server) === first && String(objectIn(server).url).replace(/\/+$/, "").endsWith(first),
  );
  return isShared && paths.some((path) => below(first, path)) ? first : "";
}
