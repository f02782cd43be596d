import { dirname } from "node:path";
import type { Framework } from "../../../model/application.js";
import type { Binding } from "../../../model/binding.js";
import { HttpErrors } from "../../../model/code/failures.js";
import type { Contract } from "../../../model/contract.js";
import { type Join, type PathPiece, pieceOf } from "../../../model/route-path.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { isNullish, truthOf } from "../../../source/values/questions.js";
import { httpErrorsAncestors, treatByProperty } from "../../installed-errors.js";
import type { Sources } from "../../reader.js";
import type { Action } from "../actions.js";
import { type Behaviour, behaviourOf, ONCE_ANSWERED, sentAsBody } from "../behaviour.js";
import { isUnread, named } from "../decorators/uses.js";
import type { Catalogue } from "../discovery/servers.js";
import { statusOfError } from "../errors.js";
import { expressAt, routingsOf } from "../express.js";
import { Middleware } from "../filters/middleware.js";
import { annotationsOf } from "./annotations.js";
import { losesArguments, refine, starvedUseOf, withheldFrom } from "./arguments.js";
import { ROUTING_CONTROLLERS } from "./description.js";
import { Filters } from "./filters.js";
import { inputsOf, serializerOf } from "./inputs.js";
import type { StartUp } from "./start-up.js";

const NOT_FOUND = "the client gets 404";
const HTTP_ERROR = "routing-controllers:HttpError";

export function behaviourUnder(startUp: StartUp, catalogue: Catalogue): Behaviour & { readonly filters: Filters } {
  const { options, file, isKoa } = startUp;
  const { sources } = catalogue;
  const express = expressAt(file.path, sources, 4);
  const errors = errorsUnder(startUp);
  const hasDefaultResult = startUp.creation
    ? !isNullish(propertyOf(options, "defaults", "undefinedResultCode"))
    : sources.filesMatching(/\bundefinedResultCode\b/).length > 0;
  const onNoResult = hasDefaultResult ? undefined : NOT_FOUND;
  const middleware = new Middleware({ dialect: express.dialect, errors });
  const filters = new Filters(startUp, middleware, express, catalogue, onNoResult);
  return {
    ...behaviourOf(ROUTING_CONTROLLERS),
    framework: frameworkOf(startUp, express.major, sources),
    dialect: express.dialect,
    errors,
    filters,
    inheritance: "bare",
    prefix: [...filters.host.prefix, ...prefixOf(startUp)],
    join,
    refine: (binding, use, invocation) => refine(binding, use, invocation, isKoa),
    contractOf: (action, bindings, status) => contractOf(action, bindings, status, filters, onNoResult),
    filtersOf: (action) => filters.of(action),
    exceptionFiltersOf: (action) => filters.errorHandlersOf(action),
    factsOf: (action, facts) => ({
      readAnnotations: (route) => annotationsOf(route, action),
      readInputs: (route) => inputsOf(route, action, options),
      readSerializer: () => serializerOf(action, options),
      ...withheldFrom(action, facts),
    }),
  };
}

function frameworkOf(
  { file, isKoa }: StartUp,
  express: number | undefined,
  { interpreter, overrides }: Sources,
): Framework {
  const { name } = ROUTING_CONTROLLERS;
  const onExpress =
    express === undefined ? routingsOf("express4", "express5") : routingsOf(express >= 5 ? "express5" : "express4");
  return {
    name,
    major: overrides.version ?? interpreter.workspace.packages.majorOf(name, dirname(file.path)),
    adapter: isKoa ? "koa" : "express",
    ...(isKoa ? routingsOf("koa6", "koa8") : onExpress),
    conflicts: { head: "in-turn" },
    errorAdvice: "Throw an `HttpError`, or give the error an `httpCode`.",
  };
}

/** Pieces are joined as they are written. */
const join: Join = (_, piece) => piece;

function prefixOf({ options, creation }: StartUp): PathPiece[] {
  const given = propertyOf(options, "routePrefix");
  if (isNullish(given)) return [];
  const piece = pieceOf("prefix", given, creation?.call.span);
  // Only a prefix with no slash at all is given one.
  return [piece.text && !piece.text.includes("/") ? { ...piece, text: `/${piece.text}` } : piece];
}

function errorsUnder({ options }: StartUp): HttpErrors {
  const handling = propertyOf(options, "defaultErrorHandler");
  const keys = isNullish(handling) || truthOf(handling) ? ["httpCode"] : ["httpCode", "status", "statusCode"];
  return new HttpErrors(
    (origin) => (origin.package === "routing-controllers" ? [HTTP_ERROR, ":Error"] : httpErrorsAncestors(origin)),
    (value, type) => {
      if (type.ancestry.includes(HTTP_ERROR)) return { isHttp: true, status: statusOfError(value, type) };
      return keys.length > 1 && type.installed?.package === "http-errors" ? {} : treatByProperty(value, type, keys);
    },
  );
}

function contractOf(
  action: Action,
  bindings: readonly Binding[],
  defaultStatus: number | undefined,
  filters: Filters,
  onNoResult: string | undefined,
): Contract {
  const uses = [...action.classUses, ...action.uses];
  const has = (...names: string[]): boolean => names.some((name) => named(uses, name).length > 0);
  const isAltered =
    has("Redirect", "Render", "UseInterceptor") || filters.interceptors.length > 0 || uses.some(isUnread);
  const isUnclear =
    bindings.some(({ source }) => source === "unknown") || losesArguments(action) || starvedUseOf(action);
  if (isAltered || isUnclear) return { result: "body", defaultStatus };
  const returning: Contract = {
    result: "body",
    defaultStatus,
    onReturnedError: sentAsBody(defaultStatus),
    onSilence: has("OnUndefined") ? undefined : onNoResult,
    silenceMayBeMeant: true,
    answerAdvice: "Return a value, or add `@OnUndefined(204)`.",
  };
  if (!bindings.some(({ source }) => source === "response")) return returning;
  const secondFails = filters.answersErrors
    ? "the framework answers again, which ends the process"
    : "the framework answers again, which fails with a headers-sent error";
  return {
    ...returning,
    answerAdvice: "Answer before returning, and return the response: `return response.send(…)`.",
    ...ONCE_ANSWERED,
    onAnswerAndValue: secondFails,
    onDroppedAnswer: secondFails,
    onReturnedResponse: NOT_FOUND,
    onLateAnswer: returning.onSilence && `${NOT_FOUND}, and the late answer then throws`,
  };
}
