import type { Part, PathParameter } from "./pattern.js";

export const SEGMENT = "[^/]+";
export const ANYTHING = ".*";

export function escapeText(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
}

/** One character of a segment, unless `separator` begins there. Routers use this to bound backtracking. */
export function characterBefore(separator: string): string {
  return separator ? `(?:(?!${escapeText(separator)})[^/])` : "[^/]";
}

/** Groups are named by position, so that paths which differ only in names have one expression. */
export function groupName(position: number): string {
  return `$${position}`;
}

export function expressionOf(parts: readonly Part[], parameters: readonly PathParameter[]): string {
  return parts.map((part) => partExpression(part, parameters)).join("");
}

function partExpression(part: Part, parameters: readonly PathParameter[]): string {
  switch (part.kind) {
    case "text":
      return escapeText(part.text);
    case "raw":
      return part.source;
    case "optional":
      return `(?:${expressionOf(part.parts, parameters)})?`;
    case "value":
      return `(?${part.parameter ? `<${groupName(parameters.indexOf(part.parameter))}>` : ":"}${part.source})`;
  }
}

/** False only for constraints that plainly stay within a segment, such as `\d+` and `[a-z]{2}|all`. */
export function mayMatchSlash(constraint: string): boolean {
  return !/^(?:[\w|+*?(){},:^$-]|\\[dw.-]|\[\w(?:[\w-]|\\[dw])*\]|\[\^\\?\/\])*$/.test(constraint);
}

/** Compiles, and never runs, the expression. */
export function isValidExpression(source: string, flags = ""): boolean {
  try {
    new RegExp(source, flags);
    return true;
  } catch {
    return false;
  }
}
