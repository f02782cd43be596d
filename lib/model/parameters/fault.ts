import { type Span, textOf } from "../../source/files/source-file.js";
import type { Route } from "../route.js";

/** A place that asks a route for a parameter in vain. */
export interface ParameterFault {
  /**
   * - `missing`: the route has no such parameter.
   * - `withheld`: its path has, and this code is not given it.
   * - `misplaced`: it is read from one source, and is in another.
   * - `unmatched`: an argument that is bound by its own name matches no parameter.
   * - `keyless`: an argument for one value is given all parameters.
   * - `stray`: an option names no argument.
   */
  readonly kind: "missing" | "withheld" | "misplaced" | "unmatched" | "keyless" | "stray";
  /** One of the routes on which it fails. */
  readonly route: Route;
  readonly name: string;
  readonly span: Span;
  /** How the name is asked for. A `call` reads it at `origin`. */
  readonly form: "binding" | "read" | "call" | "type" | "schema";
  readonly origin?: Span;
  /** Where it is looked for, or the name of a `stray` option. */
  readonly source: string;
  /** Where a `misplaced` one is. */
  readonly foundIn?: "path" | "host";
  /** A clause that follows "every request", if worse happens than a value that is `undefined`. */
  readonly onMissing?: string;
  /** Other routes of the same code have the parameter. */
  readonly shared?: boolean;
  /** The name that was probably meant. */
  readonly nearest?: string;
  /** The edit that puts that name in its place, where nothing else has to change with it. */
  readonly repair?: { readonly span: Span; readonly text: string };
  /** A sentence that says how to mend a `withheld` one. */
  readonly remedy?: string;
}

/** The name without its quotes, if it is written as a string. */
export function insideQuotes(span: Span, name: string): Span {
  const isQuoted = /^["'`]/.test(textOf(span)) && textOf(span).slice(1, -1) === name && name !== "";
  return isQuoted ? { ...span, start: span.start + 1, end: span.end - 1 } : span;
}

/** The edit that makes a string, a member access or a destructuring ask for another name. */
export function renaming(written: Span, name: string, to: string, isRead: boolean): ParameterFault["repair"] {
  const span = insideQuotes(written, name);
  if (span !== written) return { span, text: to };
  if (!isRead || textOf(span) !== name || !/^[A-Za-z_$][\w$]*$/.test(to)) return undefined;
  const { text } = span.file;
  const before = text.slice(0, span.start).trimEnd().at(-1);
  if (before === "[" || before === "(") return undefined;
  const isShorthand = before !== "." && !text.slice(span.end).trimStart().startsWith(":");
  return { span, text: isShorthand ? `${to}: ${name}` : to };
}
