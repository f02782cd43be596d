// find-my-way, in which a name runs up to `(`, `-`, `.` or the end of its segment.
import { ANYTHING, characterBefore, escapeText, isValidExpression, mayMatchSlash, SEGMENT } from "../expression.js";
import { checkAlternatives, checkOptionalGroups, checkPlaceholders } from "./foreign-syntax.js";
import type { Grammar } from "./grammar.js";
import { type Scanner, spanOf } from "./scanner.js";

export const fastify: Grammar = {
  read,
  trailingSlash: "trimmed",
  missingSlash: "refused",
  decodesUrl: true,
  repeatedName: "last",
  regExpGroups: "none",
};

function read(scanner: Scanner): void {
  checkPlaceholders(scanner);
  checkOptionalGroups(scanner, "end");
  checkAlternatives(scanner);
  for (const match of scanner.text.matchAll(/(?<=\/[\w.-]*)\\:/g)) {
    const explanation = "a backslash escapes nothing on this router, which writes a literal colon as `::`";
    scanner.misread("foreign-syntax", spanOf(match), explanation, "::");
  }

  if (scanner.text === "*") scanner.addText("/", -1);
  while (!scanner.done) {
    const start = scanner.index;
    const optional = scanner.take(/\/:[^/()?]*\?/y);
    if (optional) readOptionalSegment(scanner, start);
    else if (scanner.take(/::/y)) scanner.addText(":", start);
    else if (scanner.text[start] === ":") readParameters(scanner, scanner.text.length);
    else if (scanner.take(/\*/y)) readWildcard(scanner, start);
    else scanner.takeText(/[\w-]+/y);
  }
}

function readOptionalSegment(scanner: Scanner, start: number): void {
  const end = scanner.index;
  if (!/^\/?$/.test(scanner.text.slice(end))) {
    const explanation = "only the last segment can be optional on this router";
    scanner.refuse("misplaced-optional", scanner.since(start + 1), explanation);
  }
  // Without its only segment, the path is `/`.
  const alone = start === 0 && scanner.done;
  if (alone) scanner.addText("/", start);
  scanner.index = start + 1;
  scanner.group(true, () => {
    if (!alone) scanner.addText("/", start);
    if (scanner.text[scanner.index + 1] === ":") scanner.exact = false;
    readParameters(scanner, end - 1);
    const [only, ...others] = scanner.parts;
    if (only?.kind === "value" && others.length === 0) only.source = SEGMENT;
  });
  scanner.index = end;
}

function readWildcard(scanner: Scanner, start: number): void {
  if (!scanner.done) {
    const name = scanner.take(/\w+$/y);
    const explanation = "a wildcard must be the last character of the path on this router";
    const replacement = name && scanner.text[start - 1] === "/" ? "*" : undefined;
    scanner.refuse("misplaced-wildcard", scanner.since(start), explanation, replacement);
  }
  scanner.addValue(scanner.declare("*", start, { wildcard: true }), ANYTHING);
}

/** Reads from a segment's first parameter to the segment's end, or to `limit`. */
function readParameters(scanner: Scanner, limit: number): void {
  let separator: string | undefined;
  while (scanner.index < limit && scanner.text[scanner.index] === ":") {
    const start = scanner.index;
    scanner.take(/:[^(./-]*/y);
    scanner.index = Math.min(scanner.index, limit);
    const name = scanner.text.slice(start + 1, scanner.index);
    checkName(scanner, name, start);
    const constraint = takeConstraint(scanner, start);

    let source = "[^/]*?";
    if (constraint !== undefined) source = withinSegment(constraint.replace(/^\^|\$$/g, ""));
    else if (separator !== undefined) source = `${escapeText(separator)}|${characterBefore(separator)}*`;
    scanner.addValue(scanner.declare(name, start, { constraint }), source);

    const textStart = scanner.index;
    scanner.take(/(?:::|[^:/])*/y);
    scanner.index = Math.min(scanner.index, limit);
    const text = scanner.text.slice(textStart, scanner.index).replaceAll("::", ":");
    scanner.addText(text, textStart);
    if (constraint !== undefined && text === "?") {
      const explanation = "a parameter with a constraint cannot be optional on this router, so nothing matches";
      scanner.misread("misplaced-optional", scanner.since(start), explanation);
    }
    // The router looks for a wildcard once more in the text that follows a parameter.
    if (text.includes("*")) scanner.exact = false;
    separator = constraint === undefined ? text : undefined;
  }
}

/** The router tests a constraint on one segment, so no part of it can match a slash. */
function withinSegment(constraint: string): string {
  if (!mayMatchSlash(constraint)) return constraint;
  return constraint.replace(/\\.|\[(?:\\.|[^\]\\])*\]|[./]/g, (atom) =>
    /^\\[^DSW/]/.test(atom) ? atom : `(?:(?!/)${atom})`,
  );
}

function checkName(scanner: Scanner, name: string, start: number): void {
  if (name === "") {
    scanner.misread(
      "missing-name",
      scanner.since(start),
      "no name follows the colon, so the parameter has an empty one",
    );
  } else if (/[^$\p{ID_Continue}]/u.test(name)) {
    const explanation = `this router takes all of \`${name}\` as the name of one parameter`;
    scanner.misread(
      "misread-name",
      scanner.since(start),
      explanation,
      /^ +\w+$/.test(name) ? `:${name.trim()}` : undefined,
    );
  }
}

function takeConstraint(scanner: Scanner, start: number): string | undefined {
  const constraint = scanner.takeParenthesized();
  if (constraint === undefined) {
    if (scanner.take(/\(/y)) scanner.refuse("invalid-syntax", scanner.since(start), "this `(` is never closed");
  } else if (!isValidExpression(`(${constraint})`)) {
    scanner.refuse("invalid-syntax", scanner.since(start), `\`${constraint}\` is not a valid regular expression`);
  }
  return constraint;
}
