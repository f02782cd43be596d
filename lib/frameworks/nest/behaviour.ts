import type { Framework } from "../../model/application.js";
import type { Contract } from "../../model/contract.js";
import type { Deed, Dialect } from "../../model/dialect.js";
import type { Routing } from "../../paths/index.js";
import { doesNothing, forEachName, NODE_DIALECT } from "../node-dialect.js";

export type Adapter = "express" | "fastify" | "node";

/** What an application's behaviour depends on. Each is absent if it is not known. */
export interface Platform {
  readonly major: number | undefined;
  readonly adapter: Adapter | undefined;
  /** `routeResolutionStrategy` is `specificity`. */
  readonly bySpecificity?: boolean;
}

export function frameworkOf(platform: Platform): Framework {
  const majors = platform.major === undefined ? [11, 10] : [platform.major];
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

export const NEST_DIALECT: Dialect = {
  ...NODE_DIALECT,
  aliases: {
    ...NODE_DIALECT.aliases,
    "context.switchToHttp()": "context",
    "context.getRequest()": "request",
    "context.getResponse()": "response",
    "context.getNext()": "next",
  },
  deeds: {
    ...NODE_DIALECT.deeds,
    ...forEachName("context.%()", "getHandler getClass getType", doesNothing),
    "chain.handle()": (): Deed[] => [{ kind: "next", withError: false }],
  },
  reaches: { ...NODE_DIALECT.reaches, context: ["request", "response"], chain: ["next"] },
};

const HANGS = "the request hangs";

function isExpressLike({ adapter }: Platform): boolean {
  return adapter === "express" || adapter === "node";
}

/** Who answers: Nest, the handler through `@Res()`, or either of them with `passthrough`. */
export type Answering = "framework" | "handler" | "passthrough" | "unknown";

export function handlerContract(platform: Platform, answering: Answering, defaultStatus: number | undefined): Contract {
  const logs = isExpressLike(platform) ? "the second one fails with a headers-sent error" : undefined;
  if (answering === "unknown") return { result: "body", defaultStatus };
  if (answering === "handler") {
    return {
      result: "ignored",
      onSilence: HANGS,
      onSecondAnswer: logs,
      onReturnedError: `${HANGS} or goes on`,
      defaultStatus,
    };
  }
  return {
    result: "body",
    onSecondAnswer: logs,
    onAnswerAndValue: logs,
    onReturnedResponse: isExpressLike(platform) ? "the client gets 500" : platform.adapter && HANGS,
    onReturnedError: isExpressLike(platform)
      ? `the client gets it as the body of a ${defaultStatus ?? "success"}`
      : undefined,
    defaultStatus,
  };
}

export const GUARD_CONTRACT: Contract = { result: "verdict" };

export const INTERCEPTOR_CONTRACT: Contract = {
  result: "downstream",
  next: "next.handle()",
  onSilence: "the client gets 500 and the handler never runs",
  onSecondNext: "the handler runs twice",
};

export function middlewareContract(platform: Platform, boundBy: "module" | "application"): Contract {
  const { major, adapter } = platform;
  const dropsRejection =
    boundBy === "application" &&
    major !== undefined &&
    adapter !== undefined &&
    major <= (adapter === "fastify" ? 11 : 10);
  return {
    result: "ignored",
    next: "next()",
    onSilence: HANGS,
    onSecondNext: isExpressLike(platform) ? "the rest of the chain runs twice" : undefined,
    onNextAfterAnswer: isExpressLike(platform) ? "the handler still runs" : undefined,
    onSecondAnswer: isExpressLike(platform) ? "the second one fails with a headers-sent error" : undefined,
    onRejection: dropsRejection ? HANGS : undefined,
  };
}

export function exceptionFilterContract({ major, adapter }: Platform): Contract {
  return {
    result: "ignored",
    onSilence: HANGS,
    onRejection: HANGS,
    onThrow: major !== undefined && major <= 10 && adapter === "express" ? HANGS : undefined,
    defaultStatus: 200,
  };
}

export const ARGUMENT_CONTRACT: Contract = { result: "body" };
