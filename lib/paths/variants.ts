import type { Part, Pattern, RequiredPart } from "./pattern.js";

/** The most choices of optional parts that are followed. It is also path-to-regexp's own limit. */
export const MAX_VARIANTS = 256;

export function countVariants(parts: readonly Part[]): number {
  return parts.reduce((count, part) => (part.kind === "optional" ? count * (countVariants(part.parts) + 1) : count), 1);
}

/** Each choice of optional parts, the fullest first. Past the limit, only the fullest. */
export function variantsOf(parts: readonly Part[]): RequiredPart[][] {
  if (countVariants(parts) > MAX_VARIANTS) return [fullestVariant(parts)];
  let variants: RequiredPart[][] = [[]];
  for (const part of parts) {
    if (part.kind === "optional") {
      const choices = [...variantsOf(part.parts), []];
      variants = variants.flatMap((variant) => choices.map((choice) => [...variant, ...choice]));
    } else {
      for (const variant of variants) variant.push(part);
    }
  }
  return variants;
}

export function fullestVariant(parts: readonly Part[]): RequiredPart[] {
  return parts.flatMap((part) => (part.kind === "optional" ? fullestVariant(part.parts) : [part]));
}

/** Splits at slashes, as `String.split` would: a leading slash gives an empty first segment. */
export function segmentsOf(variant: readonly RequiredPart[]): RequiredPart[][] {
  let segment: RequiredPart[] = [];
  const segments = [segment];
  for (const part of variant) {
    if (part.kind !== "text" || !part.text.includes("/")) {
      segment.push(part);
      continue;
    }
    let start = part.start;
    for (const [index, text] of part.text.split("/").entries()) {
      if (index > 0) segments.push((segment = []));
      if (text) segment.push({ kind: "text", text, start, end: start + text.length });
      start += text.length + 1;
    }
  }
  return segments;
}

/** The text of a segment in which nothing varies. */
export function literalText(segment: readonly RequiredPart[]): string | undefined {
  return segment.every((part) => part.kind === "text") ? segment.map((part) => part.text).join("") : undefined;
}

/** The choices of optional parts that a router ranks as routes of their own. A convention glob is never left out. */
export function registeredVariants({ parts, routing }: Pattern): RequiredPart[][] {
  const variants = variantsOf(parts);
  const hasWildcard = (variant: RequiredPart[]): boolean => variant.some(isWildcard);
  return routing.grammar === "convention" && variants.some(hasWildcard) ? variants.filter(hasWildcard) : variants;
}

export function isWildcard(part: RequiredPart): boolean {
  return part.kind === "value" && part.spansSegments;
}
