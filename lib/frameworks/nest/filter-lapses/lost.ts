import type { Decorator } from "oxc-parser";
import type { Lapse } from "../../../model/application.js";
import { isSameKey, optsOut, restricts } from "../../../model/guarding/marks.js";
import type { Route } from "../../../model/route.js";
import type { AppliedDecorator, InstalledDecorator } from "../../../source/decorators.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { textOf } from "../../../source/files/source-file.js";
import type { ClassValue, Value } from "../../../source/values/value.js";
import { classDecoratorsOf, isOpaque, named } from "../decorators.js";
import { controllerDecoratorOf, elementsOf, marksOf } from "../routes/controllers.js";
import { type Method, methodsOf, ownMethodsOf, verbOf } from "../routes/methods.js";
import { decoratorName, ineffective } from "./wording.js";

const BINDERS = ["UseGuards", "UseInterceptors", "UsePipes", "UseFilters"];
/** None of their decorators makes a method a handler of messages, events or queries. */
const HTTP_ONLY = /^(?:|@nestjs\/(?:common|core|swagger|throttler))$/;

/** Filters that a class declares, and that never get to a route. `routes` are those that its file has a part in. */
export function lostFilters(owner: ClassValue, routes: readonly Route[]): Lapse[] {
  const methods = ownMethodsOf(owner);
  const routeOf = ({ fn }: Method): Route | undefined => routes.find(({ handler }) => handler?.frame.node === fn.node);
  return [
    ...emptyBinders([...classDecoratorsOf(owner), ...methods.flatMap(({ applied }) => applied)]),
    ...offRoutes(owner),
    ...methods.flatMap((method) => underWrapper(method, routeOf)),
    ...(lineageOf(owner).classes.length > 1 ? methodsOf(owner) : []).flatMap(([method, ...overridden]) => {
      const base = overridden.find(({ verb }) => verb);
      const route = base && method.fn.home === owner ? routeOf(method) : undefined;
      return base && route ? lostToOverride(method, base, route) : [];
    }),
  ];
}

function bindersAmong(applied: readonly AppliedDecorator[]): InstalledDecorator[] {
  return BINDERS.flatMap((name) => named(applied, name));
}

function emptyBinders(applied: readonly AppliedDecorator[]): Lapse[] {
  return named(applied, "UseGuards")
    .filter(({ span }) => /^@(?:\w+\.)?UseGuards\(\s*\)$/.test(textOf(span)))
    .map(({ span }) =>
      ineffective(span, "`@UseGuards()`", "it names no guard, so it refuses nobody", "Name one, or remove it."),
    );
}

/** Whether each decorator that is written is understood, and has to do with HTTP alone. */
function arePlain(written: readonly Decorator[], applied: readonly AppliedDecorator[]): boolean {
  return (
    written.every(({ start }) => applied.some(({ span }) => span.start === start)) &&
    applied.every((one) => one.kind === "installed" && HTTP_ONLY.test(one.origin.package) && !isForeign(one))
  );
}

function isForeign(decorator: InstalledDecorator): boolean {
  return decorator.origin.name !== "Injectable" && isOpaque(decorator);
}

/** Filters on methods that Nest never calls. A direct call goes round them. */
function offRoutes(owner: ClassValue): Lapse[] {
  const { classes, foreignBase } = lineageOf(owner);
  const onClass = classDecoratorsOf(owner);
  const isService = named(onClass, "Injectable").length > 0 && owner.name?.endsWith("Service") === true;
  const isKnown = classes.every((one) => arePlain(one.node.decorators, classDecoratorsOf(one)));
  if (foreignBase || !isKnown || !(isService || controllerDecoratorOf(owner))) return [];
  const inherited = new Set(
    classes.slice(1).flatMap((one) => ownMethodsOf(one).flatMap(({ verb, name }) => (verb ? name : []))),
  );
  const isNoRoute = ({ name, member, applied }: Method): boolean =>
    !inherited.has(name) &&
    !applied.some(verbOf) &&
    arePlain(member.decorators, applied) &&
    marksOf(applied, "route").every(restricts);
  const methods = ownMethodsOf(owner);
  const remedy = "Put it on the route's handler, or on its controller.";
  const onService = isService && !controllerDecoratorOf(owner) && methods.every(isNoRoute) ? bindersAmong(onClass) : [];
  return [
    ...onService.map((binder) =>
      ineffective(binder.span, decoratorName(binder), `\`${owner.name}\` has no routes`, remedy),
    ),
    ...methods.filter(isNoRoute).flatMap(({ name, applied }) => {
      const cause = `\`${name}\` is no route, and a direct call of it runs no filters`;
      return bindersAmong(applied).map((binder) => ineffective(binder.span, decoratorName(binder), cause, remedy));
    }),
  ];
}

/** Nest keeps a method's filters on its function, so a decorator that puts another in its place drops them. */
function underWrapper(method: Method, routeOf: (method: Method) => Route | undefined): Lapse[] {
  const { applied, kept } = method;
  const dropped = applied.slice(0, applied.length - kept.length);
  const [wrapper] = kept;
  const route = dropped.length > 0 && routeOf(method);
  if (!wrapper || !route) return [];
  const cause = `${decoratorName(wrapper)} replaces the method that it is stored on, so \`${route.label}\` runs without it`;
  return [...bindersAmong(dropped), ...marksOf(dropped, "route").filter(restricts)].map((lost) =>
    ineffective(lost.span, decoratorName(lost), cause, `Put ${decoratorName(wrapper)} below it.`),
  );
}

function lostToOverride(method: Method, base: Method, route: Route): Lapse[] {
  const hasChosen = named(method.applied, "UseGuards").length > 0 || route.marks.some(optsOut);
  const onlyThrows = method.member.value.body?.body[0]?.type === "ThrowStatement";
  if (route.opaque || hasChosen || onlyThrows) return [];
  const binder = named(base.kept, "UseGuards").find((one) =>
    elementsOf([one], "UseGuards").some(({ value, uncertain }) => !uncertain && !isBoundTo(route, value)),
  );
  const own = marksOf(method.applied, "route");
  const mark = marksOf(base.kept, "route").find(
    (one) => restricts(one) && own.every(({ keyValue }) => isSameKey(keyValue, one.keyValue) === false),
  );
  const lost = binder ?? mark;
  if (!lost) return [];
  return [
    ineffective(
      method.fn.scope.file.span(method.member.key),
      `${decoratorName(lost)} on \`${base.fn.home?.name ?? "super"}.${base.name}\``,
      `this override does not inherit it, so \`${route.label}\` runs without it`,
      "Repeat it here.",
    ),
  ];
}

/** Whether a route may have a guard all the same, from its class or the application. */
function isBoundTo({ filters }: Route, guard: Value): boolean {
  return filters.some(({ kind, value, uncertain, opaque }) => {
    if (kind !== "guard") return false;
    if (value === guard || (opaque && uncertain)) return true;
    if (value.kind === "term") return guard.kind === "term" && guard.parent === value.parent;
    const wanted = guard.kind === "instance" ? guard.class : guard;
    return (
      value.kind === "instance" &&
      wanted.kind === "class" &&
      lineageOf(value.class).classes.some(({ node }) => node === wanted.node)
    );
  });
}
