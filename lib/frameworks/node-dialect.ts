import type { Deed, Dialect } from "../model/dialect.js";
import { statusOf } from "../model/status.js";
import { isNullish, stringOf } from "../source/values/questions.js";
import type { Value } from "../source/values/value.js";

/** One entry for each of the space-separated names, with `%` in the trail standing for the name. */
export function forEachName<Entry>(trail: string, names: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(names.split(" ").map((name) => [trail.replace("%", name), entry]));
}

export const doesNothing = (): Deed[] => [];
export const answers = (): Deed[] => [{ kind: "answer" }];
export const setsStatus = ([status]: readonly Value[]): Deed[] => [
  { kind: "status", status: statusOf(status) ?? "unknown" },
];
export const answersWithStatus = ([status]: readonly Value[]): Deed[] => [
  { kind: "answer", status: statusOf(status) ?? "unknown" },
];
export const redirects = (args: readonly Value[]): Deed[] => [
  { kind: "answer", status: args.map(statusOf).find(Boolean) ?? (args.length > 1 ? "unknown" : 302) },
];

/** `next()`, `next("route")` or `next(error)`. */
export function handsOn([given]: readonly Value[]): Deed[] {
  return [
    { kind: "next", withError: given !== undefined && !isNullish(given) && !/^router?$/.test(stringOf(given) ?? "") },
  ];
}

const SETTERS =
  "set header headers setHeader append appendHeader type contentType cookie setCookie clearCookie location links vary attachment removeHeader";
const SENDERS = "send json jsonp end sendFile download render";

/** `(request, response, next)`, as Express and Fastify have them, and the frameworks that run on those. */
export const NODE_DIALECT: Dialect = {
  aliases: {
    ...forEachName("response.%()", `${SETTERS} ${SENDERS} status code writeHead`, "response"),
    "request.res": "response",
    "response.req": "request",
    "response.request": "request",
    "response.raw": "response",
  },
  collections: {
    request: "state",
    "request.params": "path",
    "request.query": "query",
    "request.body": "body",
    "request.headers": "header",
  },
  getters: { "request.get()": "header", "request.header()": "header" },
  deeds: {
    ...forEachName("response.%()", `${SETTERS} get getHeader getHeaders hasHeader setTimeout`, doesNothing),
    ...forEachName("response.%()", SENDERS, answers),
    ...forEachName("response.%()", "status code writeHead", setsStatus),
    "response.statusCode=": setsStatus,
    "response.sendStatus()": answersWithStatus,
    "response.redirect()": redirects,
    ...forEachName("request.%()", "destroy socket.destroy socket.end connection.destroy", (): Deed[] => [
      { kind: "handoff", of: "response" },
    ]),
    "next()": handsOn,
  },
  reaches: { request: ["request"], response: ["response"], next: ["next"] },
};
