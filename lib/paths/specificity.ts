import { matchPath } from "./match.js";
import { isRefused, type Pattern, type RequiredPart } from "./pattern.js";
import { perPattern } from "./programs.js";
import { fullestVariant, literalText, segmentsOf, variantsOf } from "./variants.js";

/**
 * Whether a router that matches by specificity takes the two for one route. On Fastify, which then refuses to start,
 * one choice of optional parts in common is enough, and what a constraint says makes no difference.
 */
export function sameShape(a: Pattern, b: Pattern): boolean {
  if (a.regExp || b.regExp) return a.text === b.text && a.regExp?.source === b.regExp?.source;
  if (isRefused(a) || isRefused(b)) return false;
  if (!a.exact || !b.exact) return a.text === b.text;
  const [first, second] = [shapesOf(a), shapesOf(b)];
  if (a.routing.grammar === "fastify") return first.some((shape) => second.includes(shape));
  return first.every((shape) => second.includes(shape)) && second.every((shape) => first.includes(shape));
}

const shapesOf = perPattern(({ parts, routing }): string[] => {
  const shapeOf = (part: RequiredPart): string => {
    if (part.kind === "text") return routing.caseSensitive ? part.text : part.text.toLowerCase();
    if (part.kind === "raw") return `\0${part.source}\0`;
    const constraint = part.parameter?.constraint;
    if (constraint === undefined) return part.spansSegments ? "\0*" : "\0:";
    return routing.grammar === "fastify" ? "\0(" : `\0(${constraint}\0`;
  };
  return variantsOf(parts).map((variant) => {
    const shape = variant.map(shapeOf).join("") || "/";
    // Fastify makes a regular expression of any parameter that shares its segment with later text.
    return routing.grammar === "fastify" ? shape.replace(/\0:(?=[^/])|(?<=\0[^/]+)\0:/g, "\0(") : shape;
  });
});

/**
 * Negative if `a` is tried before `b` by a router that matches by specificity: the first segment that differs decides,
 * and text comes before a parameter, which comes before a wildcard. Given a URL, only the optional parts that it
 * fills count.
 */
export function compareSpecificity(a: Pattern, b: Pattern, urlPath?: string): number {
  const [first, second] = [ranksOf(a, urlPath), ranksOf(b, urlPath)];
  for (const [index, rank] of first.entries()) {
    const other = second[index];
    if (other !== undefined && other !== rank) return Math.sign(rank - other);
  }
  return Math.sign(first.length - second.length);
}

const Rank = { Text: 0, Restricted: 1, Parameter: 2, Wildcard: 3 } as const;

function ranksOf(pattern: Pattern, urlPath: string | undefined): number[] {
  return segmentsOf(variantFor(pattern, urlPath)).flatMap((segment) => {
    if (literalText(segment) !== undefined) return [-Infinity, Rank.Text, 0];
    const firstValue = segment.findIndex((part) => part.kind !== "text");
    const leading = literalText(segment.slice(0, firstValue)) ?? "";
    const trailing = literalText(segment.slice(segment.findLastIndex((part) => part.kind !== "text") + 1)) ?? "";
    return [-leading.length, rankOf(segment.slice(firstValue)), -trailing.length];
  });
}

function rankOf([first, ...rest]: readonly RequiredPart[]): number {
  if (first?.kind !== "value" || first.parameter?.constraint !== undefined) return Rank.Restricted;
  if (first.spansSegments) return Rank.Wildcard;
  return rest.length > 0 ? Rank.Restricted : Rank.Parameter;
}

function variantFor(pattern: Pattern, urlPath: string | undefined): RequiredPart[] {
  const values = urlPath === undefined ? undefined : matchPath(pattern, urlPath);
  const isFilled = (part: RequiredPart): boolean =>
    part.kind !== "value" || !part.parameter || Object.hasOwn(values ?? {}, part.parameter.name);
  return (
    (values && variantsOf(pattern.parts).find((variant) => variant.every(isFilled))) ?? fullestVariant(pattern.parts)
  );
}
