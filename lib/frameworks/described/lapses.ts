import type { Lapse } from "../../model/application.js";
import { insideQuotes } from "../../model/parameters/fault.js";
import { nearestTo } from "../../model/parameters/nearest.js";
import { propertyOf } from "../../source/evaluate/members.js";
import type { Span } from "../../source/files/source-file.js";
import { stringOf } from "../../source/values/questions.js";
import type { Value } from "../../source/values/value.js";
import { actionsOf, implicitKindOf } from "./actions.js";
import { type Family, isRoute } from "./classes.js";
import type { Description } from "./description.js";
import { argumentOfUse, elementsOf, isUnread, meant, placeIn, type Use } from "./uses.js";

/** The routes that a class declares on static methods. */
export function staticRoutesOf(family: Family): Lapse[] {
  return family.own.methods.flatMap(({ name, member, uses }): Lapse[] => {
    const use = member.static ? uses.find(isRoute) : undefined;
    const [cause, remedy] = ["static methods are not routed", "Make it an instance method."];
    return use ? [{ kind: "route", span: use.span, subject: `\`${family.name}.${name}\``, cause, remedy }] : [];
  });
}

/** The names in a class's `only`, `except` and skips that match nothing, in it or in any of its `heirs`. */
export function strayNamesOf(family: Family, heirs: readonly Family[], description: Description): Lapse[] {
  const kin = [family, ...heirs];
  const isOpen = (one: Family): boolean => one.hasHiddenBase || implicitKindOf(one, description) === "unknown";
  const actions = kin.flatMap((one) => actionsOf(one, description, "whole").map(({ method }) => method.name));
  const isBase = family.own.owner.node.abstract || actions.length === 0;
  if (kin.some(isOpen) || (isBase && heirs.length === 0)) return [];
  const namesOf = (isWanted: (use: Use) => boolean): string[] =>
    kin.flatMap((one) => one.decorated(isWanted).map(({ name }) => name));
  const unread = namesOf(isUnread);
  const where = `\`${family.name}\`${heirs.length > 0 ? " or its subclasses" : ""}`;
  const skips = meant(family.own.uses, "skip-filter");
  const scoped = [
    ...family.own.methods.flatMap(({ name, uses }) => meant(uses, "filter").map((use) => ({ use, name, at: 1 }))),
    ...skips.map((use) => ({ use, name: stringOf(argumentOfUse(use)), at: 1 })),
    ...meant(family.own.uses, "other").map((use) => ({ use, name: `@${use.name}`, at: 0 })),
  ];
  const strayActions = scoped.flatMap(({ use, name, at }) =>
    (["only", "except"] as const).flatMap((option) => {
      const filter = name === undefined ? "the filter" : `\`${name}\``;
      const runs = (option === "except") !== (use.meaning === "skip-filter");
      const outcome = runs
        ? `${filter} still runs where it was not meant to`
        : `${filter} does not run where it was meant to`;
      const names = propertyOf(argumentOfUse(use, at), option);
      return straysIn(
        use,
        names,
        [...actions, ...unread],
        option,
        `no action of ${where} has that name, so ${outcome}`,
      );
    }),
  );
  // A decorator that is itself a filter goes by its own name, as `@ForceSsl` does by `forceSsl`.
  const builtIn = kin
    .flatMap((one) => meant(one.uses, "other"))
    .map(({ name }) => name.replace(/^./, (first) => first.toLowerCase()));
  const filters = [...namesOf(({ meaning }) => meaning === "filter"), ...unread, ...builtIn];
  const strayFilters = (kin.some(({ classUses }) => classUses.some(isUnread)) ? [] : skips).flatMap((use) =>
    straysIn(
      use,
      argumentOfUse(use),
      filters,
      `@${use.name}`,
      `no filter of ${where} has that name, so none is skipped`,
    ),
  );
  return [...strayActions, ...strayFilters];
}

function straysIn(use: Use, names: Value, known: readonly string[], place: string, cause: string): Lapse[] {
  return elementsOf(use, [{ value: names }]).flatMap(({ value, span }): Lapse[] => {
    const name = stringOf(value);
    // A list that is written elsewhere may be shared with controllers that do have the name.
    if (name === undefined || known.includes(name) || !isWrittenIn(use, span)) return [];
    const nearest = nearestTo(name, known);
    const remedy = nearest ? `Did you mean \`${nearest}\`?` : "Correct the name, or remove it.";
    return [{ kind: "filter", span: insideQuotes(span, name), subject: `\`${name}\` in \`${place}\``, cause, remedy }];
  });
}

function isWrittenIn(use: Use, span: Span): boolean {
  return placeIn(use, span) !== use.span;
}
