import { parsePath, type PathParameter, type Pattern, type Routing } from "../paths/index.js";
import { type Span, textOf } from "../source/files/source-file.js";
import { spanOf, stringOf, whyUnknown } from "../source/values/questions.js";
import type { Value } from "../source/values/value.js";

/** One of the strings that a route's path is made of. */
export interface PathPiece {
  /** The application's `prefix`, a `version`, where a group is mounted, a controller's `base`, or the route's `own`. */
  readonly role: "prefix" | "version" | "mount" | "base" | "own";
  /** As it is written. Absent if it cannot be read. */
  readonly text: string | undefined;
  readonly span: Span | undefined;
  /** Why it cannot be read. */
  readonly reason?: string;
}

/** @internal */
export function pieceOf(role: PathPiece["role"], value: Value, written: Span | undefined): PathPiece {
  const text = stringOf(value);
  const made = spanOf(value);
  // A constant from another file is reported where it is used.
  const span = made && (!written || (made.file === written.file && text !== undefined)) ? made : written;
  return { role, text, span, ...(text === undefined && { reason: whyUnknown(value) }) };
}

/** Gives the text that a piece adds to the path so far. */
export type Join = (soFar: string, piece: string) => string;

/** One slash between pieces, and none at the end. */
export const joinWithSlash: Join = (_, piece) => {
  const inner = piece.replace(/^\/+/, "").replace(/(?<!\/)\/+$/, "");
  return inner === "" || inner.startsWith("{/") ? inner : `/${inner}`;
};

export interface RouteParameter extends Omit<PathParameter, "start" | "end"> {
  readonly piece: PathPiece;
  readonly span: Span | undefined;
}

/** The whole path of a route. */
export class RoutePath {
  /** In the framework's own syntax, without the pieces that cannot be read. */
  readonly text: string;
  /** The same, with `…` for each of those. */
  readonly label: string;
  private readonly placed: { piece: PathPiece; start: number; added: string }[] = [];
  private parsed?: Pattern;

  /** @internal */
  constructor(
    readonly pieces: readonly PathPiece[],
    /** @internal */
    readonly routing: Routing,
    join: Join = joinWithSlash,
    pattern?: Pattern,
  ) {
    let [text, label] = ["", ""];
    for (const piece of pieces) {
      const added = piece.text === undefined ? "" : join(text, piece.text);
      this.placed.push({ piece, start: text.length, added });
      text += added;
      label += piece.text === undefined ? "/…" : added;
    }
    this.text = pattern?.text ?? (text || "/");
    this.label = pattern?.text ?? (label || "/");
    this.parsed = pattern;
  }

  /** Whether every piece could be read. */
  get known(): boolean {
    return this.pieces.every(({ text }) => text !== undefined);
  }

  /** @internal */
  get pattern(): Pattern {
    return (this.parsed ??= parsePath(this.text, this.routing));
  }

  get parameters(): RouteParameter[] {
    return this.pattern.parameters.flatMap(({ start, end, ...parameter }) => {
      const piece = this.pieceAt(start);
      return piece ? [{ ...parameter, piece, span: this.spanOf(start, end) }] : [];
    });
  }

  pieceAt(offset: number): PathPiece | undefined {
    return this.placeOf(offset)?.piece;
  }

  /** Where a stretch of `text` is written: inside the string if it stands there letter for letter. */
  spanOf(start: number, end: number): Span | undefined {
    const place = this.placeOf(start);
    const { text, span } = place?.piece ?? {};
    if (!place || text === undefined || !span || textOf(span).slice(1, -1) !== text) return span;
    const slashesOf = (part: string): number => part.length - part.replace(/^\/+/, "").length;
    const shift = span.start + 1 + slashesOf(text) - slashesOf(place.added) - place.start;
    return {
      file: span.file,
      start: Math.max(span.start + 1, start + shift),
      end: Math.min(span.end - 1, end + shift),
    };
  }

  private placeOf(offset: number): RoutePath["placed"][number] | undefined {
    return this.placed.findLast(({ start, added }) => added !== "" && start <= offset);
  }
}
