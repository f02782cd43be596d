import { dirname } from "node:path";
import type { Conflicts } from "../../../model/conflicts.js";
import { type PathPiece, pieceOf } from "../../../model/route-path.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Span } from "../../../source/files/source-file.js";
import { type Element, flatten, implies, isNullish, itemsOf, stringOf } from "../../../source/values/questions.js";
import { argumentOf, chainedCallsOn, isCall, originOf } from "../../../source/values/terms.js";
import { type CallTerm, UNDEFINED, unknown, type Value } from "../../../source/values/value.js";
import { packageOf } from "../../installed-middleware.js";
import type { Sources } from "../../reader.js";
import type { Adapter, Platform } from "../behaviour.js";
import { isNest, nestNameOf } from "../decorators.js";
import { conflictsAt } from "../routes/conflicts.js";
import { callsOn } from "./servers.js";

export interface Versioning {
  /** `other` is by a header, a media type or a function. */
  readonly type: "none" | "uri" | "other" | "unknown";
  readonly prefix: string | undefined;
  readonly defaultVersion: Value;
}

export type GlobalKind = "Guards" | "Interceptors" | "Pipes" | "Filters";

/** What start-up code says about an application, apart from its modules. */
export interface StartUp {
  readonly platform: Platform;
  readonly conflicts?: Conflicts;
  readonly prefix: PathPiece | undefined;
  /** The routes that the prefix leaves out. */
  readonly unprefixed: readonly Element[];
  readonly versioning: Versioning;
  readonly globals: Readonly<Record<GlobalKind, readonly Element[]>>;
  /** The calls of `app.use`. */
  readonly uses: readonly CallTerm[];
  /** The hooks that are added to Fastify itself, and run before handlers. */
  readonly hooks?: readonly CallTerm[];
  /** Where the application goes to code that cannot be read, which may set anything on it. */
  readonly handedOver: Span | undefined;
}

export const NO_VERSIONING: Versioning = { type: "none", prefix: undefined, defaultVersion: UNDEFINED };

export function majorAt(path: string, { overrides, interpreter }: Sources): number | undefined {
  const { packages } = interpreter.workspace;
  return (
    overrides.version ??
    packages.majorOf("@nestjs/core", dirname(path)) ??
    packages.majorOf("@nestjs/common", dirname(path))
  );
}

export function adapterNamed(name: string | undefined): Adapter | undefined {
  return (["express", "fastify", "node"] as const).find(
    (adapter) => name === adapter || name === `@nestjs/platform-${adapter}`,
  );
}

// These take the application to document, inspect or serve it, and bind nothing to it.
const BYSTANDERS =
  /^(?:|@nestjs\/.*|class-validator|@scalar\/.*|nestjs-spelunker|nestjs-redoc|supertest|.*serverless.*)$/;

const LATE_HOOK = /^(?:on(?!Request$|Route$)\w+|preSerialization|preClose)$/;

export function readStartUp(creation: CallTerm, sources: Sources): StartUp {
  const calls = callsOn(creation);
  // What is set once the application has started has no effect.
  const started = calls.find(
    ({ parent, call }) => /^(?:init|listen)$/.test(parent.name) && implies(creation.call.condition, call.condition),
  );
  const callsOf = (method: string): CallTerm[] =>
    calls.filter(({ parent, call }) => parent.name === method && call.order < (started?.call.order ?? Infinity));
  const isCertain = ({ call }: CallTerm): boolean =>
    implies(creation.call.condition, call.condition) ||
    implies(calls.findLast(({ parent }) => parent.name === "listen")?.call.condition, call.condition);
  const globalsOf = (kind: GlobalKind): Element[] =>
    callsOf(`useGlobal${kind}`).flatMap((call) =>
      flatten(call.call.args).map((element) => (isCertain(call) ? element : { ...element, uncertain: true })),
    );
  const prefix = callsOf("setGlobalPrefix").at(-1);
  const versioning = callsOf("enableVersioning").at(-1);
  const onCondition = unknown("it is set on a condition");
  const platform = platformOf(creation, sources);
  return {
    platform,
    conflicts: conflictsAt(creation, platform),
    prefix:
      prefix &&
      pieceOf(
        "prefix",
        isCertain(prefix) ? argumentOf(prefix, 0) : onCondition,
        prefix.call.args[0]?.span ?? prefix.call.span,
      ),
    unprefixed: prefix ? flatten(itemsOf(propertyOf(argumentOf(prefix, 1), "exclude"))) : [],
    versioning: versioning
      ? versioningOf(isCertain(versioning) ? argumentOf(versioning, 0) : onCondition)
      : NO_VERSIONING,
    globals: {
      Guards: globalsOf("Guards"),
      Interceptors: globalsOf("Interceptors"),
      Pipes: globalsOf("Pipes"),
      Filters: globalsOf("Filters"),
    },
    uses: callsOf("use"),
    hooks: hooksOn(creation),
    handedOver:
      creation.escapes[0] ?? creation.passedTo.find((call) => !BYSTANDERS.test(packageOf(call) ?? ""))?.call.span,
  };
}

/** Fastify is reached from the application, or from the adapter that it is given. */
function hooksOn(creation: CallTerm): CallTerm[] {
  return [creation, argumentOf(creation, 1)]
    .filter(isCall)
    .flatMap((start) => chainedCallsOn(start, (method) => /^(?:getHttpAdapter|getInstance|addHook)$/.test(method)))
    .filter((call) => call.parent.name === "addHook" && !LATE_HOOK.test(stringOf(argumentOf(call, 0)) ?? ""));
}

function platformOf(creation: CallTerm, sources: Sources): Platform {
  const second = argumentOf(creation, 1);
  const hasAdapter =
    !isNullish(second) &&
    second.kind !== "object" &&
    (second.kind !== "either" || second.options.some(({ kind }) => kind !== "object"));
  const made = second.kind === "instance" ? (lineageOf(second.class).foreignBase ?? second) : second;
  const strategy = propertyOf(argumentOf(creation, hasAdapter ? 2 : 1), "routeResolutionStrategy");
  return {
    major: majorAt(creation.call.span.file.path, sources),
    adapter: adapterNamed(sources.overrides.adapter) ?? (hasAdapter ? adapterNamed(packageOf(made)) : "express"),
    bySpecificity: !isNullish(strategy) && stringOf(strategy) !== "declaration",
  };
}

function versioningOf(options: Value): Versioning {
  const type = propertyOf(options, "type");
  const prefix = propertyOf(options, "prefix");
  const isOther = nestNameOf(originOf(type))?.startsWith("VersioningType.");
  return {
    type: isNullish(type) || isNest(type, "VersioningType.URI") ? "uri" : isOther ? "other" : "unknown",
    prefix: prefix.kind === "primitive" && prefix.value === false ? "" : isNullish(prefix) ? "v" : stringOf(prefix),
    defaultVersion: propertyOf(options, "defaultVersion"),
  };
}
