import { argumentAt, type Binding } from "../../model/binding.js";
import type { RoutePath } from "../../model/route-path.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { contains } from "../../source/files/source-file.js";
import { parametersOf } from "../../source/syntax.js";
import { isNullish, spanOf, stringOf } from "../../source/values/questions.js";
import { memberOfTerm, rootTerm } from "../../source/values/terms.js";
import { type Lazy, unknown, type Value } from "../../source/values/value.js";
import type { Method } from "./decorators/classes.js";
import { argumentOfUse, placeIn, type Use } from "./decorators/uses.js";
import { type Description, SOURCES } from "./description.js";

/** A method whose arguments the framework supplies for one route. */
export interface Invocation {
  readonly method: Method;
  readonly parameterUses: Method["parameterUses"];
  /** The options of its decorator: `body` and `map` say where arguments come from. */
  readonly options: Value;
  readonly path: RoutePath;
  /** How many arguments come first that are no request values, such as a socket. */
  readonly given: number;
}

/** Lets a framework say more of a binding than its description does. `use` is the argument's decorator. */
export type Refine = (binding: Binding, use: Use | undefined, invocation: Invocation) => Binding;

const COLLECTIONS: Partial<Record<Binding["source"], string>> = {
  path: "params",
  query: "query",
  body: "body",
  header: "headers",
};

/** One binding for each argument after those that are given. */
export function bindingsOf(invocation: Invocation, description: Description, refine?: Refine): Binding[] {
  const { method, parameterUses, given } = invocation;
  const hasDecorated = parameterUses.some((uses) => uses.length > 0);
  return parametersOf(method.fn.node).flatMap((parameter, index) => {
    if (index < given) return [];
    const argument = argumentAt(parameter, method.fn.scope);
    const { span } = argument;
    const unread: Binding = { source: "unknown", name: undefined, span, declaration: span, argument, pipes: [] };
    const uses = parameterUses[index] ?? [];
    const use =
      uses.find(({ meaning }) => isSource(meaning)) ?? uses.find(({ meaning }) => meaning !== "other") ?? uses[0];
    let binding = unread;
    if (use) binding = decoratedBinding(unread, use, description);
    else if (description.arguments === "by-name") binding = namedBinding(unread, invocation);
    else if (description.arguments && !hasDecorated)
      binding = { ...unread, source: description.arguments[index - given] ?? "other" };
    return [refine?.(binding, use, invocation) ?? binding];
  });
}

function isSource(meaning: string): meaning is (typeof SOURCES)[number] {
  return (SOURCES as readonly string[]).includes(meaning);
}

function decoratedBinding(unread: Binding, use: Use, description: Description): Binding {
  const base = { ...unread, span: use.span, declaration: use.span };
  if (use.meaning === "other") return { ...base, source: "other" };
  if (!isSource(use.meaning) || use.uncertain) return base;
  const whole = { ...base, source: use.meaning };
  if (!COLLECTIONS[use.meaning]) return whole;
  const key = argumentOfUse(use);
  const name = stringOf(key);
  if (name) return { ...whole, name, span: placeIn(use, spanOf(key), use.args[0]?.span) };
  if (key.kind !== "primitive" && key.kind !== "object") return use.meaning === "body" ? whole : base;
  if (description.arguments !== "by-name" || use.meaning === "body") return whole;
  const { argument } = unread;
  return argument.name === undefined ? whole : { ...whole, name: argument.name, span: argument.span };
}

function namedBinding(unread: Binding, { options, path }: Invocation): Binding {
  const { argument } = unread;
  if (argument.name === undefined || argument.parameter.rest) return unread;
  const [body, renamed] = [propertyOf(options, "body"), propertyOf(options, "map", argument.name)];
  if (stringOf(body) === argument.name) return { ...unread, source: "body" };
  if ([body, renamed].some((value) => !isNullish(value) && stringOf(value) === undefined)) return unread;
  const name = stringOf(renamed) ?? argument.name;
  const [written, within] = [spanOf(renamed), spanOf(options)];
  return {
    ...unread,
    name,
    span: written && within?.file === argument.span.file && contains(within, written) ? written : argument.span,
    source: path.parameters.some((parameter) => parameter.name === name) ? "path" : "query",
    implicit: true,
  };
}

/** A stand-in for each argument, by which its uses are followed. */
export function standInsOf(bindings: readonly Binding[]): Lazy[] {
  const request = rootTerm("request");
  return bindings.map(({ source, name }) => {
    const collection = name === undefined ? COLLECTIONS[source] : undefined;
    if (collection) return memberOfTerm(request, collection);
    if (source === "request") return request;
    return source === "response" || source === "next" ? rootTerm(source) : unknown();
  });
}
