import { baseArgumentsOf } from "../../flow/errors/types.js";
import { HttpErrors } from "../../model/code/failures.js";
import type { Contract } from "../../model/contract.js";
import type { Deed, Dialect } from "../../model/dialect.js";
import { statusOf } from "../../model/status.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { isNullish } from "../../source/values/questions.js";
import { force, UNDEFINED, type Value } from "../../source/values/value.js";
import type { Behaviour, Setting, Usage } from "../calls/style.js";
import { httpErrorsAncestors } from "../installed-errors.js";
import { doesNothing, forEachName, handsOn, redirects, setsStatus } from "../node-dialect.js";

/** `c.json(body)`, `c.json(body, 404)` or `c.json(body, { status: 404 })` */
function makesResponse([, given = UNDEFINED]: readonly Value[]): Deed[] {
  const status = given.kind === "object" ? propertyOf(given, "status") : given;
  return [isNullish(status) ? { kind: "answer" } : { kind: "answer", status: statusOf(status) ?? "unknown" }];
}

const DIALECT: Dialect = {
  aliases: {
    "context.req": "request",
    "request.param()": "parameters",
    "request.query()": "query",
    ...forEachName("request.%()", "json parseBody", "body"),
  },
  collections: { parameters: "path", query: "query", body: "body", "context.var": "state" },
  getters: {
    "request.param()": "path",
    ...forEachName("request.%()", "query queries", "query"),
    "request.header()": "header",
    "context.get()": "state",
  },
  deeds: {
    ...forEachName("context.%()", "header set setRenderer", doesNothing),
    ...forEachName("context.%()", "json text html body newResponse", makesResponse),
    "context.notFound()": (): Deed[] => [{ kind: "answer", status: 404 }],
    "context.redirect()": redirects,
    "context.status()": setsStatus,
    "context.res=": (): Deed[] => [{ kind: "handoff", of: "response" }],
    "next()": handsOn,
  },
  reaches: { context: ["request", "response"], request: ["request"], next: ["next"] },
};

const HTTP_EXCEPTION = "hono:HTTPException";

function errorsOf(): HttpErrors {
  return new HttpErrors(
    (origin) => (`${origin.package}:${origin.name}` === HTTP_EXCEPTION ? [":Error"] : httpErrorsAncestors(origin)),
    (value, type) => {
      const status = statusOf(force(baseArgumentsOf(value)?.[0]?.value ?? UNDEFINED));
      if (type.ancestry.includes(HTTP_EXCEPTION)) return { isHttp: true, status };
      const makesItsOwn = value.kind === "instance" && propertyOf(value, "getResponse").kind === "function";
      return type.complete && !makesItsOwn ? { isHttp: false } : {};
    },
  );
}

export function behaviourOf({ majorOf }: Setting): Behaviour {
  return {
    framework: {
      name: "hono",
      major: majorOf("hono"),
      adapter: undefined,
      routing: { grammar: "hono", precedence: "first", caseSensitive: true, strictTrailingSlash: true },
      otherRoutings: [],
      conflicts: { head: "always" },
      errorAdvice: "Throw an `HTTPException`, or map it in `onError`.",
    },
    dialect: DIALECT,
    nextIndex: 1,
    coveringAdvice: (path) => `Write the path as \`${path}/*\`.`,
    errors: errorsOf(),
    filtersApply: "follows",
    errorHandlersApply: "scope",
    takingErrors: /\.error\b/,
    onUncalledFactory: "every request that reaches it gets 500",
    join: (soFar, text) => (soFar.endsWith("/") ? "" : "/") + text.replace(/^\//, ""),
    argumentsOf: ({ role }) => (role === "exception-filter" ? [undefined, "context"] : ["context", "next"]),
    contractOf,
  };
}

function contractOf({ role }: Usage): Contract {
  const unanswered = role === "handler" ? "the client gets 404, or 500 behind middleware" : "the client gets 500";
  const answering: Contract = {
    result: "response",
    onSilence: unanswered,
    onDroppedAnswer: unanswered,
    onReturnedValue: "the client gets 500",
    onReturnedError: "the client gets 500",
    answerAdvice: "Return a response, such as `c.json(…)`.",
  };
  if (role === "exception-filter")
    return { ...answering, defaultStatus: 200, statusAdvice: "Give the response a status." };
  if (role === "handler") return { ...answering, next: "next()" };
  return {
    ...answering,
    next: "next()",
    onUnawaitedNext: "the client gets 500 once a later handler waits for anything",
    onSecondNext: "the client gets 500 after the handler has run",
    onNextAfterAnswer: "the handler still runs, and the client gets what it answers",
    onNextWithError: "the handler still runs",
    onReturnAfterNext: "the client gets the handler's response instead",
    refusalAdvice: "Return the response.",
  };
}
