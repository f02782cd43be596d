import type { Route } from "../../../model/route.js";
import type { StartUp } from "../start-up/index.js";

const PLAIN_BASE = /@Controller\(\s*(["'`])\/?([\w-]+)(?:\/[^"'`]*)?\1\s*\)/;
const IMPORTED_FROM_NEST = /[{,]\s*Controller\s*(?:,[^{}]{0,2000})?\}\s*from\s*["']@nestjs\/common["']/;

/** The first segment of every base in a file, in lower case, where its text leaves no doubt of that. */
export function firstSegmentIn(text: string): string | undefined {
  const hasOne = (word: string): boolean => text.indexOf(word) === text.lastIndexOf(word);
  if (!hasOne("@Controller(") || !hasOne("export class ") || !IMPORTED_FROM_NEST.test(text)) return undefined;
  return PLAIN_BASE.exec(text)?.[2]?.toLowerCase();
}

/**
 * The segments of a route's path as far as the first of its base, in lower case. A controller whose base begins with
 * none of them shares no URL with the route. Absent where a pattern, or a longer prefix of another's, spoils that.
 */
export function leadingSegmentsOf({ path }: Route, { prefix, versioning }: StartUp): string[] | undefined {
  const has = (wanted: string): boolean => path.pieces.some(({ role }) => role === wanted);
  const mayBeVersioned = versioning.type === "uri" || versioning.type === "unknown";
  if ((prefix && !has("prefix")) || (mayBeVersioned && !has("version"))) return undefined;
  const base = path.placed.find(({ piece }) => piece.role === "base");
  const [, first] = base?.added.split("/") ?? [];
  if (!base || !first) return undefined;
  const leading = `${path.text.slice(0, base.start)}/${first}`;
  return /^[\w./-]+$/.test(leading) ? leading.toLowerCase().split("/") : undefined;
}
