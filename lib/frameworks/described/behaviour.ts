import type { Framework } from "../../model/application.js";
import type { Binding } from "../../model/binding.js";
import { Code, type Role } from "../../model/code/code.js";
import type { HttpErrors } from "../../model/code/failures.js";
import type { Contract } from "../../model/contract.js";
import type { Dialect } from "../../model/dialect.js";
import type { ExceptionFilter, Filter } from "../../model/filter.js";
import type { RouteFacts } from "../../model/route.js";
import { type Join, joinWithSlash, type PathPiece } from "../../model/route-path.js";
import { statusOf } from "../../model/status.js";
import type { Routing } from "../../paths/index.js";
import { instanceOf } from "../../source/evaluate/classes.js";
import { Frame } from "../../source/evaluate/frame.js";
import type { ClassValue, FunctionValue, Lazy, Value } from "../../source/values/value.js";
import { NODE_DIALECT } from "../node-dialect.js";
import type { Action, Inheritance } from "./actions.js";
import type { Refine } from "./bindings.js";
import type { Family } from "./decorators/classes.js";
import { argumentOfUse, isUnread, meant } from "./decorators/uses.js";
import type { Description } from "./description.js";
import { describedErrors } from "./errors.js";

/** How a framework treats one application. A description gives all of it, and a built-in framework refines that. */
export interface Behaviour {
  readonly description: Description;
  readonly framework: Framework;
  readonly dialect: Dialect;
  readonly errors: HttpErrors;
  readonly inheritance: Inheritance;
  /** What comes before the base of every controller. */
  readonly prefix: readonly PathPiece[];
  readonly join: Join;
  readonly refine?: Refine;
  /** False for a declaration that the framework passes over. */
  registers?(action: Action): boolean;
  /** The base of a controller whose decorator gives none. */
  defaultBaseOf?(family: Family): PathPiece | undefined;
  /** How one path is read, where that differs from the framework's routing. */
  routingOf?(text: string): Routing;
  /** What `this` is in the methods of a controller. */
  selfOf(owner: ClassValue): Value;
  statusOf(action: Action): number | undefined;
  contractOf(action: Action, bindings: readonly Binding[], status: number | undefined): Contract;
  /** Those that are not methods of the controller, in running order. */
  filtersOf(action: Action): readonly Filter[];
  exceptionFiltersOf(action: Action): readonly ExceptionFilter[];
  /** What else the framework knows of a route. */
  factsOf?(action: Action, route: RouteFacts): Partial<RouteFacts>;
}

export const HANGS = "the request hangs";
/** What goes wrong for code that has Node's response, once it has answered. */
export const ONCE_ANSWERED = {
  onSecondAnswer: "the second one fails with a headers-sent error",
  onLateStatus: "the client keeps the status that was sent",
};

/** All that follows from a description, but for its filters. */
export function behaviourOf(description: Description): Behaviour {
  return {
    description,
    framework: frameworkOf(description),
    dialect: NODE_DIALECT,
    errors: describedErrors(description.errors),
    inheritance: "whole",
    prefix: [],
    join: joinWithSlash,
    selfOf: (owner) => instanceOf(owner),
    statusOf: declaredStatusOf,
    contractOf: (_, bindings, status) => handlerContract(description, bindings, status),
    filtersOf: () => [],
    exceptionFiltersOf: () => [],
  };
}

function frameworkOf({ name, paths, overlap }: Description): Framework {
  const isExpressLike = paths === "express4" || paths === "express5" || paths === "braces";
  return {
    name,
    major: undefined,
    adapter: undefined,
    routing: {
      grammar: paths ?? "braces",
      precedence: overlap ?? "specific",
      caseSensitive: !isExpressLike,
      strictTrailingSlash: paths === "fastify" || paths === "hono",
    },
    otherRoutings: [],
    conflicts: paths ? { head: isExpressLike && overlap === "first" ? "in-turn" : "fallback" } : { guessed: true },
    errorAdvice: "Handle it, or throw an HTTP error.",
    exceptionFilterOrder: "Handlers are tried ancestors first, then in order, so declare the narrow one first.",
  };
}

function declaredStatusOf({ uses }: Action): number | undefined {
  const [declared, another] = meant(uses, "status");
  if (declared) return declared.uncertain || another ? undefined : statusOf(argumentOfUse(declared));
  return uses.some(isUnread) ? undefined : 200;
}

function handlerContract({ result }: Description, bindings: readonly Binding[], defaultStatus?: number): Contract {
  const canAnswer = bindings.some(({ source }) => source === "response");
  if (result === "ignored") {
    const isClear = canAnswer && bindings.every(({ source }) => source !== "unknown");
    return { result, defaultStatus, ...(isClear && { onSilence: HANGS, ...ONCE_ANSWERED }) };
  }
  if (canAnswer) return { result: "ignored", defaultStatus, ...ONCE_ANSWERED };
  return { result: "body", defaultStatus, onReturnedError: result && sentAsBody(defaultStatus) };
}

/** What becomes of an error that is returned where any result is sent. */
export function sentAsBody(status: number | undefined): string {
  return `the client gets it as the body of a ${status ?? "success"}`;
}

/** One of the application's functions, as the framework calls it. */
export function codeOf(
  { dialect, errors }: Pick<Behaviour, "dialect" | "errors">,
  call: { fn: FunctionValue; self: Value; args: readonly Lazy[] },
  role: Role,
  contract: Contract,
): Code {
  return new Code(new Frame(call.fn, call.self, call.args), { role, contract, dialect, errors });
}
