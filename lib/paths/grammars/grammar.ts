import type { Part, PathParameter } from "../pattern.js";
import type { Scanner } from "./scanner.js";

/** One router's path syntax, and its habits in matching. */
export interface Grammar {
  read(scanner: Scanner): void;
  /** For a router whose values match differently according to their neighbours. */
  expression?(parts: readonly Part[], parameters: readonly PathParameter[]): string;
  /**
   * How a router that is not strict overlooks a trailing slash: it accepts one more than the path has ("added"), takes
   * the path's own as optional too ("optional"), or removes it from path and URL ("trimmed") or from the URL alone.
   */
  trailingSlash: "added" | "optional" | "trimmed" | "trimmed-from-url";
  /** What becomes of a path that does not begin with a slash. */
  missingSlash: "added" | "unmatched" | "refused";
  /** Whether the URL is percent-decoded before it is matched. */
  decodesUrl: boolean;
  /** Which value a name that is used twice ends up with. */
  repeatedName: "first" | "last" | "refused";
  /** Which groups of a RegExp route become parameters. */
  regExpGroups: "all" | "named" | "numbered" | "none";
  /** Whether a RegExp route must match all of the path, with or without anchors of its own. */
  anchorsRegExp?: boolean;
}
