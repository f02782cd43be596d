import type { Comment, ParserOptions, Program } from "oxc-parser";
// The usual `parseSync` also converts every import and comment, which takes longer than the parse itself.
import { parseSync } from "oxc-parser/src-js/bindings";
import { jsonParseAst } from "oxc-parser/src-js/wrap";
import { LIMITS, pastLimit } from "../limits.js";
import { isNestedTooDeeply } from "./nesting.js";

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

interface Parsed {
  /** As JSON. */
  readonly program?: string;
  readonly comments?: readonly Comment[];
  readonly problem?: string;
}

export const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;

/** One version of one file, parsed when its tree is first wanted. */
export class SourceFile implements SourceText {
  private parsed?: Parsed;
  private tree?: Program;
  private lineStarts?: number[];
  private words?: Map<string, number[]>;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {}

  get isTypeScript(): boolean {
    return /\.[cm]?tsx?$/.test(this.path);
  }

  get program(): Program | undefined {
    if (!this.tree) {
      const { program, problem } = this.parsed ?? parse(this);
      this.tree = program === undefined ? undefined : jsonParseAst(program);
      // The rest of the parser's result is not worth its memory.
      this.parsed = { problem };
    }
    return this.tree;
  }

  /** Why there is no tree. */
  get problem(): string | undefined {
    return (this.parsed ??= parse(this)).problem;
  }

  /** It parses the file anew, since they are not kept. */
  get comments(): readonly Comment[] {
    return parse(this).comments ?? [];
  }

  /** As ESLint counts: lines from 1, and columns from 0. */
  positionAt(offset: number): { line: number; column: number } {
    const line = this.lineAt(offset);
    return { line, column: offset - (this.lineStarts?.[line - 1] ?? 0) };
  }

  lineAt(offset: number): number {
    this.lineStarts ??= [0, ...[...this.text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)].map((m) => m.index + m[0].length)];
    return Math.max(1, countBelow(this.lineStarts, offset + 1));
  }

  /** Whether a stretch of the text has this as a whole word. */
  hasWord(word: string, { start, end }: { start: number; end: number }): boolean {
    let offsets = (this.words ??= new Map<string, number[]>()).get(word);
    if (!offsets) this.words.set(word, (offsets = offsetsOfWord(word, this.text)));
    return (offsets[countBelow(offsets, start)] ?? Infinity) < end;
  }

  span(node: { start: number; end: number }): Span {
    return { file: this, start: node.start, end: node.end };
  }

  textOf(node: { start: number; end: number }): string {
    return this.text.slice(node.start, node.end);
  }
}

function countBelow(sorted: readonly number[], bound: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? 0) < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

function offsetsOfWord(word: string, text: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(word); at >= 0 && word !== ""; at = text.indexOf(word, at + word.length)) {
    if (!/[\w$]/.test(text.charAt(at - 1) + text.charAt(at + word.length))) offsets.push(at);
  }
  return offsets;
}

export function textOf(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

/** Why a text is not given to a parser, if it is past a limit. */
function excessOf(text: string): string | undefined {
  if (text.length > LIMITS.fileSize) return pastLimit("fileSize");
  return isNestedTooDeeply(text) ? pastLimit("nesting") : undefined;
}

function parse(file: SourceFile): Parsed {
  const excess = excessOf(file.text);
  if (excess) return { problem: excess };
  let problem = "it does not parse";
  for (const options of dialectsOf(file)) {
    const result = parseSync(file.path, file.text, { ...options, preserveParens: false });
    const [error] = result.errors;
    // The tree is only built when it is asked for, which is most of the work.
    if (!error) return result;
    problem = `it does not parse at line ${file.lineAt(error.labels[0]?.start ?? 0)}: ${error.message}`;
  }
  return { problem };
}

function dialectsOf(file: SourceFile): ParserOptions[] {
  if (file.path.endsWith(".tsx")) return [{ lang: "tsx" }];
  if (file.isTypeScript) return [{ lang: "ts" }, { lang: "ts", sourceType: "module" }];
  // Babel accepts parameter decorators and type annotations in JavaScript files.
  return [{ lang: "jsx" }, { lang: "jsx", sourceType: "commonjs" }, { lang: "ts" }, { lang: "tsx" }];
}
