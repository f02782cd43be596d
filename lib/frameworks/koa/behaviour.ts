import type { Contract } from "../../model/contract.js";
import type { Dialect } from "../../model/dialect.js";
import type { GrammarName, Routing } from "../../paths/index.js";
import { errorsWithStatus } from "../calls/errors.js";
import type { Behaviour, Setting, Usage } from "../calls/style.js";
import {
  answers,
  doesNothing,
  forEachName,
  handsOn,
  redirects,
  setsStatus,
  takesOver,
  throws,
} from "../node-dialect.js";

const DIALECT: Dialect = {
  aliases: { "context.response": "context", "context.request.ctx": "context" },
  collections: {
    "context.state": "state",
    ...forEachName("context.%", "params request.params", "path"),
    ...forEachName("context.%", "query request.query", "query"),
    ...forEachName("context.%", "headers header request.headers request.header", "header"),
    "context.request.body": "body",
  },
  getters: forEachName("context.%()", "get request.get", "header"),
  deeds: {
    ...forEachName(
      "context.%()",
      "set append remove vary attachment is accepts assert cookies.get cookies.set",
      doesNothing,
    ),
    "context.body=": answers,
    "context.status=": setsStatus,
    "context.redirect()": redirects,
    "context.throw()": throws,
    ...forEachName("context.%=", "respond res.statusCode", takesOver),
    "next()": handsOn,
  },
  reaches: {
    context: ["request", "response"],
    "context.request": ["request"],
    "context.res": ["response"],
    next: ["next"],
  },
};

const NOT_FOUND = "the client gets 404";

/** Middleware that answers with what the handler returns, and middleware that answers once the handler is done. */
const TAKES_RESULT = /[=(:]\s*await next\(\)|\bnext\(\)\s*\.then\(\s*\(?\w/;
const ANSWERS_AFTERWARDS = /await next\(\)(?:(?!\bcatch\b|=>|\bfunction\b)[^]){0,400}\.(?:body|status)\s*=[^=]/;

export function behaviourOf({ majorOf, sources }: Setting): Behaviour {
  const isAnywhere = (sign: RegExp): boolean => sources.filesMatching(sign).length > 0;
  const router = majorOf("@koa/router") ?? majorOf("koa-router");
  const routingOf = (grammar: GrammarName): Routing => ({
    grammar,
    precedence: "first",
    caseSensitive: false,
    strictTrailingSlash: false,
  });
  return {
    framework: {
      name: "koa",
      major: majorOf("koa"),
      adapter: undefined,
      routing: routingOf(router === undefined ? "koa6" : router >= 14 ? "koa8" : router >= 9 ? "koa6" : "koa-legacy"),
      otherRoutings: router === undefined ? [routingOf("koa8"), routingOf("koa-legacy")] : [],
      conflicts: { head: "in-turn" },
      errorAdvice: "Use `ctx.throw()`, give the error a `status`, or catch it in middleware.",
    },
    dialect: DIALECT,
    nextIndex: 1,
    errors: errorsWithStatus(),
    filtersApply: "follows",
    errorHandlersApply: "scope",
    takingErrors: /\bcatch\b/,
    onUncalledFactory: "every request that reaches it gets 404",
    join: (_, text) => text,
    argumentsOf: ({ slot }) => [...(slot === "param" ? [undefined] : []), "context", "next"],
    contractOf(usage): Contract {
      const contract = contractOf(usage);
      const answeredElsewhere = { ...contract, onSilence: undefined, onLateAnswer: undefined };
      if (isAnywhere(TAKES_RESULT))
        return { ...answeredElsewhere, onReturnedValue: undefined, onReturnedError: undefined };
      return usage.role === "handler" && isAnywhere(ANSWERS_AFTERWARDS) ? answeredElsewhere : contract;
    },
  };
}

function contractOf({ role }: Usage): Contract {
  const answering: Contract = {
    result: "ignored",
    next: "next()",
    statusSuffices: true,
    onSilence: NOT_FOUND,
    silenceMayBeMeant: true,
    onReturnedValue: NOT_FOUND,
    onReturnedError: NOT_FOUND,
    answerAdvice: "Assign it to `ctx.body`.",
  };
  if (role === "handler")
    return { ...answering, onLateAnswer: NOT_FOUND, lateAnswerAdvice: "Return or await what it waits for." };
  return {
    ...answering,
    defaultStatus: 200,
    statusAdvice: "Set `ctx.status`.",
    onUnawaitedNext: "the client gets 404 once a later handler waits for anything, and an error there ends the process",
    onSecondNext: "the client gets 500 after the handler has run",
    onNextAfterAnswer: "the handler still runs, and the client gets what it answers",
    onNextWithError: "the handler still runs",
  };
}
