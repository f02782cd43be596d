import type { Part, PathParameter, PathProblem, PathProblemKind, Span, ValuePart } from "../pattern.js";

type ParameterTraits = Partial<Pick<PathParameter, "wildcard" | "array" | "constraint">>;

/** A cursor over a path, and all that a grammar has read from it so far. */
export class Scanner {
  readonly text: string;
  readonly parameters: PathParameter[] = [];
  readonly problems: PathProblem[] = [];
  /** The parts of the innermost optional part that is being read, or else of the path. */
  parts: Part[] = [];
  index = 0;
  exact = true;
  #depth = 0;
  #numbered = 0;

  constructor(text: string) {
    this.text = text;
  }

  get done(): boolean {
    return this.index >= this.text.length;
  }

  /** Moves past what a sticky expression matches here. */
  take(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.index;
    const match = sticky.exec(this.text);
    if (match) this.index = sticky.lastIndex;
    return match ?? undefined;
  }

  /** Moves past balanced parentheses and returns what they hold. Stays put if there are none. */
  takeParenthesized(): string | undefined {
    if (this.text[this.index] !== "(") return undefined;
    let depth = 0;
    for (let end = this.index; end < this.text.length; end++) {
      const character = this.text[end];
      if (character === "\\") end++;
      else if (character === "(") depth++;
      else if (character === ")" && --depth === 0) {
        const inside = this.text.slice(this.index + 1, end);
        this.index = end + 1;
        return inside;
      }
    }
    return undefined;
  }

  /** Takes a run of plain text, or else one character, as it stands. */
  takeText(plain?: RegExp): void {
    const start = this.index;
    if (!plain || !this.take(plain)) this.index++;
    this.addText(this.text.slice(start, this.index), start);
  }

  /** Takes a backslash and the character that it makes literal. */
  takeEscape(): boolean {
    const escape = this.take(/\\(.)/sy);
    if (escape) this.addText(escape[1] ?? "", escape.index + 1);
    return escape !== undefined;
  }

  addText(text: string, start: number): void {
    if (!text) return;
    const last = this.parts.at(-1);
    if (last?.kind === "text" && last.end === start) {
      last.text += text;
      last.end += text.length;
    } else {
      this.parts.push({ kind: "text", text, start, end: start + text.length });
    }
  }

  addValue(parameter: PathParameter | undefined, source: string, spansSegments = parameter?.wildcard ?? false): void {
    const part: ValuePart = { kind: "value", parameter, source, spansSegments };
    this.parts.push(part);
  }

  /** Declares a parameter that is written from `start` up to the cursor. */
  declare(
    name: string,
    start: number,
    { wildcard = false, array = false, constraint }: ParameterTraits = {},
  ): PathParameter {
    const parameter: PathParameter = { name, optional: this.#depth > 0, wildcard, array, start, end: this.index };
    if (constraint !== undefined) parameter.constraint = constraint;
    this.parameters.push(parameter);
    return parameter;
  }

  /** The name of the next unnamed parameter. */
  nextNumber(): string {
    return String(this.#numbered++);
  }

  /** Gathers what `read` adds into an optional part, if `optional`. */
  group(optional: boolean, read: () => void): void {
    if (!optional) return read();
    const outer = this.parts;
    this.parts = [];
    this.#depth++;
    read();
    this.#depth--;
    outer.push({ kind: "optional", parts: this.parts });
    this.parts = outer;
  }

  /** The literal text since the last part of another kind. */
  precedingText(): string {
    const run = this.parts.slice(this.parts.findLastIndex((part) => part.kind !== "text") + 1);
    return run.map((part) => (part.kind === "text" ? part.text : "")).join("");
  }

  /** From `start` up to the cursor. */
  since(start: number): Span {
    return { start, end: this.index };
  }

  /** Records what stops the router at start-up. */
  refuse(kind: PathProblemKind, span: Span, explanation: string, replacement?: string): void {
    this.#report({ kind, fatal: true, start: span.start, end: span.end, explanation }, replacement);
  }

  /** Records what the router accepts, and reads otherwise than it was meant. */
  misread(kind: PathProblemKind, span: Span, explanation: string, replacement?: string): void {
    this.#report({ kind, fatal: false, start: span.start, end: span.end, explanation }, replacement);
  }

  /** One stretch of text gets one problem: the first that is found, unless only a later one is fatal. */
  #report(problem: PathProblem, replacement: string | undefined): void {
    const earlier = this.problems.find(({ start, end }) => start < problem.end && problem.start < end);
    if (earlier) earlier.fatal ||= problem.fatal;
    else this.problems.push(replacement === undefined ? problem : { ...problem, replacement });
  }
}

export function spanOf(match: RegExpExecArray): Span {
  return { start: match.index, end: match.index + match[0].length };
}
