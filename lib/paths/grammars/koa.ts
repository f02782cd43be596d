// path-to-regexp 1 and 6, which share `:name(constraint)` and the modifiers `?`, `*` and `+`.
import { ANYTHING, characterBefore, escapeText, isValidExpression, mayMatchSlash } from "../expression.js";
import { checkBareColons, checkNamedWildcards, checkOptionalGroups, checkPlaceholders } from "./foreign-syntax.js";
import type { Grammar } from "./grammar.js";
import { reportInvalidConstraint } from "./invalid-constraint.js";
import { type Scanner, spanOf } from "./scanner.js";

/** A parameter as it is written, with the text that comes and goes with it. */
interface Token {
  start: number;
  prefix: string;
  name: string | undefined;
  constraint: string | undefined;
  suffix: string;
  modifier: string;
}

export const koaLegacy: Grammar = {
  read(scanner) {
    checkPlaceholders(scanner);
    checkOptionalGroups(scanner, "anywhere");
    checkNamedWildcards(scanner, "(.*)");
    checkBareColons(scanner);
    while (!scanner.done) readVersion1Part(scanner);
  },
  trailingSlash: "optional",
  missingSlash: "unmatched",
  decodesUrl: false,
  repeatedName: "last",
  regExpGroups: "numbered",
};

export const koa6: Grammar = {
  ...koaLegacy,
  read(scanner) {
    checkPlaceholders(scanner);
    for (const match of scanner.text.matchAll(/\{(\/:\w+)\}(?![?*+])/g)) {
      const explanation = `the braces of \`${match[0]}\` make nothing optional on this router`;
      scanner.misread("foreign-syntax", spanOf(match), explanation, `${match[1]}?`);
    }
    while (!scanner.done) readVersion6Part(scanner);
  },
  trailingSlash: "added",
  regExpGroups: "all",
};

function readVersion1Part(scanner: Scanner): void {
  if (scanner.takeEscape()) return;
  const start = scanner.index;
  const prefix = scanner.take(/[/.]/y)?.[0] ?? "";
  const star = scanner.take(/\*/y);
  const name = star ? undefined : scanner.take(/:(\w+)/y)?.[1];
  const constraint = star ? ANYTHING : scanner.take(/\(((?:\\.|[^\\()])+)\)/y)?.[1];
  if (name === undefined && constraint === undefined) {
    scanner.index = start;
    return scanner.takeText(/[\w-]+/y);
  }

  const modifier = star ? "" : (scanner.take(/[?*+]/y)?.[0] ?? "");
  const separator = prefix ? "" : scanner.precedingText();
  let source = prefix === "." ? "[^.]+?" : "[^/]+?";
  if (separator && !separator.includes("/")) source = `${escapeText(separator)}|${characterBefore(separator)}+?`;
  // This version escapes some characters of a constraint, even those that are escaped already.
  if (constraint !== undefined) source = constraint.replace(/[=!:$/()]/g, "\\$&");

  // The prefix stays when other text follows in the same segment.
  const partial = prefix !== "" && !scanner.done && scanner.text[scanner.index] !== prefix;
  addToken(scanner, { start, prefix, name, constraint, suffix: "", modifier }, source, partial);
}

function readVersion6Part(scanner: Scanner): void {
  if (scanner.takeEscape()) return;
  const start = scanner.index;
  if (scanner.take(/\{/y)) return readVersion6Group(scanner, start);

  const prefix = scanner.take(/[/.](?=[:(])/y)?.[0] ?? "";
  const { name, constraint } = takeVersion6Value(scanner);
  if (name !== undefined || constraint !== undefined) {
    addVersion6Token(scanner, { start, prefix, name, constraint, suffix: "", modifier: takeModifier(scanner) });
  } else if (scanner.index > start) {
    scanner.addText(scanner.text.slice(start, scanner.index), start);
  } else if (scanner.take(/\*/y)) {
    const meant = scanner.take(/\w+/y)?.[0];
    const explanation = "`*` is only a modifier on this router, which writes a wildcard as `(.*)`";
    scanner.refuse("foreign-syntax", scanner.since(start), explanation, meant ? `:${meant}(.*)` : "(.*)");
    scanner.addValue(scanner.declare(meant ?? scanner.nextNumber(), start, { wildcard: true }), ANYTHING);
  } else if (scanner.take(/[?+}]/y)) {
    const explanation = `\`${scanner.text[start]}\` cannot follow plain text on this router`;
    scanner.refuse("invalid-syntax", scanner.since(start), explanation);
  } else {
    scanner.takeText(/[\w-]+/y);
  }
}

function readVersion6Group(scanner: Scanner, start: number): void {
  const takeText = (): string => (scanner.take(/(?:\\.|[^\\*+?{}:(])+/y)?.[0] ?? "").replace(/\\(.)/g, "$1");
  const prefix = takeText();
  const { name, constraint } = takeVersion6Value(scanner);
  const suffix = takeText();
  if (!scanner.take(/\}/y)) {
    scanner.take(/[^}]*\}/y);
    const explanation = "braces on this router hold text and at most one parameter, without a modifier";
    scanner.refuse("invalid-syntax", scanner.since(start), explanation);
  }
  const modifier = takeModifier(scanner);
  if (name !== undefined || constraint !== undefined) {
    addVersion6Token(scanner, { start: start + 1, prefix, name, constraint, suffix, modifier });
  } else if (modifier === "*" || modifier === "+") {
    scanner.addValue(undefined, `(?:${escapeText(prefix)})${modifier}`, true);
  } else {
    scanner.group(modifier === "?", () => scanner.addText(prefix, start + 1));
  }
}

function takeModifier(scanner: Scanner): string {
  return scanner.take(/[?*+]/y)?.[0] ?? "";
}

function takeVersion6Value(scanner: Scanner): Pick<Token, "name" | "constraint"> {
  const start = scanner.index;
  const name = scanner.take(/:(\w*)/y)?.[1];
  if (name === "") scanner.refuse("missing-name", scanner.since(start), "a name must follow the colon directly");
  const constraint = scanner.takeParenthesized();
  if (constraint === undefined && scanner.take(/\(/y)) {
    scanner.refuse("invalid-syntax", scanner.since(start), "this `(` is never closed");
  } else if (constraint !== undefined && /^$|^\?|\((?!\?)/.test(constraint.replace(/\\./g, "_"))) {
    const explanation = "a constraint on this router cannot be empty, begin with `?` or hold a capturing group";
    scanner.refuse("invalid-syntax", scanner.since(start), explanation);
  }
  return { name: name || undefined, constraint };
}

function addVersion6Token(scanner: Scanner, token: Token): void {
  const span = scanner.since(token.start);
  const separator = token.prefix || scanner.precedingText();
  const followsBraces = !token.prefix && /(?<!\\)\}\{?$/.test(scanner.text.slice(0, token.start));
  if (token.constraint === undefined && (followsBraces || (!separator && scanner.parts.length > 0))) {
    scanner.refuse(
      "adjacent-parameters",
      span,
      "this router needs text between a parameter and the parameter or braces before it",
    );
  }
  if (/[*+]/.test(token.modifier) && !token.prefix && !token.suffix) {
    scanner.refuse("invalid-syntax", span, "this router repeats only a parameter that follows `/` or `.`");
  }
  addToken(scanner, token, token.constraint ?? `${characterBefore(separator.includes("/") ? "" : separator)}+?`, false);
}

function addToken(scanner: Scanner, token: Token, source: string, keepsPrefix: boolean): void {
  const { prefix, constraint, suffix, modifier } = token;
  const start = token.start + prefix.length;
  if (constraint !== undefined && !isValidExpression(`(?:${source})`)) {
    const replacement =
      constraint === "*" ? scanner.text.slice(start, scanner.index).replace("(*)", "(.*)") : undefined;
    reportInvalidConstraint(scanner, start, constraint, replacement);
  }

  const repeats = modifier === "*" || modifier === "+";
  const takesAll = /^\.[*+]$/.test(constraint ?? "");
  const traits = { wildcard: repeats || takesAll, constraint: takesAll ? undefined : constraint };
  const repeated = repeats ? `(?:${source})(?:${escapeText(suffix + prefix)}(?:${source}))*` : source;
  const spansSegments = repeats || source === "[^.]+?" || (constraint !== undefined && mayMatchSlash(constraint));

  if (keepsPrefix) scanner.addText(prefix, token.start);
  scanner.group(modifier === "?" || modifier === "*", () => {
    if (!keepsPrefix) scanner.addText(prefix, token.start);
    scanner.addValue(scanner.declare(token.name ?? scanner.nextNumber(), start, traits), repeated, spansSegments);
    scanner.addText(suffix, scanner.index - modifier.length - suffix.length - 1);
  });
}
