import { entryOf } from "../../model/dialect.js";
import { type PathPiece, pieceOf } from "../../model/route-path.js";
import { propertyOf } from "../../source/evaluate/members.js";
import type { Span } from "../../source/files/source-file.js";
import { type Element, isNullish, spanOf, stringOf } from "../../source/values/questions.js";
import { type RegExpValue, UNDEFINED, unknown, type Value } from "../../source/values/value.js";
import { type Family, isRoute, type Method } from "./decorators/classes.js";
import { argumentOfUse, elementsOf, meant, placeIn, type Use } from "./decorators/uses.js";
import { type Description, METHODS } from "./description.js";

/** What a subclass serves of the routes of its ancestors: all of each, the `bare` path and method, or `none`. */
export type Inheritance = "whole" | "bare" | "none";

export interface OwnPath {
  readonly piece: PathPiece;
  readonly regExp?: RegExpValue;
}

/** One declaration of a route, as one controller serves it. */
export interface Action {
  readonly family: Family;
  /** The method that runs. */
  readonly method: Method;
  /** The decorators that count for it, on its class and on a method. */
  readonly classUses: readonly Use[];
  readonly uses: readonly Use[];
  readonly parameterUses: Method["parameterUses"];
  /** Absent for an implicit route. */
  readonly declaration: Use | undefined;
  readonly span: Span;
  readonly verb: string;
  readonly paths: readonly OwnPath[];
  /** What its decorator is given besides paths. */
  readonly options: Value;
  readonly middleware: readonly Element[];
}

type Declared = Pick<Action, "declaration" | "span" | "verb" | "paths" | "options" | "middleware">;

const RESOURCE: Readonly<Record<string, readonly [verb: string, path: string]>> = {
  index: ["GET", "/"],
  new: ["GET", "/new"],
  create: ["POST", "/"],
  show: ["GET", "/:id"],
  edit: ["GET", "/:id/edit"],
  update: ["PATCH", "/:id"],
  replace: ["PUT", "/:id"],
  destroy: ["DELETE", "/:id"],
};

/** The routes of a controller, in the order in which they are registered. */
export function actionsOf(family: Family, description: Description, inheritance: Inheritance): Action[] {
  const classUses = inheritance === "whole" ? family.classUses : family.own.uses;
  const isOwn = ({ owner }: Method): boolean => owner === family.own.owner;
  const depthOf = ({ owner }: Method): number => family.generations.findIndex((one) => one.owner === owner);
  // Where order decides no overlap, the route that repeats an inherited one is the duplicate.
  const direction = description.overlap === "specific" ? -1 : 1;
  const explicit = family
    .decorated(isRoute)
    .filter((declaring) => inheritance !== "none" || isOwn(declaring))
    .sort((a, b) => direction * (depthOf(a) - depthOf(b)))
    .flatMap((declaring) => {
      const method = family.implementationOf(declaring.name);
      if (!method) return [];
      const decorated = inheritance === "whole" ? declaring : isOwn(method) ? method : undefined;
      const uses = [...(decorated?.uses ?? []), ...(decorated && decorated !== method ? method.uses : [])];
      const hasOwnBindings = method.parameterUses.some((list) => list.length > 0);
      const parameterUses = (decorated && hasOwnBindings ? method : decorated)?.parameterUses ?? [];
      return declaring.uses
        .filter(isRoute)
        .flatMap((use) => declaredBy(use, description) ?? [])
        .map((declared) => ({ ...declared, family, method, classUses, uses, parameterUses }));
    });
  const implicit = implicitRoutesOf(family, description).map(({ method, ...declared }) => {
    const { uses, parameterUses } = method;
    return { ...declared, family, method, classUses, uses, parameterUses };
  });
  return [...explicit, ...implicit];
}

function declaredBy(use: Use, description: Description): Declared | undefined {
  const verbIndex = verbIndexOf(use);
  const verb =
    verbIndex < 0 ? use.meaning.replace("websocket", "GET") : stringOf(argumentOfUse(use, verbIndex))?.toUpperCase();
  if (verb === undefined) return undefined;
  const [first, ...rest] = use.args.filter((_, index) => index !== verbIndex);
  const leading = elementsOf(use, first ? [first] : []);
  const others = elementsOf(use, rest);
  const isPath = ({ value }: Element): boolean =>
    value.kind === "regexp" || isFurtherPath(stringOf(value), description);
  const isOptions = ({ value }: Element): boolean => value.kind === "object";
  const isCode = ({ value }: Element): boolean => value.kind === "function" || value.kind === "class";
  const paths = [...leading.filter((one) => !isOptions(one) && !isCode(one)), ...others.filter(isPath)];
  const extras = [...leading, ...others].filter((one) => !paths.includes(one));
  const unreadOptions = extras.find(({ value }) => value.kind === "unknown" || value.kind === "term");
  const options = (extras.find(isOptions) ?? unreadOptions)?.value ?? UNDEFINED;
  return {
    declaration: use,
    span: use.span,
    verb,
    paths: paths.length > 0 ? paths.map(ownPathOf) : [pathAmong(options, use)],
    options,
    middleware: extras.filter((one) => !isOptions(one)),
  };
}

/** Which argument names the verb, as in `@Route("get", "/a")`, or -1. */
function verbIndexOf(use: Use): number {
  if (use.meaning === "any-method") return 0;
  if (use.meaning !== "ALL" || use.args.length < 2) return -1;
  return use.args.findIndex(({ value }) => METHODS.some((verb) => verb === stringOf(value)?.toUpperCase()));
}

/** A later string may as well be a role, or the name under which a container keeps middleware. */
function isFurtherPath(text: string | undefined, description: Description): boolean {
  if (text === undefined || description.arguments !== "by-name") return false;
  return text.startsWith("/") || description.paths === "convention";
}

/** The path of a decorator that is given only options. */
function pathAmong(options: Value, use: Use): OwnPath {
  const keys = options.kind === "object" ? ["path", "url"] : [];
  const given = keys.map((key) => propertyOf(options, key)).find((value) => !isNullish(value));
  return {
    piece: given ? pieceOf("own", given, placeIn(use, spanOf(given))) : { role: "own", text: "", span: undefined },
  };
}

function ownPathOf({ value, uncertain, span }: Element): OwnPath {
  if (uncertain) return { piece: pieceOf("own", unknown("it depends on a condition"), span) };
  if (value.kind !== "regexp") return { piece: pieceOf("own", value, span) };
  return { piece: { role: "own", text: `/${value.source}/${value.flags}`, span }, regExp: value };
}

/** The option of a controller's decorator, whether or not a path comes before it. */
export function optionOf(use: Use | undefined, key: string): Value {
  const first = argumentOfUse(use);
  return propertyOf(first.kind === "object" ? first : argumentOfUse(use, 1), key);
}

/** Which implicit routes a controller has. The nearest of its classes that says so overrides the description. */
export function implicitKindOf(family: Family, { implicitRoutes }: Description): string | undefined {
  const chosen = meant(family.classUses, "controller")
    .map((use) => optionOf(use, "implicit"))
    .findLast((value) => !isNullish(value));
  return chosen ? (stringOf(chosen) ?? "unknown") : implicitRoutes;
}

function implicitRoutesOf(family: Family, description: Description): (Declared & { method: Method })[] {
  const kind = implicitKindOf(family, description);
  if (kind !== "resourceful" && kind !== "methodName") return [];
  const isSpokenFor = (use: Use): boolean =>
    isRoute(use) || ["filter", "exception-handler", "not-a-route", "unknown"].includes(use.meaning);
  const spokenFor = new Set(family.decorated(isSpokenFor).map(({ name }) => name));
  return family.methods.flatMap((method) => {
    const { name, member, owner } = method;
    const isPublic = (member.accessibility ?? "public") === "public" && !name.startsWith("#");
    const route = kind === "resourceful" ? entryOf(RESOURCE, name) : (["ALL", `/${name}`] as const);
    if (!route || !isPublic || spokenFor.has(name) || family.implementationOf(name) !== method) return [];
    const span = owner.scope.file.span(member.key);
    const paths = [{ piece: { role: "own", text: route[1], span: undefined } } as const];
    return [{ method, declaration: undefined, span, verb: route[0], paths, options: UNDEFINED, middleware: [] }];
  });
}
