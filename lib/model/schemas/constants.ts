import { propertyOf } from "../../source/evaluate/members.js";
import { itemsOf, stringOf } from "../../source/values/questions.js";
import { force, type Lazy, type Value } from "../../source/values/value.js";
import type { Constant } from "../shapes/index.js";
import { constantOf } from "../shapes/values.js";
import type { Keywords } from "./schema.js";

/** What each keyword may hold. Any other value would make the document invalid. */
const KEYWORD_TYPES = new Map(
  Object.entries({
    string: "title description format pattern",
    number:
      "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf " +
      "minLength maxLength minItems maxItems minProperties maxProperties",
    boolean: "uniqueItems readOnly writeOnly deprecated",
  }).flatMap(([type, names]) => names.split(" ").map((name) => [name, type] as const)),
);

/** The keywords among some options, with those of OpenAPI 3.0 put as 3.1 has them. */
export function keywordsIn(options: Value): Keywords {
  if (options.kind !== "object") return {};
  const keywords: Record<string, Constant | undefined> = {};
  for (const [name, lazy] of options.properties) {
    const isFree = name === "default" || name === "const" || name.startsWith("x-");
    if (!isFree && !KEYWORD_TYPES.has(name) && name !== "example" && name !== "examples") continue;
    const value = constantOf(lazy);
    if (value === undefined) continue;
    if (name === "example") keywords.examples = [value];
    else if (name === "examples" ? Array.isArray(value) : isFree || typeof value === KEYWORD_TYPES.get(name))
      keywords[name] = value;
  }
  for (const [bound, exclusive] of [
    ["minimum", "exclusiveMinimum"],
    ["maximum", "exclusiveMaximum"],
  ] as const) {
    if (flagIn(options, exclusive)) [keywords[exclusive], keywords[bound]] = [keywords[bound], undefined];
  }
  return keywords;
}

export function flagIn(options: Value, key: string): boolean | undefined {
  const flag = constantOf(propertyOf(options, key));
  return typeof flag === "boolean" ? flag : undefined;
}

export function textIn(options: Value, key: string): string | undefined {
  return stringOf(propertyOf(options, key));
}

export function stringsIn(list: Lazy): string[] {
  return itemsOf(list).flatMap(({ value }) => stringOf(value) ?? []);
}

/** The values of a list or an enum, if all of them can be read. */
export function choicesIn(lazy: Lazy): Constant[] | undefined {
  const constant = constantOf(lazy);
  const choices = constant && typeof constant === "object" ? Object.values<Constant>(constant as never) : [];
  return choices.length > 0 ? choices : undefined;
}

/** A regular expression as JSON Schema has it, which knows no flags and reads every pattern as Unicode. */
export function patternOf(lazy: Lazy): string | undefined {
  const value = force(lazy);
  if (value.kind === "regexp" && /[ims]/.test(value.flags)) return undefined;
  const source = value.kind === "regexp" ? value.source : stringOf(value);
  return source !== undefined && isPattern(source) ? source : undefined;
}

export function isPattern(source: string): boolean {
  try {
    new RegExp(source, "u");
    return true;
  } catch {
    return false;
  }
}
