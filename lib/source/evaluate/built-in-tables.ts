import { itemsOf } from "../values/questions.js";
import {
  type ArrayValue,
  arrayOf,
  force,
  type Item,
  type Lazy,
  type Term,
  UNDEFINED,
  unknown,
} from "../values/value.js";
import { callArrayMethod } from "./built-in-arrays.js";
import { type CallSite, invoke } from "./calls.js";
import { memberOf } from "./members.js";

/** A `Map` or `Set` that start-up fills as it makes it, as the list that a loop over it gives. */
export function tableOf({ step, name }: Term, { args, scope }: CallSite): ArrayValue | undefined {
  const given = scope.runs && step === "global" && (name === "Map" || name === "Set") ? args[0]?.value : undefined;
  if (given?.kind !== "array" || given.items.length === 0) return undefined;
  return {
    kind: "array",
    items: [...itemsOf(given)],
    table: name as "Map" | "Set",
    madeUnder: scope.interpreter.condition,
  };
}

export function callTableMethod(table: ArrayValue, name: string, site: CallSite): Lazy {
  const { args, scope, span } = site;
  // By the time of a request it may hold anything.
  if (!scope.runs) return unknown(undefined, span);
  const part =
    (index: number) =>
    (item: Item): Item =>
      table.table === "Map" ? { ...item, value: memberOf(item.value, String(index)) } : item;
  switch (name) {
    case "add":
    case "set":
      callArrayMethod(table, "push", {
        ...site,
        args: name === "add" ? args : [{ value: arrayOf(args.map(({ value }) => value)) }],
      });
      return table;
    case "delete":
    case "clear":
      return callArrayMethod(table, "pop", site);
    case "keys":
    case "values":
      return { kind: "array", items: table.items.map(part(name === "keys" ? 0 : 1)) };
    case "entries":
      return table.table === "Map" ? { kind: "array", items: [...table.items] } : unknown();
    case "forEach":
      for (const item of [...table.items]) {
        const turn = (): Lazy =>
          invoke(
            force(args[0]?.value ?? UNDEFINED),
            UNDEFINED,
            [part(1)(item).value, part(0)(item).value],
            scope,
            span,
          );
        if (item.uncertain) scope.interpreter.under(item, 0, turn);
        else turn();
      }
      return UNDEFINED;
    default:
      return unknown(undefined, span);
  }
}
