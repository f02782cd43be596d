import type { Deed, Dialect } from "../../model/dialect.js";
import { returnedBy, walk } from "../../source/syntax.js";
import { argumentOf, isCall, makerOf } from "../../source/values/terms.js";
import type { Value } from "../../source/values/value.js";
import {
  answers,
  answersWithStatus,
  doesNothing,
  forEachName,
  NODE_DIALECT,
  sendingDeeds,
  setsStatus,
} from "../node-dialect.js";
import type { Platform } from "./behaviour.js";

const subscribes = (): Deed[] => [{ kind: "next", withError: false }];

/** What `next.handle().pipe(…)` does to the handler's result. */
function pipes(operators: readonly Value[]): Deed[] {
  const names = operators.map((operator) => makerOf(operator)?.name.split(".").at(-1));
  // After these, and perhaps after a project's own, several subscribers have one run of the handler.
  if (names.some((name) => name === undefined || /^(?:share|publish|multicast)/.test(name))) {
    return [{ kind: "handoff", of: "next" }];
  }
  const index = names.findLastIndex((name) => !/^(?:tap|catchError|finalize|timeout)$/.test(name ?? ""));
  const last = operators[index];
  const discards = last && names[index] === "map" && isCall(last) && forgetsToReturn(argumentOf(last, 0));
  return discards ? [{ kind: "discard" }] : [];
}

function forgetsToReturn(callback: Value): boolean {
  if (callback.kind !== "function" || !callback.node.body || callback.node.params.length === 0) return false;
  let throws = false;
  walk(callback.node.body, ({ type }) => void (throws ||= type === "ThrowStatement"));
  return !throws && returnedBy(callback.node).length === 0;
}

export const NEST_DIALECT: Dialect = {
  ...NODE_DIALECT,
  aliases: {
    ...NODE_DIALECT.aliases,
    "context.switchToHttp()": "context",
    "context.getRequest()": "request",
    "context.getResponse()": "response",
    "context.getNext()": "next",
    ...forEachName("context.%", "getArgs().0 getArgByIndex(0)", "request"),
    ...forEachName("context.%", "getArgs().1 getArgByIndex(1)", "response"),
    "chain.handle()": "downstream",
    "downstream.pipe()": "downstream",
  },
  deeds: {
    ...NODE_DIALECT.deeds,
    ...forEachName("context.%()", "getHandler getClass getType", doesNothing),
    ...forEachName("downstream.%()", "subscribe toPromise forEach", subscribes),
    "downstream.pipe()": pipes,
  },
  reaches: {
    ...NODE_DIALECT.reaches,
    context: ["request", "response"],
    "context.getArgs()": ["request", "response"],
    // Code that is told the transport may choose by it who answers.
    "context.getType()": ["response"],
    chain: ["next"],
    downstream: ["next"],
  },
  receivers: {
    ...NODE_DIALECT.receivers,
    ...forEachName("%(downstream)", "firstValueFrom lastValueFrom", subscribes),
    // The methods of `httpAdapter`.
    "reply(response)": ([, status]) => (status ? answersWithStatus([status]) : answers()),
    "status(response)": setsStatus,
    "setHeader(response)": doesNothing,
  },
  indexers: ["context.getArgByIndex"],
  headerSetters: "set header setHeader append type contentType cookie clearCookie location attachment".split(" "),
  constants: { "context.getType()": "http" },
};

const IGNORING_STATUS_ARGUMENTS: Dialect = {
  ...NEST_DIALECT,
  deeds: { ...NEST_DIALECT.deeds, ...sendingDeeds("ignored") },
};

/** Only Express 4, which Nest had until 10, takes a status in `send(404)`. */
export function dialectOf({ major, adapter }: Platform): Dialect {
  return adapter === "fastify" || (major !== undefined && major >= 11) ? IGNORING_STATUS_ARGUMENTS : NEST_DIALECT;
}
