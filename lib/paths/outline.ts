// A coarse view of a pattern, segment by segment, that settles most comparisons without an automaton.
import { memoised } from "../source/memoised.js";
import type { Pattern, RequiredPart } from "./pattern.js";
import { countVariants, literalText, MAX_VARIANTS, segmentsOf, variantsOf } from "./variants.js";

export const ANY_SEGMENT = Symbol("any segment");

export interface Outline {
  /** Literal segments are in lower case. The first is the empty one before the leading slash. */
  segments: readonly (string | typeof ANY_SEGMENT)[];
  /** Whether any number of further segments may follow. */
  open: boolean;
}

/** Every URL path that the pattern matches fits one of these. */
export const outlinesOf = memoised((pattern: Pattern): Outline[] => {
  if (countVariants(pattern.parts) > MAX_VARIANTS) return [{ segments: [], open: true }];
  return variantsOf(pattern.parts).flatMap((variant) => withTrailingSlash(outline(variant), pattern));
});

function outline(variant: readonly RequiredPart[]): Outline {
  const segments: (string | typeof ANY_SEGMENT)[] = [];
  for (const segment of segmentsOf(variant)) {
    if (segment.some((part) => part.kind === "raw" || (part.kind === "value" && part.spansSegments))) {
      // A quantifier at the start of a segment may take away the slash before it.
      if (segment[0]?.kind === "raw") segments.pop();
      return { segments, open: true };
    }
    segments.push(literalText(segment)?.toLowerCase() ?? ANY_SEGMENT);
  }
  return { segments, open: false };
}

function withTrailingSlash(plain: Outline, { routing }: Pattern): Outline[] {
  if (plain.open || (routing.strictTrailingSlash && plain.segments.length > 1)) return [plain];
  return [plain, { segments: [...plain.segments, ""], open: false }];
}

export function outlinesMeet(a: Outline, b: Outline): boolean {
  const [shorter, longer] = a.segments.length <= b.segments.length ? [a, b] : [b, a];
  if (!shorter.open && shorter.segments.length < longer.segments.length) return false;
  return shorter.segments.every((segment, index) => {
    const other = longer.segments[index];
    return segment === other || segment === ANY_SEGMENT || other === ANY_SEGMENT;
  });
}

/** False only if a URL path fits none of the outlines. */
export function mayFit(url: string, outlines: readonly Outline[]): boolean {
  // What may be decoded or trimmed before it is matched counts as anything.
  const segments = url.split("/").map((segment) => (/^[\w-]+$/.test(segment) ? segment.toLowerCase() : ANY_SEGMENT));
  return outlines.some((outline) => outlinesMeet({ segments, open: true }, { ...outline, open: true }));
}
