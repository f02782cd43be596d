import { literalSegments, parsePath, type PathParameter, type Pattern, type Routing } from "../paths/index.js";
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

/** A segment that is plain text. */
export interface PathSegment {
  readonly text: string;
  readonly piece: PathPiece;
  readonly span: Span | undefined;
}

/** @internal A piece, with the text that it adds to the whole path and where. */
export interface PlacedPiece {
  readonly piece: PathPiece;
  readonly start: number;
  readonly added: string;
}

/** @internal Where each character of a piece, and its end, stand in the file. Absent unless it is one plain string. */
export function offsetsOf({ text, span }: PathPiece): number[] | undefined {
  if (!span || text === undefined || !/^["'`]/.test(textOf(span))) return undefined;
  const characters = [
    ...textOf(span)
      .slice(1, -1)
      .matchAll(/\\?([^])/g),
  ];
  if (characters.map(([, character]) => character).join("") !== text) return undefined;
  return [...characters.map(({ index }) => span.start + 1 + index), span.end - 1];
}

/** The whole path of a route. */
export class RoutePath {
  /** In the framework's own syntax, without the pieces that cannot be read. */
  readonly text: string;
  /** The same, with `…` for each of those. */
  readonly label: string;
  /** @internal */
  readonly placed: PlacedPiece[] = [];
  private parsed?: Pattern;
  private located?: readonly RouteParameter[];
  private alternatives?: Map<Routing, Pattern>;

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

  get parameters(): readonly RouteParameter[] {
    return (this.located ??= this.pattern.parameters.flatMap(({ start, end, ...parameter }) => {
      const piece = this.pieceAt(start);
      return piece ? [{ ...parameter, piece, span: this.spanOf(start, end) }] : [];
    }));
  }

  get segments(): PathSegment[] {
    return literalSegments(this.pattern).flatMap(({ text, start, end }) => {
      const piece = this.pieceAt(start);
      return piece && !this.pattern.regExp ? [{ text, piece, span: this.spanOf(start, end) }] : [];
    });
  }

  /** @internal The path as another router would read it. */
  patternUnder(routing: Routing): Pattern {
    if (routing === this.routing || this.pattern.regExp) return this.pattern;
    const pattern = this.alternatives?.get(routing) ?? parsePath(this.text, routing);
    (this.alternatives ??= new Map()).set(routing, pattern);
    return pattern;
  }

  /** @internal */
  pieceAt(offset: number): PathPiece | undefined {
    return this.placeOf(offset)?.piece;
  }

  /** @internal Where a stretch of `text` is written: inside the string, if it stands in one. */
  spanOf(start: number, end: number): Span | undefined {
    const place = this.placeOf(start);
    const offsets = place && offsetsOf(place.piece);
    const { text = "", span } = place?.piece ?? {};
    if (!place || !offsets || !span) return span;
    const shift = leadingSlashesOf(text) - leadingSlashesOf(place.added) - place.start;
    const inFile = (offset: number): number => offsets[Math.max(0, offset + shift)] ?? span.end - 1;
    return { file: span.file, start: inFile(start), end: inFile(end) };
  }

  private placeOf(offset: number): PlacedPiece | undefined {
    return this.placed.findLast(({ start, added }) => added !== "" && start <= offset);
  }
}

function leadingSlashesOf(text: string): number {
  return text.length - text.replace(/^\/+/, "").length;
}
