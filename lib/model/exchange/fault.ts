import type { Span } from "../../source/files/source-file.js";

/** Something that goes wrong on a way through a function. Ways that share its place may each give it. */
export interface WayFault<Kind extends string> {
  readonly kind: Kind;
  /** Absent if it has no place that can be shown. */
  readonly span: Span | undefined;
  /** The code that a small edit would mend, if there is such an edit. */
  readonly repairAt?: Span;
  /** A clause that says what comes of it. */
  readonly outcome?: string;
  /** A sentence that says how to mend it. */
  readonly advice?: string;
  /** The line of the earlier deed that makes it a fault. */
  readonly line?: number;
  readonly status?: number | string;
  /** The method that is called. */
  readonly method?: string;
  /** The name of the error that is made or thrown. */
  readonly error?: string;
  /** What is returned. */
  readonly what?: string;
  /** What is done with the response object. */
  readonly verb?: "returns" | "awaits";
}
