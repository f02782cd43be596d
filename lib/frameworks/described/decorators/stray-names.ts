import type { Lapse } from "../../../model/application.js";
import { insideQuotes } from "../../../model/parameters/fault.js";
import { nearestTo } from "../../../model/parameters/nearest.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Span } from "../../../source/files/source-file.js";
import { parametersOf, writtenKey } from "../../../source/syntax.js";
import { stringOf } from "../../../source/values/questions.js";
import type { Value } from "../../../source/values/value.js";
import { actionsOf, implicitKindOf } from "../actions.js";
import type { Description } from "../description.js";
import type { Family, Method } from "./classes.js";
import { argumentOptionsOf } from "./options.js";
import { argumentOfUse, elementsOf, isUnread, meant, type Use } from "./uses.js";

/** A name that a decorator is given. */
interface Mention {
  readonly name: string;
  readonly span: Span;
  /** The option or decorator that holds it. */
  readonly place: string;
}

/** The names in a class's filters and skips that match nothing, in it or in any of its `heirs`. */
export function strayNamesOf(family: Family, heirs: readonly Family[], description: Description): Lapse[] {
  const ofArguments = family.own.methods.flatMap(strayArgumentsOf);
  const kin = [family, ...heirs];
  const isOpen = (one: Family): boolean => one.hasHiddenBase || implicitKindOf(one, description) === "unknown";
  const actions = kin.flatMap((one) => actionsOf(one, description, "whole").map(({ method }) => method.name));
  const isBase = Boolean(family.own.owner.node.abstract) || actions.length === 0;
  if (kin.some(isOpen) || (isBase && heirs.length === 0)) return ofArguments;
  const unread = [...methodNamesOf(kin, isUnread), ...kin.flatMap(decoratedFieldsOf)];
  const isShared = Boolean(family.own.owner.node.abstract) || (heirs.length > 0 && family.isExcerpt);
  const where = `\`${family.name}\`${heirs.length > 0 ? " or its subclasses" : ""}`;
  return [
    ...ofArguments,
    ...strayActionsOf(family, [...actions, ...unread], where, isShared),
    ...(kin.some(({ classUses }) => classUses.some(isUnread)) ? [] : strayFiltersOf(family, kin, unread, where)),
  ];
}

function methodNamesOf(kin: readonly Family[], isWanted: (use: Use) => boolean): string[] {
  return kin.flatMap((one) => one.decorated(isWanted).map(({ name }) => name));
}

/** A field that holds a function may be an action or a filter too. */
function decoratedFieldsOf({ generations }: Family): string[] {
  return generations
    .flatMap(({ owner }) => owner.node.body.body)
    .flatMap((member) =>
      member.type === "PropertyDefinition" && member.decorators.length > 0
        ? (writtenKey(member.key, member.computed) ?? [])
        : [],
    );
}

/** A base that `isShared` may spare an action that no subclass has yet, so its `except` is stray only by a near miss. */
function strayActionsOf({ own }: Family, actions: readonly string[], where: string, isShared: boolean): Lapse[] {
  const scoped = [
    ...own.methods.flatMap(({ name, uses }) => meant(uses, "filter").map((use) => ({ use, name, index: 1 }))),
    ...meant(own.uses, "skip-filter").map((use) => ({ use, name: stringOf(argumentOfUse(use)), index: 1 })),
    ...meant(own.uses, "other").map((use) => ({ use, name: `@${use.name}`, index: 0 })),
  ];
  return scoped.flatMap(({ use, name, index }) =>
    ["only", "except"].flatMap((option) => {
      const runs = (option === "except") !== (use.meaning === "skip-filter");
      const outcome = runs ? "still runs where it was not meant to" : "does not run where it was meant to";
      const cause = `no action of ${where} has that name, so ${name ? `\`${name}\`` : "the filter"} ${outcome}`;
      return mentionsIn(use, propertyOf(argumentOfUse(use, index), option), option)
        .filter((mention) => !isShared || option === "only" || nearestTo(mention.name, actions))
        .flatMap((mention) => unlessAmong(actions, mention, cause));
    }),
  );
}

function strayFiltersOf({ own }: Family, kin: readonly Family[], unread: readonly string[], where: string): Lapse[] {
  // A decorator that is itself a filter goes by its own name, as `@ForceSsl` does by `forceSsl`.
  const builtIn = kin
    .flatMap(({ uses }) => meant(uses, "other"))
    .map(({ name }) => name.replace(/^./, (first) => first.toLowerCase()));
  const filters = [...methodNamesOf(kin, ({ meaning }) => meaning === "filter"), ...unread, ...builtIn];
  return meant(own.uses, "skip-filter")
    .flatMap((use) => mentionsIn(use, argumentOfUse(use), `@${use.name}`))
    .flatMap((mention) => unlessAmong(filters, mention, `no filter of ${where} has that name, so none is skipped`));
}

function strayArgumentsOf({ name, fn, uses }: Method): Lapse[] {
  const names = parametersOf(fn.node).flatMap((parameter) => parameter.name ?? []);
  return [...meant(uses, "filter"), ...meant(uses, "exception-handler")]
    .flatMap((use) => argumentOptionsOf(argumentOfUse(use, 1), use))
    .flatMap(({ option, argument, span }) =>
      unlessAmong(names, { name: argument, span, place: option }, `\`${name}\` has no argument of that name`),
    );
}

/** A list that is written elsewhere is left out, since it may be shared with controllers that have other names. */
function mentionsIn(use: Use, names: Value, place: string): Mention[] {
  return elementsOf(use, [{ value: names }]).flatMap(({ value, span }) => {
    const name = stringOf(value);
    return name === undefined || span === use.span ? [] : [{ name, span, place }];
  });
}

function unlessAmong(known: readonly string[], { name, span, place }: Mention, cause: string): Lapse[] {
  if (known.includes(name)) return [];
  const nearest = nearestTo(name, known);
  const remedy = nearest ? `Did you mean \`${nearest}\`?` : "Correct the name, or remove it.";
  return [{ kind: "filter", span: insideQuotes(span, name), subject: `\`${name}\` in \`${place}\``, cause, remedy }];
}
