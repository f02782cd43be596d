// Mistakes that are made in every grammar, found in what the grammar has read.
import type { Grammar } from "./grammars/grammar.js";
import { decodesUrl } from "./grammars/index.js";
import { type Scanner, spanOf } from "./grammars/scanner.js";
import type { Routing } from "./pattern.js";
import { fullestVariant, variantsOf } from "./variants.js";

/** `:size-thumb` is a parameter and a suffix. Only words that end the names of things make it one name. */
const HYPHENATED_NAME =
  /^(?:-[a-z]+)*-(?:ids?|uuid|guid|name|slug|key|code|type|number|num|no|token|hash|email|date|index|version)(?=$|\/)/i;

export function checkCommonMistakes(scanner: Scanner, grammar: Grammar, routing: Routing): void {
  checkQueryString(scanner, routing);
  checkLeadingSlash(scanner, grammar);
  checkNames(scanner, grammar);
  checkText(scanner, routing);
}

function checkQueryString(scanner: Scanner, { grammar }: Routing): void {
  // In `/ab?cd`, Express 4 makes the `b` optional, so there it takes an `=` to be sure.
  const query = grammar === "express4" || grammar === "braces" ? /(?<!\\)\?[\w[\]-]+=/g : /(?<![\\(])\?[A-Za-z_]/g;
  for (const { index: start } of scanner.text.matchAll(query)) {
    const owner = scanner.parameters.find((parameter) => parameter.start < start && start < parameter.end);
    const assigns = /^\?[\w[\]-]+=/.test(scanner.text.slice(start));
    if (owner && owner.end > start + 1 && owner.constraint !== undefined) continue;
    if (!assigns && (owner || scanner.text[start - 1] === "}")) continue;

    const symptoms = scanner.problems.filter((problem) => problem.end > start);
    for (const symptom of symptoms) scanner.problems.splice(scanner.problems.indexOf(symptom), 1);
    const report = symptoms.some((symptom) => symptom.fatal) ? "refuse" : "misread";
    const explanation = "a router matches the path alone, without the query string";
    return scanner[report]("query-string", { start, end: scanner.text.length }, explanation, "");
  }
}

function checkLeadingSlash(scanner: Scanner, { missingSlash }: Grammar): void {
  if (missingSlash === "added" || /^$|^[/*]/.test(scanner.text)) return;
  const word = /^[\w-]+|^./s.exec(scanner.text)?.[0] ?? "";
  const span = { start: 0, end: word.length };
  const replacement = scanner.text.startsWith("./") ? "" : `/${word}`;
  if (missingSlash === "refused") {
    scanner.refuse("missing-slash", span, "a path must begin with a slash on this router", replacement);
    return;
  }
  const neverMatches = variantsOf(scanner.parts).every(([first, second]) =>
    first?.kind === "text"
      ? !first.text.startsWith("/") && !(first.text.length === 1 && second?.kind === "raw")
      : first?.kind === "value" && !first.spansSegments && first.parameter?.constraint === undefined,
  );
  if (neverMatches) {
    scanner.misread(
      "missing-slash",
      span,
      "every URL begins with a slash, so nothing matches a path without one",
      replacement,
    );
  }
}

function checkNames(scanner: Scanner, { repeatedName }: Grammar): void {
  const seen = new Set<string>();
  for (const parameter of scanner.parameters) {
    const { name, start, end } = parameter;
    const tail =
      scanner.text.slice(start, end) === `:${name}` ? HYPHENATED_NAME.exec(scanner.text.slice(end))?.[0] : undefined;
    if (tail) {
      const explanation = `a name ends at a hyphen, so this is the parameter \`${name}\` followed by the literal text \`${tail}\``;
      const camelCase = tail.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
      scanner.misread("misread-name", { start, end: end + tail.length }, explanation, `:${name}${camelCase}`);
    }
    if (seen.has(name) && repeatedName === "refused") {
      scanner.refuse("duplicate-parameter", parameter, `two parameters are named \`${name}\``);
    } else if (seen.has(name)) {
      const explanation = `two parameters are named \`${name}\`, and only the ${repeatedName} one's value is kept`;
      scanner.misread("duplicate-parameter", parameter, explanation);
    }
    seen.add(name);
  }
}

/** Text that no client sends as it is written. */
function checkText(scanner: Scanner, routing: Routing): void {
  if (!/[^!-~]|#|\.\//.test(scanner.text)) return;
  const parts = fullestVariant(scanner.parts);
  // In a regular expression, such text may be one alternative of several.
  if (parts.some((part) => part.kind === "raw")) return;
  for (const part of parts) {
    if (part.kind !== "text") continue;
    for (const match of part.text.matchAll(/#.*|(?<=\/)\.\.?\/|[^!-~]+/g)) {
      const [text] = match;
      const span = { start: part.start + match.index, end: part.start + spanOf(match).end };
      if (text.startsWith("#")) {
        scanner.misread("unrequestable-text", span, "clients never send the `#` of a URL or what follows it");
      } else if (text.startsWith(".")) {
        scanner.misread(
          "unrequestable-text",
          span,
          `clients resolve \`${text}\` before they send a URL`,
          text === "./" ? "" : undefined,
        );
      } else if (!decodesUrl(routing) && !/\p{Surrogate}/u.test(text)) {
        const encoded = encodeURI(text);
        const explanation = `clients send \`${text}\` as \`${encoded}\`, and this router matches without decoding`;
        scanner.misread("unrequestable-text", span, explanation, text.trim() ? encoded : undefined);
      }
    }
  }
}
