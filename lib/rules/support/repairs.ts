import type { Remedy, Span } from "../../model/index.js";
import type { Edit, Suggestion } from "../define-rule.js";
import { textOf } from "./wording.js";

/** A suggestion, if there are edits to make. */
export function offer<MessageId extends string>(messageId: MessageId, edits: readonly Edit[]): Suggestion<MessageId>[] {
  return edits.length > 0 ? [{ messageId, edits }] : [];
}

export function insertBefore({ file, start }: Span, text: string): Edit {
  return { span: { file, start, end: start }, text };
}

/** Turns the `return` before an expression into `throw`, if the expression is all that is returned. */
export function throwInstead({ file, start, end }: Span): Edit[] {
  const keyword = /\breturn\s+$/.exec(file.text.slice(Math.max(0, start - 20), start))?.[0];
  if (keyword === undefined || !/^[ \t]*(?:[;}\r\n]|$)/.test(file.text.slice(end, end + 20))) return [];
  const from = start - keyword.length;
  return [{ span: { file, start: from, end: from + "return".length }, text: "throw" }];
}

/** Puts a statement ahead of another, on a line of its own if that one has its own. */
export function prependStatement(first: Span, statement: string): Edit {
  const { file, start } = first;
  const before = file.text.slice(file.text.lastIndexOf("\n", start - 1) + 1, start);
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  return insertBefore(first, statement + (before.trim() === "" ? newline + before : " "));
}

/** Swaps two items of one list. */
export function swapInList(one: Span, other: Span): Edit[] {
  const [first, second] = one.start < other.start ? [one, other] : [other, one];
  const between = first.file === second.file ? first.file.text.slice(first.end, second.start) : "";
  if (!/^\s*,(?:[^;@]*,)?\s*$/.test(between)) return [];
  return [
    { span: first, text: textOf(second) },
    { span: second, text: textOf(first) },
  ];
}

/** The suggestion for a repair, in a rule whose message `repair` is `{{title}}`. */
export function suggestionsFor({ repair }: Pick<Remedy, "repair">): Suggestion<"repair">[] {
  return repair ? [{ messageId: "repair", data: { title: repair.title }, edits: repair.edits }] : [];
}
