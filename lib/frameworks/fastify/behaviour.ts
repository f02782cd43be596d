import type { Contract } from "../../model/contract.js";
import type { Dialect } from "../../model/dialect.js";
import type { RouteFacts } from "../../model/route.js";
import type { PathPiece } from "../../model/route-path.js";
import { membersOf, type Shape } from "../../model/shapes/index.js";
import { force } from "../../source/values/value.js";
import { arityOf, bodyTextOf, isOff, optionOf } from "../calls/arguments.js";
import { errorsWithStatus } from "../calls/errors.js";
import { unwrapped } from "../calls/functions/wrappers.js";
import { entriesOf } from "../calls/routers/stack.js";
import type { Attached, RouteLayer } from "../calls/routers/tree.js";
import type { Behaviour, Setting, Usage } from "../calls/style.js";
import { NODE_DIALECT, sendingDeeds } from "../node-dialect.js";
import { EARLY_HOOKS, hookNameOf, HOOKS, takesPayload, UNCHECKED } from "./hooks.js";
import { lapsesOf } from "./lapses.js";

const DIALECT: Dialect = { ...NODE_DIALECT, deeds: { ...NODE_DIALECT.deeds, ...sendingDeeds("ignored") } };
const HANGS = "the request hangs";
const EMPTY = "the client gets an empty 200";

export function behaviourOf({ root, entries, forest, majorOf }: Setting): Behaviour {
  const hasHeads =
    !isOff(root.options, "exposeHeadRoutes") &&
    !entriesOf(entries, "route").some(({ layer }) => optionOf(layer.options, "exposeHeadRoute"));
  const sendingWaits = entriesOf(entries, "use").some(({ layer: { attached } }) => {
    const { fn } = unwrapped(attached.value);
    return attached.slot === "onSend" && fn !== undefined && /\bawait\b/.test(bodyTextOf(fn));
  });
  const resolve = (attached: Attached): Attached => {
    const { value } = attached;
    const isDecoration = value.kind === "term" && value.step === "member" && forest.handleOf(value.parent);
    return { ...attached, value: (isDecoration && forest.named.get(value.name)) || value };
  };
  return {
    framework: {
      name: "fastify",
      major: majorOf("fastify"),
      adapter: undefined,
      routing: { grammar: "fastify", precedence: "specific", caseSensitive: true, strictTrailingSlash: true },
      otherRoutings: [],
      conflicts: {
        refused: "duplicates",
        head: hasHeads ? "exclusive" : isOff(root.options, "exposeHeadRoutes") ? "never" : "fallback",
      },
      errorAdvice: "Give the error a `statusCode`, or map it in `setErrorHandler`.",
    },
    dialect: DIALECT,
    nextIndex: 2,
    errors: errorsWithStatus(),
    filtersApply: "scope",
    errorHandlersApply: "scope",
    slots: HOOKS,
    slotsBeforeBody: ["onRequest", "preParsing"],
    typing: { shapesIn, advice: "Give the route a schema, which converts it." },
    join,
    resolve,
    factsOf,
    lapses: () => lapsesOf(entries, majorOf("fastify")),
    argumentsOf,
    contractOf: (usage) => (usage.role === "filter" ? hookContract(usage, sendingWaits) : handlerContract(usage)),
  };
}

/** A prefix gets the slash that it lacks, and a route's own path does not. */
function join(soFar: string, text: string, role: PathPiece["role"]): string {
  if (soFar.endsWith("/")) return text.replace(/^\//, "");
  const needsSlash = role !== "own" || (soFar !== "" && text === "*");
  return needsSlash && !text.startsWith("/") ? `/${text}` : text;
}

function shapesIn([generic]: readonly Shape[]): { path: Shape | undefined; query: Shape | undefined } {
  const members = generic ? membersOf(generic).properties : [];
  const shapeNamed = (wanted: string): Shape | undefined => members.find(({ name }) => name === wanted)?.shape;
  return { path: shapeNamed("Params"), query: shapeNamed("Querystring") };
}

function argumentsOf({ role, slot }: Usage): (string | undefined)[] {
  if (role === "exception-filter") return [undefined, "request", "response"];
  return ["request", "response", ...(role === "handler" ? [] : takesPayload(slot) ? [undefined, "next"] : ["next"])];
}

function factsOf({ options }: RouteLayer): Partial<RouteFacts> {
  const constraints = optionOf(options, "constraints")?.value;
  if (!constraints) return {};
  const entries = constraints.kind === "object" && !constraints.open ? [...constraints.properties] : undefined;
  const values = entries?.map(([key, lazy]) => [key, force(lazy)] as const);
  const texts = values?.map(([key, value]) => (value.kind === "primitive" ? `${key}=${value.value}` : undefined));
  return { constraints: texts && !texts.includes(undefined) ? texts.sort().join() : { unknown: true } };
}

const ANSWERING = {
  onAwaitedResponse: HANGS,
  onSecondAnswer: "the second one is dropped and logged as an error",
  onLateStatus: "the client keeps the status that was sent",
};

function handlerContract({ role, isAsync }: Usage): Contract {
  return {
    ...ANSWERING,
    result: "body",
    keepsStatusOnError: true,
    onReturnedResponse: HANGS,
    onAnswerAndValue: "the value is dropped and logged as an error",
    ...(isAsync ? { onLateAnswer: EMPTY, onUnawaitedStream: EMPTY } : { onSilence: HANGS }),
    ...(role === "exception-filter" && {
      defaultStatus: 200,
      readsSentErrors: true,
      statusAdvice: "Set a status with `reply.code()`.",
      onSilence: isAsync ? EMPTY : HANGS,
    }),
  };
}

function hookContract({ fn, slot, isAsync }: Usage, sendingWaits: boolean): Contract {
  // Nothing waits for the last hook.
  if (hookNameOf(slot) === "onResponse" && !isAsync) return { result: "ignored" };
  const isEarly = EARLY_HOOKS.includes(hookNameOf(slot));
  const twice = isEarly ? "an async handler runs twice" : undefined;
  const refusing: Contract = {
    result: takesPayload(slot) ? "body" : "ignored",
    ...(isEarly && { ...ANSWERING, onNextAfterStatus: "the handler still runs" }),
  };
  const stillRuns = isEarly && sendingWaits ? "the handler still runs while an `onSend` hook waits" : undefined;
  if (!isAsync) {
    return {
      ...refusing,
      result: "ignored",
      next: "done()",
      handsOnByPromise: true,
      onSilence: HANGS,
      onSecondNext: twice,
      onNextAndPromise: twice,
      onNextAfterAnswer: stillRuns,
    };
  }
  const takesDone = arityOf(fn) === (takesPayload(slot) ? 4 : 3) && fn.node.async;
  return {
    ...refusing,
    ...(isEarly && {
      onReturnedFalse: "the handler still runs",
      onReturnedResponse: HANGS,
      onUnreturnedRefusal: stillRuns,
    }),
    refusalAdvice: "Throw, or send a reply and return it.",
    ...(takesDone && {
      next: "done()",
      ...(slot?.endsWith(UNCHECKED) ? { onNextAndPromise: twice } : { onTakingNext: "Fastify refuses it at start-up" }),
    }),
  };
}
