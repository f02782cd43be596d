import { type ParserOptions, parseSync, type Program } from "oxc-parser";
import { LIMITS, pastLimit } from "../limits.js";

export interface SourceText {
  /** Absolute, with links followed. */
  readonly path: string;
  readonly text: string;
  /** The line of an offset, counted from 1. */
  lineAt(offset: number): number;
}

/** A stretch of a file, in UTF-16 offsets as ESLint counts them. */
export interface Span {
  readonly file: SourceText;
  readonly start: number;
  readonly end: number;
}

type Parsed = { program: Program; problem?: undefined } | { program?: undefined; problem: string };

export const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;

/** One version of one file, parsed when its tree is first wanted. */
export class SourceFile implements SourceText {
  private parsed?: Parsed;
  private lineStarts?: number[];

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  get isTypeScript(): boolean {
    return /\.[cm]?tsx?$/.test(this.path);
  }

  get program(): Program | undefined {
    return (this.parsed ??= parse(this)).program;
  }

  /** Why there is no tree. */
  get problem(): string | undefined {
    return (this.parsed ??= parse(this)).problem;
  }

  lineAt(offset: number): number {
    this.lineStarts ??= [0, ...[...this.text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((m) => m.index + m[0].length)];
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  span(node: { start: number; end: number }): Span {
    return { file: this, start: node.start, end: node.end };
  }

  textOf(node: { start: number; end: number }): string {
    return this.text.slice(node.start, node.end);
  }
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

// The native parser recurses, and a stack overflow there would end the process.
const TOO_DEEP = /(?:[([{]\s*){400}/;

function parse(file: SourceFile): Parsed {
  if (file.text.length > LIMITS.fileSize) return { problem: pastLimit("fileSize") };
  if (TOO_DEEP.test(file.text)) return { problem: "it is nested too deeply" };
  let problem = "it does not parse";
  for (const options of dialectsOf(file)) {
    const result = parseSync(file.path, file.text, { ...options, preserveParens: false });
    const [error] = result.errors;
    if (!error) return { program: result.program };
    problem = `it does not parse: ${error.message}`;
  }
  return { problem };
}

function dialectsOf(file: SourceFile): ParserOptions[] {
  if (file.path.endsWith(".tsx")) return [{ lang: "tsx" }];
  if (file.isTypeScript) return [{ lang: "ts" }, { lang: "ts", sourceType: "module" }];
  // Babel accepts parameter decorators and type annotations in JavaScript files.
  return [{ lang: "jsx" }, { lang: "jsx", sourceType: "commonjs" }, { lang: "ts" }, { lang: "tsx" }];
}
