// Hono, in which a parameter takes a whole segment.
import { ANYTHING, isValidExpression, mayMatchSlash, SEGMENT } from "../expression.js";
import { checkAlternatives, checkOptionalGroups, checkPlaceholders } from "./foreign-syntax.js";
import type { Grammar } from "./grammar.js";
import { type Scanner, spanOf } from "./scanner.js";

const PARAMETER = /:([^/{}]+)(?:\{((?:\{[\d,]+\}|[^}])+)\}(\?)?)?(?=$|\/)/y;

export const hono: Grammar = {
  read(scanner) {
    checkPlaceholders(scanner);
    checkOptionalGroups(scanner, "end");
    checkAlternatives(scanner);
    for (const match of scanner.text.matchAll(/(?<=^|\/)\*([A-Za-z_]\w*)(?=$|\/)/g)) {
      scanner.misread("foreign-syntax", spanOf(match), "`*` takes no name on this router", `:${match[1]}{.+}`);
    }
    readSegments(scanner);
  },
  trailingSlash: "trimmed-from-url",
  missingSlash: "added",
  decodesUrl: true,
  repeatedName: "first",
  regExpGroups: "none",
};

function readSegments(scanner: Scanner): void {
  while (!scanner.done) {
    const slash = scanner.take(/\//y)?.index ?? -1;
    const parameter = scanner.take(PARAMETER);
    if (parameter) {
      readParameter(scanner, parameter, slash);
    } else if (scanner.take(/\*$/y)) {
      addSegment(scanner, slash, true, () => scanner.addValue(undefined, ANYTHING, true));
    } else {
      scanner.addText("/", slash);
      // Before an optional parameter, a star is also the end of a shorter path, where it takes all the rest.
      if (scanner.take(/\*(?=\/(?!:[^/]*\?))/y)) scanner.addValue(undefined, SEGMENT);
      else readText(scanner);
    }
  }
}

/** The first slash stays even where its segment is left out. */
function addSegment(scanner: Scanner, slash: number, optional: boolean, read: () => void): void {
  if (slash <= 0) scanner.addText("/", slash);
  scanner.group(optional, () => {
    if (slash > 0) scanner.addText("/", slash);
    read();
  });
}

function readParameter(scanner: Scanner, match: RegExpExecArray, slash: number): void {
  const [written, label = "", constraint] = match;
  // A `?` counts only in a path that ends in one, and then leaves out all that follows it as well.
  const optional = written.endsWith("?") && scanner.text.endsWith("?");
  const name = optional ? label.replace(/\?$/, "") : label;
  checkName(scanner, name, match);
  if (match[3] && !optional) scanner.exact = false;
  if (constraint !== undefined && !isValidExpression(constraint)) {
    scanner.misread("invalid-syntax", spanOf(match), `\`${constraint}\` is not a valid regular expression`);
  }

  const wildcard = /^\.[*+]$/.test(constraint ?? "");
  const spansSegments = constraint !== undefined && mayMatchSlash(constraint);
  // Hono picks one of its routers by looking at all routes, and they split such a URL differently.
  if (spansSegments && !scanner.done) scanner.exact = false;
  addSegment(scanner, slash, optional, () => {
    const parameter = scanner.declare(name, match.index, wildcard ? { wildcard } : { constraint });
    scanner.addValue(parameter, constraint ?? SEGMENT, spansSegments);
    if (optional) readSegments(scanner);
  });
}

function checkName(scanner: Scanner, name: string, match: RegExpExecArray): void {
  if (/^[$\p{ID_Continue}-]+$/u.test(name)) return;
  if (/^[\w-]+\?$/.test(name)) {
    const explanation = `only the last segment can be optional on this router, so this is a required parameter named \`${name}\``;
    scanner.misread("misplaced-optional", spanOf(match), explanation);
  } else {
    const constrained = /^(\w+)\(([^()]+)\)$/.exec(name);
    const explanation = `this router takes all of \`${name}\` as the name of one parameter`;
    scanner.misread(
      "misread-name",
      spanOf(match),
      explanation,
      constrained ? `:${constrained[1]}{${constrained[2]}}` : undefined,
    );
  }
}

function readText(scanner: Scanner): void {
  const start = scanner.index;
  const text = scanner.take(/[^/]*/y)?.[0] ?? "";
  const endsInWildcard = scanner.done && text.endsWith("*");
  const literal = endsInWildcard ? text.slice(0, -1) : text;
  scanner.addText(literal, start);
  if (endsInWildcard) scanner.addValue(undefined, ANYTHING, true);

  // Only one of Hono's routers gives these a meaning inside a segment, and only in a path that varies elsewhere.
  const colon = /:(\w+)/.exec(literal);
  if (literal.includes("*") || (literal.includes(":") && /\*|\/:/.test(scanner.text))) {
    scanner.exact = false;
    scanner.addValue(undefined, ANYTHING, true);
    if (colon?.[1]) scanner.declare(colon[1], start + colon.index).optional = true;
  } else if (colon && /[@.-]/.test(literal[colon.index - 1] ?? "")) {
    const explanation = `a parameter must be a whole segment on this router, so \`${literal}\` is literal text`;
    scanner.misread("foreign-syntax", scanner.since(start), explanation);
  }
}
