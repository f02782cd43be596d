import type { Framework } from "../../model/application.js";
import type { Contract } from "../../model/contract.js";
import type { Dialect } from "../../model/dialect.js";
import type { Routing } from "../../paths/index.js";
import { errorsWithStatus } from "../calls/errors.js";
import type { Behaviour, Setting, Usage } from "../calls/style.js";
import { NODE_DIALECT, sendingDeeds } from "../node-dialect.js";

/** Packages that make Express 4 pass a rejection to its error handlers. */
const CATCHES_REJECTIONS =
  /["'](?:express-async-errors|express-async-error|async-express-errors|@awaitjs\/express)["']/;
const HEADER_SETTERS = "set header setHeader append type contentType cookie clearCookie location attachment".split(" ");
const HANGS = "the request hangs";

export function behaviourOf({ majorOf, sources }: Setting): Behaviour {
  const major = majorOf("express");
  const dropsRejections = major !== undefined && major <= 4 && sources.filesMatching(CATCHES_REJECTIONS).length === 0;
  return {
    framework: frameworkOf(major),
    dialect: dialectOf(major),
    nextIndex: 2,
    errors: errorsWithStatus(dropsRejections ? (pattern) => sources.filesMatching(pattern) : undefined),
    filtersApply: "follows",
    errorHandlersApply: "precedes",
    onUncalledFactory: "every request that reaches it hangs",
    typing: { shapesIn: ([path, , , query]) => ({ path, query }), advice: "Declare it as `string`, and convert it." },
    join,
    argumentsOf: ({ role }) => [...(role === "exception-filter" ? [undefined] : []), "request", "response", "next"],
    contractOf: (usage) => contractOf(usage, dropsRejections),
  };
}

function frameworkOf(major: number | undefined): Framework {
  const routingOf = (version: number): Routing => ({
    grammar: version >= 5 ? "express5" : "express4",
    precedence: "first",
    caseSensitive: false,
    strictTrailingSlash: false,
  });
  return {
    name: "express",
    major,
    adapter: undefined,
    routing: routingOf(major ?? 4),
    otherRoutings: major === undefined ? [routingOf(5)] : [],
    conflicts: { head: "in-turn" },
    exceptionFilterOrder: "Error handlers are tried in the order in which they are bound: move this one up.",
    errorAdvice: "Give the error a `status`, or map it in an error handler.",
  };
}

function dialectOf(major: number | undefined): Dialect {
  const statusArguments = major === undefined ? "unknown" : major >= 5 ? "ignored" : "honoured";
  return {
    ...NODE_DIALECT,
    headerSetters: HEADER_SETTERS,
    deeds: { ...NODE_DIALECT.deeds, ...sendingDeeds(statusArguments) },
  };
}

/** A router sees what is left of the URL after its mount path, which always begins with a slash. */
function join(soFar: string, text: string): string {
  if (soFar.endsWith("/")) return text.replace(/^\//, "");
  return soFar !== "" && /^[*(]/.test(text) ? `/${text}` : text;
}

function contractOf({ role, isCaught }: Usage, dropsRejections: boolean): Contract {
  return {
    result: "ignored",
    next: "next()",
    keepsStatusOnError: true,
    onSilence: HANGS,
    onReturnedError: HANGS,
    onSecondAnswer: "the second one fails with a headers-sent error",
    onLateStatus: "the client keeps the status that was sent",
    onSecondNext: "the request moves on twice, which can skip middleware that is still at work",
    onRejection: dropsRejections && !isCaught ? HANGS : undefined,
    ...(role !== "exception-filter" && {
      onAnswerAfterNext: "the request is answered twice, and the second answer fails",
    }),
    ...(role === "filter" && { onNextAfterAnswer: "the handler still runs" }),
    ...(role === "exception-filter" && { defaultStatus: 200, statusAdvice: "Set a status with `res.status()`." }),
  };
}
