// Syntax that belongs to another router, and that this one takes for something else.
import { type Scanner, spanOf } from "./scanner.js";

/** `{id}` as in OpenAPI, `<id>` as in Flask, and a `${id}` that is in no template. */
export function checkPlaceholders(scanner: Scanner, reading = "literal text"): void {
  for (const match of scanner.text.matchAll(/(?<=^|\/)(?:\$?\{([A-Za-z_][\w-]*)\}|<([A-Za-z_]\w*)>)(?=$|[/.])/g)) {
    const name = match[1] ?? match[2] ?? "";
    const explanation = `\`${match[0]}\` is ${match[1] ? reading : "literal text"} to this router, not a parameter`;
    scanner.misread("foreign-syntax", spanOf(match), explanation, /^\$|-/.test(match[0]) ? undefined : `:${name}`);
  }
}

/** The optional groups of Express 5, such as `{/:id}`. */
export function checkOptionalGroups(scanner: Scanner, optionalAt: "anywhere" | "end"): void {
  for (const match of scanner.text.matchAll(/\{([/.]?)([:*])([A-Za-z_]\w*)\}/g)) {
    const [written, delimiter, sigil, name] = match;
    const span = spanOf(match);
    const fits = optionalAt === "anywhere" || (span.end === scanner.text.length && delimiter === "/");
    const replacement = sigil === ":" && fits ? `${delimiter}:${name}?` : undefined;
    scanner.misread(
      "foreign-syntax",
      span,
      `the braces of \`${written}\` make nothing optional on this router`,
      replacement,
    );
  }
}

/** `/*html` may well mean "ends in html", so only the names that people give to wildcards count. */
const NAMED_WILDCARD = /(?<=^|\/)\*(\w*[pP]ath|splat|rest|wildcard|all|any|catch[aA]ll|params?|slug|segments)(?=$|\/)/g;

/** The named wildcards of Express 5, on a router whose `*` takes no name. */
export function checkNamedWildcards(scanner: Scanner, constraint: string): void {
  for (const match of scanner.text.matchAll(NAMED_WILDCARD)) {
    const explanation = `\`*\` takes no name on this router, so the URL must have the literal text \`${match[1]}\` after it`;
    scanner.misread("foreign-syntax", spanOf(match), explanation, `:${match[1]}${constraint}`);
  }
}

/** A segment such as `(a|b)`, on a router that gives it no meaning. */
export function checkAlternatives(scanner: Scanner): void {
  for (const match of scanner.text.matchAll(/(?<=\/)\((?:[\w-]+(?:\|[\w-]+)+|\.[*+])\)(?=$|\/)/g)) {
    const explanation = `\`${match[0]}\` is not a regular expression to this router`;
    scanner.misread("foreign-syntax", spanOf(match), explanation);
  }
}

/** A segment that begins with a colon and no name, on a router that then takes the colon as text. */
export function checkBareColons(scanner: Scanner): void {
  for (const match of scanner.text.matchAll(/(?<=\/):(?: +(\w+)|"[^"/]*"|(?=$|\/))/g)) {
    const explanation = "no name follows the colon directly, so it is literal text and not a parameter";
    scanner.misread("missing-name", spanOf(match), explanation, match[1] && `:${match[1]}`);
  }
}
