import { dirname } from "node:path";
import type { Decorator, MethodDefinition } from "oxc-parser";
import type { Application, Lapse } from "../../../model/application.js";
import { RoutePath } from "../../../model/route-path.js";
import type { InstalledDecorator } from "../../../source/decorators.js";
import { isMethod, lineageOf } from "../../../source/evaluate/classes.js";
import { evaluate } from "../../../source/evaluate/expressions.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { type Span, textOf } from "../../../source/files/source-file.js";
import { memoised } from "../../../source/memoised.js";
import { makerOf, originOf } from "../../../source/values/terms.js";
import { type ClassValue, force, UNDEFINED } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { argumentOfDecorator, decoratorsOf, isOpaque, nestNameOf } from "../decorators.js";
import { classesIn } from "../start-up/alone.js";
import { controllerDecoratorOf } from "./controllers.js";
import { type Method, methodsOf, ownMethodsOf, verbOf } from "./methods.js";
import { piecesOf } from "./paths.js";
import { unregistered } from "./unregistered.js";

/** A verb decorator, or an override, that leaves a route undeclared. */
interface Loss {
  readonly verb: InstalledDecorator;
  readonly span?: Span;
  readonly cause: string;
  readonly remedy: string;
}

/** Has an application report the routes that Nest never registers. `servers` are all those of its project. */
export function findIgnoredRoutes(application: Application, servers: readonly Application[], sources: Sources): void {
  const { workspace } = sources.interpreter;
  application.lapseFinders.push((path) => {
    const file = workspace.file(path);
    // Decorators of these names that come from nowhere may be another framework's.
    const usesNest = file?.text.includes("@nestjs/") || workspace.packages.rangeOf("@nestjs/common", dirname(path));
    if (!file || !usesNest) return [];
    return classesIn(file, sources).flatMap((owner) => [
      ...unregistered(owner, application, servers, sources),
      ...lossesIn(owner).map((loss) => lapseOf(loss, owner, application)),
    ]);
  });
}

const lossesIn = memoised((owner: ClassValue): Loss[] => [
  ...ownMethodsOf(owner).flatMap(lostOnMethod),
  ...lostOffMethods(owner),
  ...lostToOverrides(owner),
]);

function lapseOf({ verb, span = verb.span, cause, remedy }: Loss, owner: ClassValue, application: Application): Lapse {
  const options = argumentOfDecorator(controllerDecoratorOf(owner));
  const bases = piecesOf("base", options.kind === "object" ? propertyOf(options, "path") : options, undefined);
  const pieces = [...bases.slice(0, 1), ...piecesOf("own", argumentOfDecorator(verb), undefined).slice(0, 1)];
  const { label } = new RoutePath(pieces, application.framework.routing);
  return { kind: "route", span, subject: `\`${verbOf(verb)} ${label}\``, cause, remedy };
}

function verbsAmong(applied: Method["applied"]): InstalledDecorator[] {
  return applied.filter((one): one is InstalledDecorator => verbOf(one) !== undefined && !one.uncertain);
}

function nameOf({ span }: { span: Span }): string {
  return /^@[\w$.]*/.exec(textOf(span))?.[0] ?? "the decorator";
}

function lostOnMethod({ name, member, applied, kept, verb: top }: Method): Loss[] {
  return verbsAmong(applied).flatMap((verb): Loss[] => {
    if (member.static) {
      return [
        { verb, cause: `\`${name}\` is static, and only instance methods are routed`, remedy: "Remove `static`." },
      ];
    }
    if (top && !top.uncertain && top !== verb && !repeats(verb, top)) {
      const remedy =
        verbOf(verb) === verbOf(top) ? "List both paths in one decorator." : "Give each verb a method of its own.";
      return [{ verb, cause: `a method keeps only its top verb decorator, \`${nameOf(top)}\``, remedy }];
    }
    const [wrapper] = kept;
    if (top || wrapper?.kind !== "replacement") return [];
    const cause = `\`${nameOf(wrapper)}\` replaces the method, and the route is stored on the one that it replaced`;
    return [{ verb, cause, remedy: `Put \`${nameOf(wrapper)}\` below \`${nameOf(verb)}\`.` }];
  });
}

/** The lower decorator declares no route that the top one does not. A bare `@Sse()` is there to make it a stream. */
function repeats(lower: InstalledDecorator, top: InstalledDecorator): boolean {
  if (lower.origin.name === "Sse" && lower.args.length === 0) return true;
  const pathsOf = (verb: InstalledDecorator): (string | undefined)[] =>
    piecesOf("own", argumentOfDecorator(verb), undefined).map(({ text }) => text?.replace(/^\/|\/$/g, ""));
  const served = pathsOf(top);
  const hasMethod = verbOf(top) === verbOf(lower) || verbOf(top) === "ALL";
  return hasMethod && (served.includes(undefined) || pathsOf(lower).every((path) => served.includes(path)));
}

function isSymbolNamed({ computed, key }: MethodDefinition, { scope }: ClassValue): boolean {
  return /^Symbol(?:\.for)?$/.test(makerOf(computed ? force(evaluate(key, scope)) : UNDEFINED)?.name ?? "");
}

/** Such as the validators on a model's properties, whose arguments need not be worked out. */
function isOfOtherPackage({ expression }: Decorator, { scope }: ClassValue): boolean {
  if (expression.type !== "CallExpression" || expression.callee.type !== "Identifier") return false;
  const origin = originOf(force(evaluate(expression.callee, scope)));
  return origin !== undefined && nestNameOf(origin) === undefined;
}

/** Verb decorators on what is no method with a string for a name. */
function lostOffMethods(owner: ClassValue): Loss[] {
  return owner.node.body.body.flatMap((member): Loss[] => {
    if (!("decorators" in member) || member.decorators.every((one) => isOfOtherPackage(one, owner))) return [];
    const isPlainMethod = isMethod(member) && member.kind === "method";
    if (isPlainMethod && !isSymbolNamed(member, owner)) return [];
    const [cause, remedy] = isPlainMethod
      ? ["a method that is named by a symbol is not routed", "Give it a plain name."]
      : ["a verb decorator on a property or accessor throws when its class is defined", "Make it a method."];
    return verbsAmong(decoratorsOf(member.decorators, owner.scope, { name: "" })).map((verb) => ({
      verb,
      cause,
      remedy,
    }));
  });
}

/** An override that does nothing, or only throws, is there to take the route away. */
function isStub({ member }: Method): boolean {
  const [first] = member.value.body?.body ?? [];
  return !first || first.type === "ThrowStatement" || (first.type === "ReturnStatement" && !first.argument);
}

function lostToOverrides(owner: ClassValue): Loss[] {
  if (lineageOf(owner).classes.length < 2 || !controllerDecoratorOf(owner)) return [];
  return methodsOf(owner).flatMap(([method, overridden]): Loss[] => {
    const verb = overridden?.verb;
    const isBare = method.applied.every((one) => !isOpaque(one) && verbOf(one) === undefined);
    if (!verb || verb.uncertain || method.fn.home !== owner || !isBare || isStub(method)) return [];
    const cause = `\`${method.name}\` overrides its handler, and an override does not inherit the route`;
    return [
      { verb, span: owner.scope.file.span(method.member.key), cause, remedy: `Repeat \`${nameOf(verb)}\` here.` },
    ];
  });
}
