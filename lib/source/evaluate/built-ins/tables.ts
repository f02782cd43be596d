import { LIMITS } from "../../limits.js";
import { itemsOf } from "../../values/questions.js";
import {
  type ArrayValue,
  arrayOf,
  either,
  force,
  type Item,
  type Lazy,
  primitive,
  type Term,
  UNDEFINED,
  unknown,
  type Value,
} from "../../values/value.js";
import { type CallSite, invoke } from "../calls.js";
import { memberOf } from "../members.js";
import { areEqual } from "../operators.js";
import { callArrayMethod } from "./arrays.js";

/** A `Map` or `Set` that start-up makes, as the list that a loop over it gives. */
export function tableOf({ step, name }: Term, { args, scope }: CallSite): ArrayValue | undefined {
  if (!scope.runs || step !== "global" || (name !== "Map" && name !== "Set")) return undefined;
  const given = args[0]?.value ?? arrayOf([]);
  if (given.kind !== "array") return undefined;
  const table: ArrayValue = { kind: "array", items: [], table: name, madeUnder: scope.interpreter.condition };
  for (const item of given.items) put(table, item);
  return table;
}

export function callTableMethod(table: ArrayValue, name: string, site: CallSite): Lazy {
  const { args, scope, span } = site;
  // By the time of a request it may hold anything.
  if (!scope.runs) return unknown(undefined, span);
  const [first = UNDEFINED, second = UNDEFINED] = args.map(({ value }) => value);
  const uncertain = table.madeUnder !== scope.interpreter.condition;
  switch (name) {
    case "add":
      put(table, { value: first, uncertain });
      return table;
    case "set":
      put(table, entryOf(table, first, second, uncertain));
      return table;
    case "get":
    case "has":
      return lookUp(table, name, force(first), site);
    case "delete":
    case "clear":
      return callArrayMethod(table, "pop", site);
    case "keys":
    case "values": {
      const partOf = name === "keys" ? keyIn : valueIn;
      return { kind: "array", items: itemsOf(table).map((item) => ({ ...item, value: partOf(table, item) })) };
    }
    case "entries":
      return table.table === "Map" ? { kind: "array", items: [...itemsOf(table)] } : unknown();
    case "forEach":
      for (const item of [...itemsOf(table)]) {
        const turn = (): Lazy => invoke(first, UNDEFINED, [valueIn(table, item), keyIn(table, item)], scope, span);
        if (item.uncertain) scope.interpreter.onCondition(turn);
        else turn();
      }
      return UNDEFINED;
    default:
      return unknown(undefined, span);
  }
}

function keyIn({ table }: ArrayValue, { value }: Item): Lazy {
  return table === "Map" ? memberOf(value, "0") : value;
}

function valueIn({ table }: ArrayValue, { value }: Item): Lazy {
  return table === "Map" ? memberOf(value, "1") : value;
}

/** An empty list is as good as none, so one that opens a group counts as having been there from the start. */
function entryOf(table: ArrayValue, key: Lazy, value: Lazy, uncertain: boolean): Item {
  const opensGroup = value.kind === "array" && value.items.length === 0 && indexOf(table, key) < 0;
  if (!opensGroup) return { value: arrayOf([key, value]), uncertain };
  Object.assign(value, { madeUnder: table.madeUnder });
  return { value: arrayOf([key, value]) };
}

/** Keys that are imports stay unread, and a table too long to search is no table of routes. */
function indexOf(table: ArrayValue, key: Lazy): number {
  if (key.kind === "deferred" || table.items.length > LIMITS.tableSize) return -1;
  return table.items.findIndex((item) => {
    const other = keyIn(table, item);
    return other.kind !== "deferred" && areEqual(other, key) === true;
  });
}

function put(table: ArrayValue, item: Item): void {
  const index = item.value.kind === "deferred" ? -1 : indexOf(table, keyIn(table, item));
  const old = table.items[index];
  if (!old) table.items.push(item);
  else if (!item.uncertain) table.items[index] = item;
  else if (table.table === "Map") {
    const value = either([valueIn(table, old), valueIn(table, item)]);
    table.items[index] = { ...old, value: arrayOf([keyIn(table, old), value]) };
  }
}

function lookUp(table: ArrayValue, method: "get" | "has", key: Value, site: CallSite): Lazy {
  const vague = unknown(undefined, site.span);
  if (table.items.length > LIMITS.tableSize) return vague;
  const [found, another] = table.items.filter((item) => areEqual(force(keyIn(table, item)), key) !== false);
  const missing = method === "has" ? primitive(false) : UNDEFINED;
  if (!found) return goesOnToFill(site) ? missing : vague;
  if (another || !areEqual(force(keyIn(table, found)), key)) return vague;
  const present = method === "has" ? primitive(true) : valueIn(table, found);
  return found.uncertain ? either([present, missing]) : present;
}

/** Code that is not followed may have added any key, so a miss is believed only of a function that then adds it. */
function goesOnToFill({ scope, span }: CallSite): boolean {
  const { file, interpreter } = scope;
  const around = [...interpreter.activations].filter(
    ([{ start, end }, underWay]) => underWay > 0 && start <= span.start && span.end <= end,
  );
  const end = Math.min(file.text.length, ...around.map(([node]) => node.end));
  return /\.(?:set|add)\(/.test(file.text.slice(span.end, end));
}
