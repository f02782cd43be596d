import type { Deed, Dialect } from "../model/dialect.js";
import { statusOf } from "../model/status.js";
import { isNullish, stringOf } from "../source/values/questions.js";
import { makerOf } from "../source/values/terms.js";
import type { Value } from "../source/values/value.js";

type Deeds = (args: readonly Value[]) => Deed[];

/** One entry for each of the space-separated names, with `%` in the trail standing for the name. */
export function forEachName<Entry>(trail: string, names: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(names.split(" ").map((name) => [trail.replace("%", name), entry]));
}

export const doesNothing = (): Deed[] => [];
export const answers = (): Deed[] => [{ kind: "answer" }];
export const throws = (): Deed[] => [{ kind: "throw" }];
/** The code takes the response into its own hands, and nothing more is known of it. */
export const takesOver = (): Deed[] => [{ kind: "handoff", of: "response" }];
export const setsStatus: Deeds = ([status]) => [{ kind: "status", status: statusOf(status) ?? "unknown" }];
export const answersWithStatus: Deeds = ([status]) => [{ kind: "answer", status: statusOf(status) ?? "unknown" }];
export const redirects: Deeds = (args) => [
  args.length > 1
    ? { kind: "answer", status: args.map(statusOf).find(Boolean) ?? "unknown" }
    : { kind: "answer", status: 302, redirectsPlainly: true },
];

/** `next()`, `next("route")` or `next(error)`. */
export function handsOn([given]: readonly Value[]): Deed[] {
  const withError = given !== undefined && !isNullish(given) && !/^router?$/.test(stringOf(given) ?? "");
  return [{ kind: "next", withError }];
}

/** What a framework does with the number in `send(404)`, `json(404, body)` and `json(body, 404)`. */
export type StatusArguments = "honoured" | "ignored" | "unknown";

function sends(statusArguments: StatusArguments, isStatusAlone: boolean): Deeds {
  return (args) => {
    const written = args.length > 1 || isStatusAlone ? args.map(statusOf).find(isStatusCode) : undefined;
    if (written === undefined) {
      const mayHoldStatus = args.length > 1 && statusArguments !== "ignored";
      return [{ kind: "answer", streams: args.some(isStream), ...(mayHoldStatus && { status: "unknown" }) }];
    }
    if (statusArguments === "ignored") return [{ kind: "answer", ignoredStatus: written }];
    return [{ kind: "answer", status: statusArguments === "honoured" ? written : "unknown" }];
  };
}

function isStatusCode(status: number | undefined): boolean {
  return status !== undefined && Number.isInteger(status) && status >= 200 && status < 600;
}

function isStream(value: Value): boolean {
  return /(?:^|\.)(?:createReadStream|Readable\.from)$/.test(makerOf(value)?.name ?? "");
}

/** The deeds of `send` and `json`, to spread over a dialect's where the framework and its version are known. */
export function sendingDeeds(statusArguments: StatusArguments): Dialect["deeds"] {
  return {
    "response.send()": sends(statusArguments, true),
    ...forEachName("response.%()", "json jsonp", sends(statusArguments, false)),
  };
}

const SETTERS =
  "set header headers setHeader setHeaders append appendHeader type contentType cookie setCookie clearCookie " +
  "location links vary attachment removeHeader";
const GETTERS = "get getHeader getHeaders getHeaderNames hasHeader";

/** `(request, response, next)`, as Express and Fastify have them, and the frameworks that run on those. */
export const NODE_DIALECT: Dialect = {
  aliases: {
    ...forEachName(
      "response.%()",
      `${SETTERS} send json jsonp end sendStatus status code writeHead on once`,
      "response",
    ),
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
    ...forEachName("response.%()", `${SETTERS} ${GETTERS} on once off`, doesNothing),
    ...sendingDeeds("unknown"),
    "response.end()": (args): Deed[] => [{ kind: "answer", closes: args.length === 0 }],
    // Given a callback, these leave a failure, or the whole answer, to it.
    ...forEachName("response.%()", "sendFile download render", (args: readonly Value[]) =>
      args.slice(1).some(({ kind }) => kind === "function" || kind === "term") ? takesOver() : answers(),
    ),
    ...forEachName("response.%()", "status code writeHead", setsStatus),
    "response.statusCode=": setsStatus,
    "response.sendStatus()": answersWithStatus,
    "response.redirect()": redirects,
    ...forEachName("request.%.destroy()", "raw socket connection raw.socket", takesOver),
    ...forEachName("request.%()", "destroy socket.end connection.end socket.resetAndDestroy", takesOver),
    "next()": handsOn,
    "request.next()": handsOn,
  },
  reaches: {
    request: ["request"],
    response: ["response"],
    ...forEachName<readonly "response"[]>("response.%", "socket connection", ["response"]),
    next: ["next"],
  },
  receivers: { "pipe(response)": (): Deed[] => [{ kind: "handoff", of: "response", streams: true }] },
};
