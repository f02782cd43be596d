import { memoised } from "../source/memoised.js";
import { isRefused, type Pattern, type RequiredPart, type Routing } from "./pattern.js";
import { registeredVariants } from "./variants.js";

/**
 * Whether a router that matches by specificity takes the two for one route. Where it refuses to start for that (Fastify,
 * convention controllers), one choice of optional parts in common is enough.
 */
export function sameShape(a: Pattern, b: Pattern): boolean {
  if (isRefused(a) || isRefused(b)) return false;
  if (!a.exact || !b.exact) return a.text === b.text && a.regExp?.source === b.regExp?.source;
  const [first, second] = [shapesOf(a), shapesOf(b)];
  const shared = [...first].filter((shape) => second.has(shape)).length;
  if (a.routing.grammar === "fastify" || a.routing.grammar === "convention") return shared > 0;
  return shared === first.size && shared === second.size;
}

/** Paths with the names left out. A NUL marks what is not text. */
const shapesOf = memoised((pattern: Pattern): Set<string> => {
  const shapes = registeredVariants(pattern).map((variant) => {
    const shape = variant.map((part) => shapeOf(part, pattern.routing)).join("") || "/";
    // Fastify makes a regular expression of each parameter in a segment that has more than text before it.
    return pattern.routing.grammar === "fastify" ? shape.replace(/\0:(?=[^/])|(?<=\0[^/]+)\0:/g, "\0(") : shape;
  });
  return new Set(shapes);
});

function shapeOf(part: RequiredPart, { grammar, caseSensitive }: Routing): string {
  if (part.kind === "text") return caseSensitive ? part.text : part.text.toLowerCase();
  if (part.kind === "raw") return `\0${part.source}\0`;
  const constraint = part.parameter?.constraint;
  if (constraint === undefined) return part.spansSegments ? "\0*" : "\0:";
  // What a constraint says makes no difference to Fastify.
  return grammar === "fastify" ? "\0(" : `\0(${constraint}\0`;
}
