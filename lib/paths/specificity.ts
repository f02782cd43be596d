import { matchPath } from "./match.js";
import type { Pattern, RequiredPart } from "./pattern.js";
import { fullestVariant, isWildcard, literalText, registeredVariants, segmentsOf } from "./variants.js";

const Rank = { text: 0, restricted: 1, parameter: 2, regExp: 3, wildcard: 4 } as const;

/**
 * Negative if a router that matches by specificity tries `a` before `b`. The first segment that differs decides: text
 * comes before a parameter, which comes before a wildcard. Given a URL, only the optional parts that it fills count.
 */
export function compareSpecificity(a: Pattern, b: Pattern, urlPath?: string): number {
  const [first, second] = [ranksOf(a, urlPath), ranksOf(b, urlPath)];
  for (const [index, rank] of first.entries()) {
    const other = second[index];
    if (other === undefined || other === rank) continue;
    return typeof rank === "number" && typeof other === "number" ? Math.sign(rank - other) : 0;
  }
  return Math.sign(first.length - second.length);
}

/**
 * Three numbers for each segment: by the text before its parameters, by their kind, and by the text after them. Then
 * its expression, since Fastify tries different ones of equal rank in the order of their declaration.
 */
function ranksOf(pattern: Pattern, urlPath: string | undefined): (number | string)[] {
  const weighsText = pattern.routing.grammar !== "convention";
  const lengthOf = (parts: RequiredPart[]): number => (weighsText ? (literalText(parts)?.length ?? 0) : 0);
  return segmentsOf(variantFor(pattern, urlPath)).flatMap((segment) => {
    const first = segment.findIndex((part) => part.kind !== "text");
    if (first < 0) return [-Infinity, Rank.text, 0, ""];
    const last = segment.findLastIndex((part) => part.kind !== "text");
    const rank = rankOf(weighsText ? segment.slice(first) : segment, pattern);
    const sources = segment.slice(first).map((part) => (part.kind === "text" ? part.text : part.source));
    const expression = pattern.routing.grammar === "fastify" && rank === Rank.restricted ? sources.join() : "";
    return [-lengthOf(segment.slice(0, first)), rank, -lengthOf(segment.slice(last + 1)), expression];
  });
}

function rankOf([first, ...rest]: readonly RequiredPart[], { regExp }: Pattern): number {
  if (first?.kind !== "value" || first.parameter?.constraint !== undefined) return Rank.restricted;
  if (first.spansSegments) return regExp ? Rank.regExp : Rank.wildcard;
  return rest.length > 0 ? Rank.restricted : Rank.parameter;
}

function variantFor(pattern: Pattern, urlPath: string | undefined): RequiredPart[] {
  const values = urlPath === undefined ? undefined : matchPath(pattern, urlPath);
  if (!values) return fullestVariant(pattern.parts);
  const isFilled = (part: RequiredPart): boolean =>
    part.kind !== "value" || !part.parameter || isWildcard(part) || Object.hasOwn(values, part.parameter.name);
  return registeredVariants(pattern).find((variant) => variant.every(isFilled)) ?? fullestVariant(pattern.parts);
}
