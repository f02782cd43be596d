import { LIMITS, pastLimit } from "../../limits.js";
import { itemsOf, numberOf, stringOf, truthOf } from "../../values/questions.js";
import {
  type ArrayValue,
  force,
  type Item,
  type Lazy,
  optionsOf,
  primitive,
  UNDEFINED,
  unknown,
} from "../../values/value.js";
import { type CallSite, invoke } from "../calls.js";
import { areEqual } from "../operators.js";

export function callArrayMethod(array: ArrayValue, name: string, site: CallSite): Lazy {
  const { scope, args } = site;
  const { interpreter } = scope;
  const items = [...array.items];
  const first = args[0]?.value ?? UNDEFINED;
  const isExact = items.every((item) => !item.uncertain);
  const made = (list: readonly Item[]): Lazy =>
    list.length > LIMITS.valueSize
      ? unknown(pastLimit("valueSize"))
      : { kind: "array", items: [...list], madeUnder: interpreter.condition };
  const callBack = (item: Item, index: number): Lazy => {
    const work = (): Lazy =>
      invoke(first, UNDEFINED, [item.value, isExact ? primitive(index) : unknown()], scope, site.span);
    return item.uncertain ? interpreter.onCondition(work) : work();
  };
  switch (name) {
    case "push":
    case "unshift": {
      const added =
        array.madeUnder === interpreter.condition ? args : args.map((item) => ({ ...item, uncertain: true }));
      if (scope.runs && items.length < LIMITS.valueSize)
        array.items = name === "push" ? [...items, ...added] : [...added, ...items];
      return unknown();
    }
    case "forEach":
    case "map":
      return made(items.map((item, index) => ({ value: callBack(item, index), uncertain: item.uncertain })));
    case "flatMap":
      return made(items.flatMap((item, index) => spread({ value: callBack(item, index), uncertain: item.uncertain })));
    case "flat":
      return made(items.flatMap(spread));
    case "concat":
      return made([...items, ...args.flatMap(spread)]);
    case "filter":
      return made(
        items.flatMap((item, index) => {
          const kept = truthOf(callBack(item, index));
          return kept === false ? [] : [kept ? item : { ...item, uncertain: true }];
        }),
      );
    case "find":
      for (const [index, item] of items.entries()) {
        const found = item.uncertain ? undefined : truthOf(callBack(item, index));
        if (found !== false) return found ? item.value : unknown();
      }
      return UNDEFINED;
    case "includes": {
      const matches = items.map((item) => (item.uncertain ? undefined : areEqual(force(item.value), force(first))));
      return matches.includes(true) || !matches.includes(undefined) ? primitive(matches.includes(true)) : unknown();
    }
    case "join": {
      const parts = items.map(({ value }) => stringOf(value) ?? numberOf(value));
      const separator = args.length === 0 ? "," : stringOf(first);
      return isExact && separator !== undefined && !parts.includes(undefined)
        ? primitive(parts.join(separator), site.span)
        : unknown();
    }
    case "slice": {
      const bounds = args.map(({ value }) => numberOf(value));
      return (isExact || args.length === 0) && !bounds.includes(undefined) ? made(items.slice(...bounds)) : unknown();
    }
    case "reverse":
      if (!scope.runs) return made(items.reverse());
      array.items = items.reverse();
      return array;
    case "sort":
    case "splice":
    case "pop":
    case "shift":
      // Neither the order nor the presence of the items is known after these.
      if (scope.runs) array.items = [...items, ...args.slice(2)].map((item) => ({ ...item, uncertain: true }));
      return name === "sort" ? array : unknown();
    default:
      return unknown(undefined, site.span);
  }
}

function spread(item: Item): readonly Item[] {
  const options = optionsOf(item.value);
  if (options.every(({ kind }) => kind !== "array" && kind !== "unknown")) return [item];
  const uncertain = Boolean(item.uncertain) || options.length > 1;
  return options.flatMap((option) =>
    (option.kind === "array" || option.kind === "unknown" ? itemsOf(option) : [{ value: option, span: item.span }]).map(
      (inner): Item => (uncertain ? { ...inner, uncertain } : inner),
    ),
  );
}
