import type { Application } from "../../model/application.js";
import { type Controller, Route, type RouteFacts } from "../../model/route.js";
import { type PathPiece, pieceOf, RoutePath } from "../../model/route-path.js";
import { regExpPath } from "../../paths/index.js";
import { propertyOf } from "../../source/evaluate/members.js";
import type { Span } from "../../source/files/source-file.js";
import { isNullish, spanOf } from "../../source/values/questions.js";
import { unknown } from "../../source/values/value.js";
import { type Action, actionsOf, type OwnPath } from "./actions.js";
import { actionsByRoute } from "./annotations.js";
import { type Behaviour, codeOf } from "./behaviour.js";
import { bindingsOf, standInsOf } from "./bindings.js";
import { type Family, isRoute } from "./decorators/classes.js";
import { argumentOfUse, elementsOf, isUnread } from "./decorators/uses.js";
import { Callbacks } from "./filters/callbacks.js";

/** How one controller comes to be in an application. */
export interface Registration {
  readonly family: Family;
  /** It is registered on some condition only. */
  readonly uncertain?: boolean;
  /** Controllers of different batches are registered in an order that is not known. */
  readonly batch?: object;
  /** It serves nothing itself, and is read for the sake of subclasses that are not in sight. */
  readonly isBase?: boolean;
}

/** Adds the routes of one controller to an application. */
export function addController(application: Application, registration: Registration, behaviour: Behaviour): void {
  const { family, uncertain = false, batch, isBase } = registration;
  const { owner } = family.own;
  const controller: Controller = { name: family.name, span: spanOf(owner) as Span, uncertain, class: owner };
  const callbacks = new Callbacks(family, behaviour);
  const bases = isBase
    ? [pieceOf("base", unknown("it comes from a subclass"), controller.span)]
    : basesOf(family, behaviour);
  const isOpaque = family.hasHiddenBase || Boolean(isBase);
  for (const action of actionsOf(family, behaviour.description, behaviour.inheritance)) {
    if (behaviour.registers?.(action) === false) continue;
    for (const path of bases.flatMap((base) => action.paths.map((own) => pathOf(base, own, behaviour)))) {
      const facts: RouteFacts = {
        ...servingOf(action, path, callbacks, behaviour),
        application,
        controller,
        batch,
        path,
        versions: [],
        hosts: [],
        method: action.verb,
        span: action.span,
        action: action.method.name,
        uncertain: uncertain || Boolean(action.declaration?.uncertain),
        opaque: isOpaque || [...action.classUses, ...action.uses].some(isUnread),
      };
      const route = new Route({ ...facts, ...behaviour.factsOf?.(action, facts) });
      actionsByRoute.set(route, action);
      application.routes.push(route);
    }
  }
  application.looseCode.push(...callbacks.code);
  noteUnread(application, family, controller);
}

type Serving = Pick<RouteFacts, "handler" | "bindings" | "filters" | "exceptionFilters" | "marks" | "status">;

function servingOf(action: Action, path: RoutePath, callbacks: Callbacks, behaviour: Behaviour): Serving {
  const { family, method, parameterUses, options, declaration } = action;
  const given = declaration?.meaning === "websocket" ? 1 : 0;
  const bindings = bindingsOf({ method, parameterUses, options, path, given }, behaviour.description, behaviour.refine);
  const status = behaviour.statusOf(action);
  const args = given ? [unknown(), ...standInsOf(bindings)] : standInsOf(bindings);
  const contract = given ? ({ result: "ignored" } as const) : behaviour.contractOf(action, bindings, status);
  const { filters, marks } = callbacks.filtersOf(action, path);
  return {
    handler: codeOf(behaviour, { fn: method.fn, self: behaviour.selfOf(family.own.owner), args }, "handler", contract),
    bindings,
    filters: [...behaviour.filtersOf(action), ...filters],
    exceptionFilters: [...callbacks.exceptionFiltersOf(path), ...behaviour.exceptionFiltersOf(action)],
    marks,
    status,
  };
}

function basesOf(family: Family, behaviour: Behaviour): (PathPiece | undefined)[] {
  const use = family.controllerUse;
  const first = argumentOfUse(use);
  const value = first.kind === "object" ? propertyOf(first, "path") : first;
  if (!use || isNullish(value)) return [behaviour.defaultBaseOf?.(family)];
  const elements = elementsOf(use, [{ value, span: use.args[0]?.span }]);
  if (elements.some(({ uncertain }) => uncertain))
    return [pieceOf("base", unknown("it depends on a condition"), use.span)];
  return elements.length > 0 ? elements.map((element) => pieceOf("base", element.value, element.span)) : [undefined];
}

function pathOf(base: PathPiece | undefined, { piece, regExp }: OwnPath, behaviour: Behaviour): RoutePath {
  const { prefix, join, framework } = behaviour;
  const outer = base ? [...prefix, base] : prefix;
  const routing = behaviour.routingOf?.(`${base?.text ?? ""}/${piece.text ?? ""}`) ?? framework.routing;
  if (!regExp) return new RoutePath([...outer, piece], routing, join);
  const pattern = regExpPath(regExp.source, regExp.flags, routing, new RoutePath(outer, routing, join).text);
  return new RoutePath(
    [...outer, piece],
    routing,
    (soFar, text) => (text === piece.text ? text : join(soFar, text)),
    pattern,
  );
}

function noteUnread(application: Application, family: Family, { name, span }: Controller): void {
  const hidden = family.methods.flatMap(({ name: method, uses }) => {
    const use = uses.some(isRoute) ? undefined : uses.find(isUnread);
    return use
      ? [{ span: use.span, reason: `A decorator of \`${method}\` is not known, and may declare a route.` }]
      : [];
  });
  if (family.hasHiddenBase)
    hidden.push({ span, reason: `The base class of \`${name}\` cannot be read, and may declare routes.` });
  application.unresolved.push(...hidden);
  application.complete &&= hidden.length === 0;
}
