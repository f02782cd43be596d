import type { MethodDefinition } from "oxc-parser";
import type { AppliedDecorator, InstalledDecorator } from "../../../source/decorators.js";
import { isMethod, lineageOf, methodValue, ownMember } from "../../../source/evaluate/classes.js";
import { memoised } from "../../../source/memoised.js";
import type { ClassValue, FunctionValue } from "../../../source/values/value.js";
import { decoratorsOf, nestNameOf } from "../decorators.js";

const VERBS = new Map([
  ..."Get Post Put Patch Delete Options Head All Search Propfind Proppatch Mkcol Copy Move Lock Unlock"
    .split(" ")
    .map((name) => [name, name.toUpperCase()] as const),
  ["QueryMethod", "QUERY"],
  ["Sse", "GET"],
]);

/** The HTTP method that a decorator declares. */
export function verbOf(applied: AppliedDecorator): string | undefined {
  return applied.kind === "installed" && applied.called ? VERBS.get(nestNameOf(applied.origin) ?? "") : undefined;
}

/** One method as its own class declares it. */
export interface Method {
  readonly name: string;
  readonly member: MethodDefinition;
  readonly fn: FunctionValue;
  /** In the order in which they take effect. */
  readonly applied: readonly AppliedDecorator[];
  /** Those of them that survive: Nest keeps metadata on the function, which a wrapper may replace. */
  readonly kept: readonly AppliedDecorator[];
  /** The verb decorator that counts: the top one. */
  readonly verb: InstalledDecorator | undefined;
}

/** The methods that a class declares, static ones too, in source order. */
export const ownMethodsOf = memoised((owner: ClassValue): Method[] =>
  owner.node.body.body.filter(isMethod).flatMap((member): Method[] => {
    const fn = methodValue(owner, member);
    if (member.kind !== "method" || !member.value.body || fn.name === undefined) return [];
    const applied = decoratorsOf(member.decorators, owner.scope, { name: fn.name });
    const kept = applied.slice(
      Math.max(
        0,
        applied.findLastIndex((one) => one.kind === "replacement" && one.keepsMetadata === false && !one.uncertain),
      ),
    );
    return [
      {
        name: fn.name,
        member,
        fn,
        applied,
        kept,
        verb: kept.findLast((one): one is InstalledDecorator => verbOf(one) !== undefined),
      },
    ];
  }),
);

/** The methods of an instance in the order in which Nest looks at them, each followed by those that it overrides. */
export function methodsOf(controller: ClassValue): [Method, ...Method[]][] {
  const { classes } = lineageOf(controller);
  const byName = new Map<string, [Method, ...Method[]]>();
  classes.forEach((owner, depth) => {
    const methods = ownMethodsOf(owner).filter(
      ({ member, name }) => !member.static && ownMember(owner, name) === member,
    );
    // Property names that are integers come first.
    const rank = ({ name }: Method): number => (/^\d+$/.test(name) ? Number(name) : Number.MAX_SAFE_INTEGER);
    for (const method of methods.toSorted((a, b) => rank(a) - rank(b))) {
      const overrides = byName.get(method.name);
      if (overrides) overrides.push(method);
      else if (classes.slice(0, depth).every((heir) => !ownMember(heir, method.name)))
        byName.set(method.name, [method]);
    }
  });
  return [...byName.values()];
}
