import type { Decorator } from "oxc-parser";
import {
  type AppliedDecorator,
  applyDecorators,
  type Decorated,
  type InstalledDecorator,
} from "../../source/decorators.js";
import type { Scope } from "../../source/evaluate/scope.js";
import { memoised } from "../../source/memoised.js";
import { type Origin, originOf } from "../../source/values/terms.js";
import { type ClassValue, force, UNDEFINED, type Value } from "../../source/values/value.js";

const NEST_PACKAGES = new Set(["@nestjs/common", "@nestjs/core"]);

/** The name of an export of Nest's own. One that is used without an import is taken for Nest's too. */
export function nestNameOf(origin: Origin | undefined): string | undefined {
  return origin && (NEST_PACKAGES.has(origin.package) || origin.package === "") ? origin.name : undefined;
}

export function isNest(value: Value, name: string): boolean {
  return nestNameOf(originOf(value)) === name;
}

export function decoratorsOf(decorators: readonly Decorator[], scope: Scope, decorated: Decorated): AppliedDecorator[] {
  return applyDecorators(decorators, scope, decorated, (origin) => nestNameOf(origin) === "applyDecorators");
}

/** The decorators on a class itself, in the order in which they take effect. */
export const classDecoratorsOf = memoised((owner: ClassValue): AppliedDecorator[] =>
  decoratorsOf(owner.node.decorators, owner.scope, {}),
);

export function named(applied: readonly AppliedDecorator[], name: string): InstalledDecorator[] {
  return applied.filter(
    (one): one is InstalledDecorator => one.kind === "installed" && one.called && nestNameOf(one.origin) === name,
  );
}

export function argumentOfDecorator(decorator: InstalledDecorator | undefined, index = 0): Value {
  return force(decorator?.args[index]?.value ?? UNDEFINED);
}

// Their decorators document a route, or label it for a filter that is bound elsewhere.
const HARMLESS =
  /^@nestjs\/(?:common|core|swagger|throttler|cache-manager|terminus|schedule|event-emitter|microservices)$|^(?:nestjs-i18n|nestjs-zod|@sentry\/nestjs)$/;

/** Whether a decorator may bind filters, or change the handler, in a way that cannot be seen. */
export function isOpaque(applied: AppliedDecorator): boolean {
  if (applied.kind !== "installed") return true;
  const { package: from, name } = applied.origin;
  return from === ""
    ? !/^(?:Reflect\.|Api|Use|Get$|Post$|Put$|Patch$|Delete$|Controller$|HttpCode$|Header$)/.test(name)
    : !HARMLESS.test(from);
}
