import type { Application, Lapse } from "../../../model/application.js";
import type { Filter } from "../../../model/filter.js";
import { demandsCredentials } from "../../../model/guarding/credentials.js";
import type { Route } from "../../../model/route.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { type Span, textOf } from "../../../source/files/source-file.js";
import { isNullish, spanOf } from "../../../source/values/questions.js";
import type { Action } from "../actions.js";
import { actionsByRoute } from "../annotations.js";
import { type Family, isRoute } from "../decorators/classes.js";
import { staticRoutesOf } from "../decorators/static-routes.js";
import { isUnread, type Use, writtenNameOf } from "../decorators/uses.js";
import type { Catalogue } from "../discovery/servers.js";
import { losesArguments, REDECLARE, starvedUseOf, UNSHIFT } from "./arguments.js";
import type { Filters } from "./filters.js";
import type { StartUp } from "./start-up.js";

/** The routes of a class that are never registered. */
export function ignoredRoutesOf(family: Family, isUnlisted: boolean, catalogue: Catalogue): Lapse[] {
  const { owner, uses, methods } = family.own;
  const lapse = (cause: string, remedy: string): Lapse[] => [
    { kind: "route", span: spanOf(owner) as Span, subject: `\`${family.name}\``, cause, remedy },
  ];
  const declaresRoutes = methods.some((method) => method.uses.some(isRoute));
  const isBase = (): boolean =>
    Boolean(owner.node.abstract || owner.node.typeParameters) ||
    catalogue.all.some((other) => other.descendsFrom(family));
  if (!declaresRoutes || uses.some(isUnread)) return staticRoutesOf(family);
  if (family.controllerUse) {
    const isUnused = isUnlisted && !isBase() && !catalogue.isMentionedElsewhere(family);
    return isUnused
      ? lapse("no server lists it in `controllers`, so its routes answer 404", "Add it to one.")
      : staticRoutesOf(family);
  }
  const isMeantAsController =
    family.generations.length > 1
      ? family.classUses.some(({ meaning }) => meaning === "controller")
      : !/Base|Abstract/.test(family.name);
  const isDecoratedByCall = /\)\s*\(\s*[A-Z]/.test(owner.scope.file.text);
  if (!isMeantAsController || owner.node.type !== "ClassDeclaration" || isDecoratedByCall || isBase()) return [];
  return lapse(
    "it has no controller decorator of its own, so its routes answer 404",
    "Add `@JsonController()` or `@Controller()`.",
  );
}

/** The filters of a server that the framework defeats. */
export function defeatedFiltersOf(application: Application, startUp: StartUp, filters: Filters): Lapse[] {
  const lacksChecker = startUp.creation !== undefined && isNullish(propertyOf(startUp.options, "authorizationChecker"));
  const ofRoutes = application.routes.flatMap((route) => {
    const action = actionsByRoute.get(route);
    return [
      ...(action ? [...lostByInheritance(route, action), ...starvedArgumentOf(route, action)] : []),
      ...route.filters.flatMap((filter) => lateGuard(route, filter)),
      ...route.filters
        .filter(({ kind }) => lacksChecker && kind === "guard")
        .map((filter) => uncheckedGuard(route, filter)),
    ];
  });
  return [...ofRoutes, ...(filters.answersErrors && startUp.creation ? lateErrorHandlersOf(filters) : [])];
}

function isGuarding({ meaning }: Use): boolean {
  return meaning === "guard" || meaning === "middleware";
}

function lostByInheritance(route: Route, action: Action): Lapse[] {
  const { family, declaration, classUses, uses, method } = action;
  const declaring = family.methods.find((one) => declaration && one.uses.includes(declaration));
  const kept = [...classUses, ...uses];
  const isReplaced = (use: Use): boolean =>
    kept.some(
      (other) =>
        isUnread(other) ||
        (use.meaning === "guard" ? other.meaning === "guard" : textOf(other.span) === textOf(use.span)),
    );
  const lostArguments = losesArguments(action)
    ? method.parameterUses.flat().filter((use) => use.meaning !== "path" && !isUnread(use))
    : [];
  const lapse = (use: Use, outcome: string, remedy: string): Lapse => ({
    kind: "filter",
    span: use.span,
    subject: `On \`${route.label}\`, \`@${writtenNameOf(use)}\``,
    cause: `\`${family.name}\` does not inherit it, so ${outcome}`,
    remedy,
  });
  return [
    ...[...family.classUses, ...(declaring?.uses ?? [])]
      .filter((use) => isGuarding(use) && !kept.includes(use) && !isReplaced(use))
      .map((use) => lapse(use, "the route is served without it", "Repeat it in the subclass.")),
    ...lostArguments.map((use) => lapse(use, "the argument is `undefined`", REDECLARE)),
  ];
}

function starvedArgumentOf(route: Route, action: Action): Lapse[] {
  const use = starvedUseOf(action);
  if (!use || use.meaning === "path") return [];
  const cause = `\`${route.label}\` gives its value to an earlier argument, so this one is \`undefined\``;
  return [{ kind: "filter", span: use.span, subject: `\`@${writtenNameOf(use)}\``, cause, remedy: UNSHIFT }];
}

function lateGuard(route: Route, filter: Filter): Lapse[] {
  if (filter.kind !== "after" || !filter.code || !demandsCredentials({ ...filter, kind: "middleware" })) return [];
  const cause = `it runs once \`${route.label}\` has been answered, and so can refuse nothing`;
  const remedy = filter.level === "global" ? 'Give it the type `"before"`.' : "Bind it with `@UseBefore`.";
  return [{ kind: "order", span: filter.span, subject: `\`${filter.name}\``, cause, remedy }];
}

function uncheckedGuard(route: Route, { span }: Filter): Lapse {
  const cause = `the server has no \`authorizationChecker\`, so every request to \`${route.label}\` gets 500`;
  return { kind: "filter", span, subject: "`@Authorized`", cause, remedy: "Give the server one." };
}

/** One that only logs, or looks whether an answer has been sent, is at peace with the default handler. */
function lateErrorHandlersOf({ errorHandlers }: Filters): Lapse[] {
  return errorHandlers.flatMap(({ code, span, name }): Lapse[] => {
    const answers = code?.ways.some((way) => way.all("answer").length > 0);
    if (!code || !answers || textOf(code.extent).includes("headersSent")) return [];
    const cause = "the default error handler has answered an action's error before it runs";
    return [
      {
        kind: "filter",
        span,
        subject: `\`${name}\``,
        cause,
        remedy: "Create the server with `defaultErrorHandler: false`.",
      },
    ];
  });
}
