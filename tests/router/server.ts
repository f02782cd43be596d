import { randomUUID } from "node:crypto";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { BadRequest } from "./binding.js";
import { send, type Answer, type Session } from "./context.js";
import { dispatch } from "./dispatch.js";
import { bestMatch, formatPattern, type Params } from "./paths.js";
import type { Class } from "./signatures.js";
import { buildTable, type Endpoint } from "./table.js";

export interface ServerOptions {
  /** Makes the controller for one request. By default its constructor is called without arguments. */
  instantiate?: (controller: Class) => object;
  /** Replaces the sessions that are kept in memory under a cookie. */
  session?: (request: IncomingMessage) => Session;
  /** Receives each error that no exception handler takes. By default it goes to `console.error`. */
  onError?: (error: unknown) => void;
}

export interface RouteInfo {
  method: string;
  path: string;
  handler: string;
  filters: string[];
}

export type Server = http.Server & { routes: RouteInfo[] };

/** An unstarted server for some controllers. Throws on a malformed path or a duplicate route. */
export function createServer(controllers: Class[], options: ServerOptions = {}): Server {
  const { instantiate = (controller) => Reflect.construct(controller, []), onError = console.error } = options;
  const table = buildTable(controllers);
  const sessions = new Map<string, Session>();

  function sessionOf(request: IncomingMessage, response: ServerResponse): Session {
    const id = /(?:^|; )session=([^;]+)/.exec(request.headers.cookie ?? "")?.[1] ?? randomUUID();
    const session = sessions.get(id) ?? {};
    if (!sessions.has(id)) response.setHeader("set-cookie", `session=${id}; Path=/; HttpOnly`);
    sessions.set(id, session);
    return session;
  }

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<Answer> {
    const [pathname = "", ...search] = (request.url ?? "").split("?");
    const match = find(table, request.method, pathname);
    if (!match) return { status: 404, body: { error: "Not Found" } };
    const input = {
      params: match.params,
      query: new URLSearchParams(search.join("?")),
      contentType: request.headers["content-type"] ?? "",
      body: await text(request),
    };
    const session = options.session?.(request) ?? sessionOf(request, response);
    return dispatch(match.route, instantiate(match.route.controller), { request, response, input, session, onError });
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      send(response, await answer(request, response));
    } catch (error) {
      if (error instanceof BadRequest) return send(response, { status: 400, body: { error: error.message } });
      onError(error);
      send(response, { status: 500, body: { error: "Internal Server Error" } });
    }
  }

  const server = http.createServer(serve).on("upgrade", (request, connection, head) => {
    const response = new http.ServerResponse(request);
    response.shouldKeepAlive = false;
    response.assignSocket(request.socket);
    response.on("finish", () => request.socket.destroySoon());
    connection.on("error", () => connection.destroy());
    connection.unshift(head);
    void serve(request, response);
  });
  return Object.assign(server, { routes: table.map(describe) });
}

function find(table: Endpoint[], method = "GET", pathname: string): { route: Endpoint; params: Params } | undefined {
  const candidates = table.filter(({ verb }) => verb === method);
  try {
    return bestMatch(candidates, pathname) ?? (method === "HEAD" ? find(table, "GET", pathname) : undefined);
  } catch {
    throw new BadRequest("Malformed path");
  }
}

function describe({ verb, pattern, controller, action, filters }: Endpoint): RouteInfo {
  const ordered = ["around", "before", "after"].flatMap((kind) => filters.filter((filter) => filter.kind === kind));
  return {
    method: verb,
    path: formatPattern(pattern),
    handler: `${controller.name}.${action}`,
    filters: ordered.map(({ name }) => name),
  };
}
