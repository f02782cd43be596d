import { METHODS } from "node:http";
import type { Route } from "../model/index.js";

/** A request as a client would send it. */
export interface Request {
  readonly method: string;
  readonly path: string;
  readonly query: URLSearchParams;
  /** Absent unless a whole URL is given. */
  readonly host: string | undefined;
}

const KNOWN_METHODS = new Set([...METHODS, "QUERY"]);
/** Only there to parse a path by. Nothing is ever sent. */
const ANY_ORIGIN = "http://host.invalid";

export function parseRequest(method: string, url: string): Request {
  if (!KNOWN_METHODS.has(method.toUpperCase())) {
    throw new Error(`Unknown method '${method}'. Write a request such as: GET /users/7`);
  }
  const isWhole = /^(?:https?|wss?):\/\//i.test(url);
  const whole = isWhole ? url : `${ANY_ORIGIN}${url.startsWith("/") ? "" : "/"}${url}`;
  if (!URL.canParse(whole)) throw new Error(`'${url}' is not a URL. Write a path such as /users/7, or a whole URL.`);
  const { pathname, searchParams, hostname } = new URL(whole);
  return { method: method.toUpperCase(), path: pathname, query: searchParams, host: isWhole ? hostname : undefined };
}

/** Whether a route serves the request's host, or `undefined` if that cannot be told. */
export function servesHost({ hosts }: Route, { host }: Request): boolean | undefined {
  if (hosts.length === 0) return true;
  if (hosts === "unknown" || host === undefined || hosts.some((one) => /[^\w.:-]/.test(one))) return undefined;
  const expressionOf = (pattern: string): RegExp =>
    new RegExp(`^${pattern.replaceAll(".", "\\.").replace(/:\w+/g, ".+")}$`, "i");
  return hosts.some((pattern) => expressionOf(pattern).test(host));
}
