import { Frame } from "../../source/evaluate/frame.js";
import { numberOf, stringOf, truthOf } from "../../source/values/questions.js";
import { argumentOf, isCall, originOf } from "../../source/values/terms.js";
import { type CallTerm, force, type Term } from "../../source/values/value.js";
import { entryOf } from "../dialect.js";
import { constantOf } from "../shapes/values.js";
import { type Read, refinementNamed, schemaBuiltBy } from "./builders.js";
import { keywordsIn, patternOf } from "./constants.js";
import {
  boundsOf,
  type Keywords,
  listOf,
  ofType,
  oneOfConstants,
  type Schema,
  unreadable,
  withKeywords,
} from "./schema.js";

/** These check or tidy a value in ways that JSON Schema has no word for, and leave its type alone. */
const KEEPS_TYPE =
  /^(?:refine|superRefine|check|brand|readonly|trim|to\w+Case|normalize|finite|safe|strip|passthrough|loose|strict|startsWith|endsWith|includes|lowercase|uppercase|cuid2?|ulid|nanoid|base64|base64url|emoji|ip|jwt|time|register)$/;

const SIGNS: Readonly<Record<string, Keywords>> = {
  positive: { exclusiveMinimum: 0 },
  nonnegative: { minimum: 0 },
  negative: { exclusiveMaximum: 0 },
  nonpositive: { maximum: 0 },
};

export function schemaOfZod(term: Term, read: Read): Schema {
  if (!isCall(term)) {
    const owner = term.parent?.name === "shape" ? term.parent.parent : undefined;
    return (owner && read(owner).properties?.get(term.name)) ?? unreadable("it is no schema that is known");
  }
  const { name, parent: receiver } = term.parent;
  const isBuilder = originOf(term.parent) !== undefined || !receiver;
  const schema = isBuilder ? built(name, term, read) : changed(read(receiver), name, term, read);
  return schema ?? unreadable(`zod's \`${name}\` is not known`, term.call.span);
}

function built(name: string, call: CallTerm, read: Read): Schema | undefined {
  if (name === "preprocess") return read(argumentOf(call, 1));
  if (name === "discriminatedUnion") return schemaBuiltBy("variant", call, read);
  if (name === "intersection") return { allOf: [read(argumentOf(call, 0)), read(argumentOf(call, 1))] };
  if (name === "date" && call.parent.parent?.name === "iso") return ofType("string", { format: "date" });
  const refinement = refinementNamed(name);
  return schemaBuiltBy(name, call, read) ?? (refinement && withKeywords(ofType("string"), refinement));
}

function changed(schema: Schema, method: string, call: CallTerm, read: Read): Schema | undefined {
  const first = argumentOf(call, 0);
  switch (method) {
    case "optional":
    case "catch":
      return { ...schema, optional: true };
    case "nullable":
      return { ...schema, nullable: true };
    case "nullish":
      return { ...schema, optional: true, nullable: true };
    case "default":
    case "prefault": {
      const value = first.kind === "function" ? new Frame(first).returned : first;
      return { ...withKeywords(schema, { default: constantOf(value) }), optional: true };
    }
    case "array":
      return listOf(schema);
    case "or":
      return { anyOf: [schema, read(first)], optional: schema.optional };
    case "and":
      return { allOf: [schema, read(first)] };
    case "transform":
    case "pipe":
      return { ...schema, transformed: true };
    case "describe":
      return withKeywords(schema, { description: stringOf(first) });
    case "meta":
    case "openapi":
      return withKeywords(schema, keywordsIn(force(call.call.args.at(-1)?.value ?? first)));
    default: {
      if (KEEPS_TYPE.test(method) || schema.shape?.kind === "unknown") return schema;
      const keywords = constraintOf(schema, method, call);
      return keywords ? withKeywords(schema, keywords) : reshaped(schema, method, call, read);
    }
  }
}

function constraintOf(schema: Schema, method: string, call: CallTerm): Keywords | undefined {
  const [least, most] = boundsOf(schema);
  const limit = numberOf(argumentOf(call, 0));
  const limits: Record<string, Keywords> = {
    min: { [least]: limit },
    max: { [most]: limit },
    length: { [least]: limit, [most]: limit },
    nonempty: { [least]: 1 },
    gte: { minimum: limit },
    lte: { maximum: limit },
    gt: { exclusiveMinimum: limit },
    lt: { exclusiveMaximum: limit },
    multipleOf: { multipleOf: limit },
    date: { format: "date" },
  };
  if (method === "regex") return { pattern: patternOf(argumentOf(call, 0)) };
  return entryOf(limits, method) ?? entryOf(SIGNS, method) ?? refinementNamed(method);
}

/** The methods of an object's schema. */
function reshaped(schema: Schema, method: string, call: CallTerm, read: Read): Schema | undefined {
  if (!schema.properties) return undefined;
  const first = argumentOf(call, 0);
  const entries = [...schema.properties];
  const having = (properties: readonly (readonly [string, Schema])[]): Schema => ({
    ...schema,
    properties: new Map(properties),
  });
  const isChosen = (name: string): boolean =>
    first.kind !== "object" || (first.properties.has(name) && truthOf(first.properties.get(name) ?? first) !== false);
  const hasMask = first.kind === "object" && !first.open;
  switch (method) {
    case "extend":
    case "safeExtend":
    case "merge": {
      const added = (first.kind === "object" ? schemaBuiltBy("object", call, read) : read(first))?.properties;
      return added && having([...entries, ...added]);
    }
    case "pick":
    case "omit":
      return hasMask ? having(entries.filter(([name]) => isChosen(name) === (method === "pick"))) : undefined;
    case "partial":
    case "required":
      return having(
        entries.map(([name, one]) => [name, isChosen(name) ? { ...one, optional: method === "partial" } : one]),
      );
    case "catchall":
      return { ...schema, additional: read(first) };
    case "keyof":
      return oneOfConstants(entries.map(([name]) => name));
    default:
      return undefined;
  }
}
