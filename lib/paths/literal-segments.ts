import type { Pattern, Span } from "./pattern.js";
import { fullestVariant, literalText, segmentsOf } from "./variants.js";

interface LiteralSegment extends Span {
  /** Without the braces and escapes that may lie within the span. */
  text: string;
}

/** The segments that are plain text, optional ones included. */
export function literalSegments(pattern: Pattern): LiteralSegment[] {
  return segmentsOf(fullestVariant(pattern.parts)).flatMap((segment) => {
    const [text, first, last] = [literalText(segment), segment[0], segment.at(-1)];
    return text && first?.kind === "text" && last?.kind === "text" ? [{ text, start: first.start, end: last.end }] : [];
  });
}
