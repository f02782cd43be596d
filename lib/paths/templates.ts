import type { Pattern, RequiredPart } from "./pattern.js";
import { variantsOf } from "./variants.js";

/**
 * The path in OpenAPI's `{id}` form, once for each choice of optional parts, the barest first. Empty where no template
 * can say it: for a regular expression. A wildcard whose value is not kept is `{*}`.
 */
export function toTemplates(pattern: Pattern): string[] {
  if (pattern.regExp) return [];
  const templates = new Set<string>();
  for (const variant of variantsOf(pattern.parts)) {
    const pieces = variant.map(templatePiece);
    if (!pieces.includes(undefined)) templates.add(pieces.join("") || "/");
  }
  // OpenAPI forbids two templates that differ only in their names. The router fills the first.
  const byShape = new Map([...templates].reverse().map((template) => [template.replace(/\{[^}]*\}/g, "{}"), template]));
  return [...byShape.values()];
}

function templatePiece(part: RequiredPart): string | undefined {
  if (part.kind === "text") return part.text.replace(/[{}]/g, encodeURIComponent);
  if (part.kind !== "value" || !(part.parameter ?? part.spansSegments)) return undefined;
  return `{${part.parameter?.name ?? "*"}}`;
}
