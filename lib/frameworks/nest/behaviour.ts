import type { Framework } from "../../model/application.js";
import type { Contract } from "../../model/contract.js";
import type { Filter } from "../../model/filter.js";
import type { Routing } from "../../paths/index.js";
import { makerOf, originOf } from "../../source/values/terms.js";

export type Adapter = "express" | "fastify" | "node";

/** What an application's behaviour depends on. Each is absent if it is not known. */
export interface Platform {
  readonly major: number | undefined;
  readonly adapter: Adapter | undefined;
  /** `routeResolutionStrategy` is `specificity`. */
  readonly bySpecificity?: boolean;
}

export function frameworkOf(platform: Platform): Framework {
  const majors = platform.major === undefined ? [...(platform.bySpecificity ? [12] : []), 11, 10] : [platform.major];
  const adapters: Adapter[] = platform.adapter ? [platform.adapter] : ["express", "fastify"];
  const [routing, ...otherRoutings] = adapters.flatMap((adapter) =>
    majors.map((major) => routingOf(major, adapter, platform)),
  );
  return {
    name: "nestjs",
    major: platform.major,
    adapter: platform.adapter,
    routing: routing as Routing,
    otherRoutings,
    errorAdvice: "Map it in an exception filter, or throw an HTTP exception.",
    exceptionFilterOrder:
      "Nest tries the last one first, and a method's before a controller's, so list the broad one first.",
  };
}

function routingOf(major: number, adapter: Adapter, { bySpecificity }: Platform): Routing {
  if (adapter === "fastify")
    return { grammar: "fastify", precedence: "specific", caseSensitive: true, strictTrailingSlash: true };
  return {
    grammar: major >= 11 ? "nest-express5" : "express4",
    precedence: adapter === "node" || (major >= 12 && bySpecificity) ? "specific" : "first",
    caseSensitive: adapter === "node",
    strictTrailingSlash: false,
  };
}

const HANGS = "the request hangs";
const HEADERS_SENT = "this one fails with a headers-sent error";
const NEST_ANSWERS_TOO = "Nest answers again and logs a headers-sent error";
const HANDLER_RUNS = "the handler still runs";
const EMPTY_AND_CRASH = "the client gets an empty response and the process ends";

function isExpressLike({ adapter }: Platform): boolean {
  return adapter === "express" || adapter === "node";
}

function isAtMost(last: number, { major }: Platform): boolean {
  return major !== undefined && major <= last;
}

/** What holds for any code that sends through the adapter's own response object. */
function sendingOn(platform: Platform): Partial<Contract> {
  const always = { onLateStatus: "the client never gets it" };
  if (isExpressLike(platform)) return { ...always, onSecondAnswer: HEADERS_SENT };
  if (!platform.adapter) return always;
  return {
    ...always,
    readsSentErrors: true,
    onAwaitedResponse: HANGS,
    missingMethods: ["json", "jsonp", "sendStatus"],
  };
}

/** Who answers: Nest, the handler through `@Res()`, or either of them with `passthrough`. */
export type Answering = "framework" | "handler" | "passthrough" | "unknown";

export function handlerContract(
  platform: Platform,
  answering: Answering,
  defaultStatus: number | undefined,
  interceptors: readonly Filter[] = [],
): Contract {
  if (answering === "unknown") return { result: "body", defaultStatus };
  const isExpress = isExpressLike(platform);
  const isRedirect = defaultStatus === undefined || defaultStatus >= 300;
  const success = `a ${defaultStatus ?? "success"}`;
  const shared = {
    ...sendingOn(platform),
    defaultStatus,
    onPlainRedirect:
      platform.adapter === "fastify" && !isRedirect ? `the client gets ${success} and does not follow it` : undefined,
    onReturnedAnswer: isExpress && interceptors.some(serializes) ? "the serializer fails on it" : undefined,
  };
  if (answering === "handler") {
    return {
      ...shared,
      result: "ignored",
      onSilence: HANGS,
      onReturnedError: "it is ignored and the client never gets its status",
      answerAdvice: "Send one, or leave that to Nest with `@Res({ passthrough: true })`.",
    };
  }
  const returning: Contract = {
    ...shared,
    result: "body",
    onAnswerAndValue: isExpress ? NEST_ANSWERS_TOO : undefined,
    onReturnedAnswer: isExpress ? NEST_ANSWERS_TOO : undefined,
    onReturnedError: isExpress ? `the client gets it as the body of ${success}` : undefined,
    // An interceptor may take the status from the body.
    onReturnedStatus:
      isRedirect || interceptors.length > 0 ? undefined : `the client gets it in the body of ${success}`,
    statusAdvice: "Throw an HTTP exception.",
  };
  if (answering === "framework") return returning;
  return {
    ...returning,
    onReturnedResponse: isExpress ? "the client gets 500" : platform.adapter && HANGS,
    onLateAnswer: isExpress ? EMPTY_AND_CRASH : "the client gets an empty response",
    onUnawaitedStream: isExpress && isAtMost(11, platform) ? EMPTY_AND_CRASH : undefined,
    answerAdvice: "Return the body, or take `passthrough` off.",
  };
}

function serializes({ value, uncertain }: Filter): boolean {
  return !uncertain && (originOf(value) ?? makerOf(value))?.name === "ClassSerializerInterceptor";
}

export function guardContract(platform: Platform): Contract {
  return {
    result: "verdict",
    onNextAfterAnswer: isExpressLike(platform) ? HANDLER_RUNS : undefined,
    onPromisedObservable: isAtMost(10, platform) ? "the request is let through whatever it emits" : undefined,
  };
}

export const INTERCEPTOR_CONTRACT: Contract = {
  result: "downstream",
  next: "next.handle()",
  onSilence: "the client gets 500",
  onSecondNext: "the handler runs twice",
  onDiscardedResult: "the client gets an empty body",
};

export function middlewareContract(platform: Platform, boundBy: "module" | "application"): Contract {
  const { adapter } = platform;
  const dropsRejection =
    boundBy === "application" && adapter !== undefined && isAtMost(adapter === "fastify" ? 11 : 10, platform);
  const shared: Contract = {
    result: "ignored",
    next: "next()",
    onSilence: HANGS,
    onNextAfterStatus: HANDLER_RUNS,
    onRejection: dropsRejection ? HANGS : undefined,
  };
  if (isExpressLike(platform)) {
    return {
      ...shared,
      ...sendingOn(platform),
      onSecondNext: "the request moves on twice, past code that has not finished",
      onNextAfterAnswer: HANDLER_RUNS,
      onAnswerAfterNext: "whichever answers last fails with a headers-sent error",
    };
  }
  if (!adapter) return shared;
  // On Fastify, middleware gets Node's own response.
  return {
    ...shared,
    onSecondNext: isAtMost(10, platform) ? "the client gets 500" : undefined,
    missingMethods: ["status", "code", "send", "json", "jsonp", "sendStatus", "redirect"],
  };
}

export function exceptionFilterContract(platform: Platform): Contract {
  return {
    ...sendingOn(platform),
    result: "ignored",
    onSilence: HANGS,
    onRejection: HANGS,
    needsVisibleThrow: true,
    onThrow: isAtMost(10, platform) && platform.adapter === "express" ? HANGS : undefined,
    defaultStatus: 200,
    answerAdvice: "Send one through the response object.",
  };
}

export const ARGUMENT_CONTRACT: Contract = { result: "body" };
