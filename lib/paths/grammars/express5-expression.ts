import { characterBefore, escapeText, expressionOf, SEGMENT } from "../expression.js";
import type { Part, PathParameter, RequiredPart, ValuePart } from "../pattern.js";
import { isWildcard, variantsOf } from "../variants.js";

/** path-to-regexp 8 tries each choice of optional parts in turn, and keeps a value clear of the text around it. */
export function express5Expression(parts: readonly Part[], parameters: readonly PathParameter[]): string {
  const choices = variantsOf(parts).map((variant) =>
    expressionOf(
      variant.map((part, index) =>
        part.kind === "value" ? { ...part, source: sourceAt(variant, index, part) } : part,
      ),
      parameters,
    ),
  );
  return choices.length > 1 ? `(?:${choices.join("|")})` : choices.join("");
}

function sourceAt(variant: readonly RequiredPart[], index: number, value: ValuePart): string {
  const before = variant.slice(0, index).reverse();
  const after = variant.slice(index + 1);
  const separator = leadingTexts(before).reverse().join("");
  const earlier = valuesInSegment(before);
  const followsWildcard = earlier.some(isWildcard);

  if (isWildcard(value)) {
    if (followsWildcard) return `${anyCharacterBefore(separator)}+`;
    const previous = variant.slice(0, index).findLastIndex(isWildcard);
    if (previous < 0) return ".+";
    return `${anyCharacterBefore(leadingTexts(variant.slice(previous + 1)).join(""))}+|${SEGMENT}`;
  }
  if (followsWildcard) return `${characterBefore(separator)}+`;
  if (valuesInSegment(after).some(isWildcard)) return `${characterBefore(leadingTexts(after).join(""))}+`;
  return earlier.length > 0 ? `${characterBefore(separator)}+|${escapeText(separator)}` : SEGMENT;
}

function anyCharacterBefore(separator: string): string {
  return `(?:(?!${escapeText(separator)}).)`;
}

function leadingTexts(parts: readonly RequiredPart[]): string[] {
  const texts: string[] = [];
  for (const part of parts) {
    if (part.kind !== "text") break;
    texts.push(part.text);
  }
  return texts;
}

function valuesInSegment(parts: readonly RequiredPart[]): RequiredPart[] {
  const end = parts.findIndex((part) => part.kind === "text" && part.text.includes("/"));
  return parts.slice(0, end < 0 ? undefined : end).filter((part) => part.kind === "value");
}
