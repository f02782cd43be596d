import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { compile } from "./compile.js";
import * as router from "./index.js";

/** Runs a source file with the router's exports in scope, and returns what it exports. */
export function load(source: string, modules: Record<string, string> = {}) {
  const exports = {};
  const scope = { ...router, exports, require: (name: string) => load(modules[name]!) };
  new Function(...Object.keys(scope), compile(source))(...Object.values(scope));
  return exports as Record<string, new () => object>;
}

/** Serves the classes that a source file exports, until the test ends. */
export async function start(source: string, modules?: Record<string, string>) {
  const errors: unknown[] = [];
  const controllers = Object.values(load(source, modules)).filter((value) => typeof value === "function");
  const server = router.createServer(controllers, { onError: (error) => errors.push(error) });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const address = { host: "127.0.0.1", port: (server.address() as AddressInfo).port, agent: false };

  async function request(line: string, body = "", headers = {}) {
    const [method, path] = line.split(" ");
    const [response] = await once(http.request({ ...address, method, path, headers }).end(body), "response");
    return response as http.IncomingMessage;
  }

  /** The status and body of the answer to a request such as `GET /books`. */
  async function ask(...args: Parameters<typeof request>) {
    const response = await request(...args);
    return `${response.statusCode} ${await text(response)}`.trim();
  }

  return { address, ask, request, errors, routes: server.routes.map(({ method, path }) => `${method} ${path}`) };
}
