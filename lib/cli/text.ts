// Text from the user's source must stay text, wherever it is printed.
import type { Terminal } from "./command.js";

/** Control characters, line separators, and the marks that reorder a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\p{Bidi_Control}]/gu;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** One line that a terminal shows as it is. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escaped);
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2).split("\n").map(printable).join("\n")}\n`;
}

export function markdownText(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|&~#$!@]|(?<=www)\.|:(?=\/\/)/g, "\\$&");
}

/** A code span. In a table, a bar must be escaped even there. */
export function markdownCode(text: string, place: "table" | "prose" = "prose"): string {
  const content = place === "table" ? printable(text).replace(/\\*\|/g, escapeBar) : printable(text);
  const fence = "`".repeat(Math.max(0, ...(content.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return fence.length > 1 ? `${fence} ${content} ${fence}` : `\`${content}\``;
}

/** Some parsers count the backslashes before a bar, so there must be an odd number. */
function escapeBar(backslashesAndBar: string): string {
  return `${"\\".repeat(backslashesAndBar.length * 2 - 1)}|`;
}

const CODES = { bold: 1, dim: 2, red: 31, yellow: 33, cyan: 36 } as const;

type Style = keyof typeof CODES;

/** Makes text printable, and colours it where that is wanted. */
export type Paint = (text: string, style?: Style) => string;

export function paintFor({ stdout, env = {} }: Terminal): Paint {
  const coloured = stdout.isTTY === true && !env.NO_COLOR && env.TERM !== "dumb";
  return (text, style) =>
    coloured && style && text ? `\x1b[${CODES[style]}m${printable(text)}\x1b[0m` : printable(text);
}

export type Cell = readonly [text: string, style?: Style];

const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const shown = printable(text).replace(/\p{Mark}/gu, "");
  return [...shown].length + (shown.match(WIDE)?.length ?? 0);
}

/** One line for each row, in aligned columns. A column that is empty throughout takes no room. */
export function aligned(rows: readonly (readonly Cell[])[], paint: Paint): string[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach(([text], column) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(text))));
  const padded = ([text, style]: Cell, column: number): string =>
    widths[column] ? paint(text, style) + " ".repeat(widths[column] - widthOf(text) + 2) : "";
  return rows.map((row) => row.map(padded).join("").trimEnd());
}

/** Blocks of lines, with an empty line between them. */
export function paragraphs(blocks: readonly string[][]): string {
  const filled = blocks.filter((lines) => lines.length > 0);
  return filled.map((lines) => `${lines.join("\n")}\n`).join("\n");
}
