import { constructorOf } from "../../source/evaluate/classes.js";
import type { Span } from "../../source/files/source-file.js";
import type { Route } from "../route.js";
import type { Property } from "../shapes/index.js";
import { importEdits } from "./imports.js";
import type { Remedy } from "./input.js";
import type { Use } from "./uses.js";

/** What is wrong with a property of a model. */
export interface PropertyFault {
  readonly kind:
    | "contradiction"
    | "lacksEach"
    | "conflict"
    | "refusesMissing"
    | "refusesNull"
    | "admitsMissing"
    | "neverConverted"
    | "refusesSingle"
    | "alwaysTrue"
    | "staysText"
    | "staysSingle"
    | "conversionDropped"
    | "defaultDropped"
    | "stripped"
    | "refused"
    | "alwaysRefused"
    | "notNested"
    | "notTyped";
  readonly span: Span;
  readonly property: string;
  /** A route on which it shows, if it depends on one. */
  readonly route?: Route;
  /** The validator at fault, and the one that it conflicts with. */
  readonly validator?: string;
  readonly other?: string;
  /** The type of value that the validator passes. */
  readonly demanded?: string;
  /** The property's type, or for a nested model that model's name. */
  readonly declared?: string;
  readonly repair?: Remedy["repair"];
}

/** What is known of the requests that reach a property. */
export interface Context {
  readonly uses: readonly Use[];
  /** No application is known in full that could say whether it is input at all. */
  readonly isAlone: boolean;
  /** The texts of the project's files that match a pattern. */
  textsMatching(pattern: RegExp): readonly string[];
}

/** Puts a decorator, given as its call, right before a property's name and modifiers. */
export function addDecorator(property: Property, call: string, from: string): Remedy["repair"] {
  const { file, start } = property.span;
  // On a parameter of the constructor, a decorator would not apply to the property.
  const constructor = property.owner && constructorOf(property.owner)?.node;
  if (constructor && constructor.start <= start && start < constructor.end) return undefined;
  const before = file.text.slice(file.text.lastIndexOf("\n", start) + 1, start);
  const modifiers =
    /(?:\b(?:public|protected|private|readonly|declare|override|abstract)\s+)*$/.exec(before)?.[0] ?? "";
  const lead = before.slice(0, before.length - modifiers.length);
  const at = start - modifiers.length;
  return {
    title: `Add \`@${call}\`.`,
    edits: [
      ...importEdits(call.replace(/\(.*/s, ""), from, property.scope),
      { span: { file, start: at, end: at }, text: `@${call}${lead.trim() === "" ? `\n${lead}` : " "}` },
    ],
  };
}
