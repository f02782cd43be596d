// path-to-regexp 8. Its own parser gives no offsets and stops at the first fault, so the syntax is read here.
import { ANYTHING, SEGMENT } from "../expression.js";
import type { PathParameter } from "../pattern.js";
import { countVariants, MAX_VARIANTS, variantsOf } from "../variants.js";
import { express5Expression } from "./express5-expression.js";
import { checkPlaceholders } from "./foreign-syntax.js";
import type { Grammar } from "./grammar.js";
import { type ConvertedWildcard, convertedWildcards } from "./nest-wildcards.js";
import type { Scanner } from "./scanner.js";

const NAME = /[$_\p{ID_Start}](?:[$\p{ID_Continue}]|\u200c|\u200d)*/uy;
const QUOTED_NAME = /"((?:\\.|[^"\\])+)"/y;

interface Dialect {
  /** Whether a wildcard arrives as an array. */
  arrays: boolean;
  converted?: ReadonlyMap<number, ConvertedWildcard>;
}

export const express5: Grammar = {
  read: (scanner) => read(scanner, { arrays: true }),
  expression: express5Expression,
  trailingSlash: "optional",
  missingSlash: "unmatched",
  decodesUrl: false,
  repeatedName: "last",
  regExpGroups: "all",
};

export const nestExpress5: Grammar = {
  ...express5,
  read: (scanner) => read(scanner, { arrays: true, converted: convertedWildcards(scanner.text) }),
  missingSlash: "added",
};

export const koa8: Grammar = {
  ...express5,
  read: (scanner) => read(scanner, { arrays: false }),
  trailingSlash: "added",
  regExpGroups: "none",
};

function read(scanner: Scanner, dialect: Dialect): void {
  checkPlaceholders(scanner, "optional literal text");
  while (!scanner.done) readPart(scanner, dialect);
  if (countVariants(scanner.parts) > MAX_VARIANTS) {
    const explanation = `the optional parts combine in more than ${MAX_VARIANTS} ways`;
    scanner.refuse("invalid-syntax", scanner.since(0), explanation);
  } else if (scanner.parameters.length > 1) {
    checkAdjacentValues(scanner);
  }
}

function readPart(scanner: Scanner, dialect: Dialect): void {
  const start = scanner.index;
  const converted = dialect.converted?.get(start);
  if (converted) {
    scanner.index += converted.length;
    addWildcard(scanner, dialect, converted.name, start, converted.optional);
  } else if (scanner.take(/\{/y)) {
    scanner.group(true, () => {
      while (!scanner.done && scanner.text[scanner.index] !== "}") readPart(scanner, dialect);
    });
    if (!scanner.take(/\}/y)) scanner.refuse("invalid-syntax", { start, end: start + 1 }, "this `{` is never closed");
  } else if (scanner.take(/\(\.\*\)/y)) {
    refuseUnnamedWildcard(scanner, dialect, start);
  } else if (scanner.take(/\*/y)) {
    const name = takeName(scanner);
    if (name) addWildcard(scanner, dialect, name, start, false);
    else refuseUnnamedWildcard(scanner, dialect, start);
  } else if (scanner.take(/[/.]?:/y)) {
    readParameter(scanner, dialect, start);
  } else if (!scanner.takeEscape() && !refuseReserved(scanner)) {
    scanner.takeText(/[\w-]+/y);
  }
}

function takeName(scanner: Scanner): string | undefined {
  return scanner.take(NAME)?.[0] ?? scanner.take(QUOTED_NAME)?.[1]?.replace(/\\(.)/g, "$1");
}

function addWildcard(scanner: Scanner, dialect: Dialect, name: string, start: number, optional: boolean): void {
  scanner.group(optional, () => {
    scanner.addValue(scanner.declare(name, start, { wildcard: true, array: dialect.arrays }), ANYTHING);
  });
}

function refuseUnnamedWildcard(scanner: Scanner, dialect: Dialect, start: number): void {
  const number = scanner.nextNumber();
  const name = `splat${number === "0" ? "" : number}`;
  const replacement = scanner.done ? `{*${name}}` : `*${name}`;
  const fits = /^$|^[/.]/.test(scanner.text.slice(scanner.index));
  const explanation = "a wildcard needs a name on this router";
  scanner.refuse("missing-name", scanner.since(start), explanation, fits ? replacement : undefined);
  addWildcard(scanner, dialect, number, start, scanner.done);
}

/** Reads a parameter, and any of the modifiers that earlier versions allowed after it. */
function readParameter(scanner: Scanner, dialect: Dialect, delimiterStart: number): void {
  const start = scanner.index - 1;
  const delimiter = scanner.text.slice(delimiterStart, start);
  const name = takeName(scanner) ?? refuseName(scanner, start);
  if (name === undefined) return scanner.addText(`${delimiter}:`, delimiterStart);

  const constraint = scanner.takeParenthesized();
  const modifier = scanner.take(/\*\??(?![$_"\p{ID_Start}])|[?+]/uy)?.[0][0];
  const wildcard = modifier === "*" || modifier === "+" || /^\.?\*$|^\.\+$/.test(constraint ?? "");
  const optional = modifier === "?" || modifier === "*";
  scanner.group(optional, () => {
    const traits = wildcard ? { wildcard, array: dialect.arrays } : { constraint };
    scanner.addText(delimiter, delimiterStart);
    scanner.addValue(scanner.declare(name, start, traits), SEGMENT);
  });

  const written = scanner.text.slice(start, scanner.index);
  if (constraint !== undefined && !/^\.?\*$|^\.\+$/.test(constraint)) {
    scanner.refuse(
      "foreign-syntax",
      scanner.since(start),
      `this router allows no regular expression, as in \`${written}\``,
    );
  } else if (optional) {
    // Nest puts a slash before a path that has none.
    const opening = start === 0 && dialect.converted ? "/" : delimiter;
    const explanation = `this router marks an optional part with braces, not with the \`${modifier}\` of \`${written}\``;
    const replacement = `{${opening}${wildcard ? "*" : ":"}${name}}`;
    scanner.refuse("foreign-syntax", scanner.since(delimiterStart), explanation, replacement);
  } else if (wildcard) {
    const explanation = `this router writes a wildcard as \`*${name}\`, not as \`${written}\``;
    scanner.refuse("foreign-syntax", scanner.since(start), explanation, `*${name}`);
  }
}

/** Returns the name that was evidently meant. */
function refuseName(scanner: Scanner, start: number): string | undefined {
  const spaced = scanner.take(/ +([A-Za-z_]\w*)/y)?.[1];
  const numeric = spaced ? undefined : scanner.take(/\d\w*/y)?.[0];
  const explanation = numeric
    ? "a parameter's name cannot begin with a digit"
    : "a name must follow the colon directly";
  scanner.refuse("missing-name", scanner.since(start), explanation, spaced && `:${spaced}`);
  return spaced ?? numeric;
}

function refuseReserved(scanner: Scanner): boolean {
  const start = scanner.index;
  if (scanner.takeParenthesized() === undefined && !scanner.take(/\[[^\]/]*\]|[()[\]}+?!\\]/y)) return false;
  scanner.take(/\?/y);
  const written = scanner.text.slice(start, scanner.index);
  const explanation = `\`${written[0]}\` is a reserved character on this router`;
  scanner.refuse("invalid-syntax", scanner.since(start), explanation, written === "!" ? "\\!" : undefined);
  scanner.addText(written, start);
  return true;
}

function checkAdjacentValues(scanner: Scanner): void {
  for (const variant of variantsOf(scanner.parts)) {
    let previous: PathParameter | undefined;
    for (const part of variant) {
      const parameter = part.kind === "value" ? part.parameter : undefined;
      if (previous && parameter) {
        const explanation = `this router needs text between the parameters \`${previous.name}\` and \`${parameter.name}\``;
        scanner.refuse("adjacent-parameters", parameter, explanation);
      }
      previous = parameter;
    }
  }
}
