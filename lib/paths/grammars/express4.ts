// path-to-regexp 0.1 rewrites parameters, dots and stars, and hands all else to the RegExp constructor.
import { ANYTHING, characterBefore, expressionOf, groupName, isValidExpression, mayMatchSlash } from "../expression.js";
import type { PathParameter } from "../pattern.js";
import { checkBareColons, checkNamedWildcards, checkOptionalGroups, checkPlaceholders } from "./foreign-syntax.js";
import type { Grammar } from "./grammar.js";
import { reportInvalidConstraint } from "./invalid-constraint.js";
import { type Scanner, spanOf } from "./scanner.js";

const COLON_PARAMETER = /(\/?\.?):(\w+)/y;
const COLON_OR_BRACED_PARAMETER = /(\/?\.?)(?::(\w+)|\{([A-Za-z_$][\w$-]*)\})/y;
const REGEXP_SYNTAX = /\\.?|\[(?:\\.|[^\]\\])*\]?|\{\d+(?:,\d*)?\}|[+?|^$)]/y;

export const express4: Grammar = {
  read(scanner) {
    checkPlaceholders(scanner);
    read(scanner, COLON_PARAMETER);
  },
  trailingSlash: "optional",
  missingSlash: "unmatched",
  decodesUrl: false,
  repeatedName: "last",
  regExpGroups: "all",
};

export const braces: Grammar = {
  ...express4,
  read(scanner) {
    checkHyphenatedNames(scanner);
    read(scanner, COLON_OR_BRACED_PARAMETER);
  },
  missingSlash: "added",
};

/** `{name}` is rewritten to `:name` for the router. The parameter keeps the name that was meant, to spare other findings. */
function checkHyphenatedNames(scanner: Scanner): void {
  for (const match of scanner.text.matchAll(/\{([A-Za-z_]\w*)(-[\w-]*)\}/g)) {
    const [written, name, tail] = match;
    const explanation = `a name ends at a hyphen, so this is the parameter \`${name}\` followed by the literal text \`${tail}\``;
    const camelCase = written.replace(/-+(\w?)/g, (_, letter: string) => letter.toUpperCase());
    scanner.misread("misread-name", spanOf(match), explanation, camelCase);
    scanner.exact = false;
  }
}

function read(scanner: Scanner, parameterSyntax: RegExp): void {
  checkOptionalGroups(scanner, "anywhere");
  checkNamedWildcards(scanner, "(*)");
  checkBareColons(scanner);
  checkRegExpMistakes(scanner);

  let depth = 0;
  let alternates = false;
  while (!scanner.done) {
    const start = scanner.index;
    const parameter = scanner.take(parameterSyntax);
    if (parameter) {
      readParameter(scanner, parameter);
    } else if (scanner.take(/\*/y)) {
      scanner.addValue(scanner.declare(scanner.nextNumber(), start, { wildcard: true }), ANYTHING);
    } else if (scanner.take(/\\(?=\W)/y)) {
      scanner.takeText();
    } else if (scanner.take(/\(/y)) {
      depth++;
      scanner.parts.push({ kind: "raw", source: openGroup(scanner, start) });
    } else {
      const source = scanner.take(REGEXP_SYNTAX)?.[0];
      if (source === ")") depth--;
      alternates ||= source === "|" && depth === 0;
      if (source) scanner.parts.push({ kind: "raw", source });
      else scanner.takeText(/[\w-]+/y);
    }
  }

  const raws = scanner.parts.filter((part) => part.kind === "raw");
  if (raws.length === 0) return;
  // Within a class or a lookaround, or after a last backslash, the router's rewriting has effects that are not followed here.
  if (raws.some(({ source }) => /^\[.*[*:(]|^\(\?$|^\\$/.test(source))) scanner.exact = false;
  if (scanner.exact && !isValidExpression(`^${expressionOf(scanner.parts, scanner.parameters)}`)) {
    const explanation = "this router makes a regular expression of the path, and it is not a valid one";
    scanner.refuse("invalid-syntax", scanner.since(0), explanation);
  }
  if (alternates) {
    // Each side of a bare `|` keeps only one of the anchors.
    scanner.exact = false;
    scanner.parts.unshift({ kind: "raw", source: "" });
  }
}

function openGroup(scanner: Scanner, start: number): string {
  if (scanner.take(/\?/y)) {
    const name = scanner.take(/<(\w+)>/y)?.[1];
    if (name) scanner.declare(name, start);
    // The router takes the `:a` of `(?:a)` for a parameter, so the rest is read as it reads it.
    return "(?";
  }
  return scanner.text[start - 1] === "/" ? "(?:" : numberedGroup(scanner, start);
}

function readParameter(scanner: Scanner, match: RegExpExecArray): void {
  const delimiter = match[1] ?? "";
  const start = match.index + delimiter.length;
  const constraint = scanner.takeParenthesized();
  const starred = scanner.take(/\*/y);
  const optional = scanner.take(/\?/y) !== undefined;
  const source = constraint === undefined ? defaultSource(scanner, delimiter) : constraintSource(constraint);

  // The router ends a constraint at its first `)`, and turns `/.` around.
  if (/[()]/.test(constraint ?? "") || delimiter === "/.") scanner.exact = false;
  else if (constraint !== undefined && !isValidExpression(source)) {
    reportInvalidConstraint(scanner, start, constraint);
  }

  // A quantifier that follows applies to the delimiter too.
  const repeated = /^(?:\+|\{\d)/.test(scanner.text.slice(scanner.index, scanner.index + 2));
  if (repeated) scanner.parts.push({ kind: "raw", source: "(?:" });
  scanner.group(optional, () => {
    const wildcard = constraint !== undefined && /^\.?\*$|^\.\+$/.test(constraint);
    const parameter = scanner.declare(match[2] ?? match[3] ?? "", start, wildcard ? { wildcard } : { constraint });
    scanner.addText(delimiter, match.index);
    if (constraint === undefined) scanner.addValue(parameter, source);
    else scanner.addValue(parameter, numberGroups(scanner, source, parameter), mayMatchSlash(source));
    if (starred) {
      const rest = scanner.declare(scanner.nextNumber(), starred.index, { wildcard: true });
      scanner.addValue(rest, `(?:[/${delimiter === "." ? "." : ""}].+?)?`);
    }
  });
  if (repeated) scanner.parts.push({ kind: "raw", source: ")" });
}

/** The groups within a constraint are parameters too, the one that the router makes of a star included. */
function numberGroups(scanner: Scanner, source: string, { start, wildcard }: PathParameter): string {
  return source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\((?!\?)/g, (found) =>
    found === "(" ? numberedGroup(scanner, start, wildcard) : found,
  );
}

function numberedGroup(scanner: Scanner, start: number, wildcard = false): string {
  scanner.declare(scanner.nextNumber(), start, { wildcard }).optional = true;
  return `(?<${groupName(scanner.parameters.length - 1)}>`;
}

function defaultSource(scanner: Scanner, delimiter: string): string {
  if (delimiter) return delimiter === "/" ? "[^/]+?" : "[^/.]+?";
  const separator = scanner.precedingText();
  if (scanner.parts.some((part) => part.kind === "raw")) scanner.exact = false;
  return `${characterBefore(separator.startsWith("/") ? "" : separator)}+?`;
}

/** The first star of a constraint becomes a wildcard, unless an escape comes before it. */
function constraintSource(constraint: string): string {
  const first = constraint.search(/[\\*]/);
  return constraint[first] === "*" ? `${constraint.slice(0, first)}(.*)${constraint.slice(first + 1)}` : constraint;
}

function checkRegExpMistakes(scanner: Scanner): void {
  for (const match of scanner.text.matchAll(/(?<=^|\/)\(\.\*\)(?=$|\/)/g)) {
    const explanation = "the dot of `(.*)` is literal to this router, so it matches only text that begins with a dot";
    scanner.misread("foreign-syntax", spanOf(match), explanation, "*");
  }
  for (const match of scanner.text.matchAll(/(?<=\/[\w.-]*)\$(?=\w)/g)) {
    const explanation = "`$` stands for the end of the URL on this router, so nothing matches";
    scanner.misread("unrequestable-text", spanOf(match), explanation, "\\$");
  }
}
