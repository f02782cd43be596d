import type { TSType } from "oxc-parser";
import type { Route } from "../../model/route.js";
import type { Scope } from "../../source/evaluate/scope.js";
import { parametersOf } from "../../source/syntax.js";
import type { Call, Value } from "../../source/values/value.js";
import { optionOf } from "./arguments.js";
import type { RouteLayer } from "./routers/tree.js";

/** @internal How a route is declared by a call. */
export interface RouteDeclaration {
  readonly call: Call;
  /** Fastify's `schema` option. */
  readonly schema: Value | undefined;
}

/** @internal Type arguments, with the scope in which their names are looked up. */
export interface TypeArguments {
  /** What they are given to: `call`, or the type of one of the handler's parameters as it is written. */
  readonly of: string;
  readonly types: readonly TSType[];
  readonly scope: Scope;
}

/** @internal */
export const declarations = new WeakMap<Route, RouteDeclaration>();

export function schemaOf({ options }: RouteLayer): Value | undefined {
  return optionOf(options, "schema")?.value;
}

/** @internal Those of the registering call, as in `get<…>()`, then those of `Request<…>` and its like. */
export function typeArgumentsOf(route: Route): TypeArguments[] {
  const call = declarations.get(route)?.call;
  const given = call?.node?.typeArguments;
  const found = given ? [{ of: "call", types: given.params, scope: call.scope }] : [];
  const fn = route.handler?.frame.fn;
  for (const { type } of fn ? parametersOf(fn.node) : []) {
    if (!fn || type?.type !== "TSTypeReference" || !type.typeArguments) continue;
    found.push({ of: fn.scope.file.textOf(type.typeName), types: type.typeArguments.params, scope: fn.scope });
  }
  return found;
}
