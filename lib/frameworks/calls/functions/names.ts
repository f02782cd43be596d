import { type Span, textOf } from "../../../source/files/source-file.js";
import type { Element } from "../../../source/values/questions.js";
import { makerOf, originOf } from "../../../source/values/terms.js";
import { packageOf } from "../../installed-middleware.js";
import type { Target } from "../filters.js";

/** A function as a message names it: as it is written where it is bound, or else as it is declared. */
export function nameOf({ value, span }: Element, fallback = "anonymous"): string {
  const isInline = value.kind === "function" && span?.file === value.scope.file && span.start === value.node.start;
  const written = span && !isInline ? /^(?:new\s+|this\.)?(?!require\()([\w$.]+)/.exec(textOf(span))?.[1] : undefined;
  const declared = value.kind === "function" ? value.name : (originOf(value) ?? makerOf(value))?.name;
  return written?.replace(/\.bind$/, "") ?? (declared || packageOf(value) || fallback);
}

/** The name of a function where it is bound, or its head if it is written there. */
export function headOf({ value, span }: Element, fallback: Span): Span {
  if (!span) return fallback;
  if (value.kind !== "function" || span.file !== value.scope.file || span.start !== value.node.start) return span;
  const head = span.file.text.slice(span.start, value.node.body?.start).trimEnd();
  return { ...span, end: span.start + head.length };
}

/** A function as the subject of a message. */
export function subjectOf(element: Element, kind = "middleware"): string {
  const name = nameOf(element, "");
  return name === "" ? `This ${kind}` : `\`${name}\``;
}

export function labelOf({ entry, address }: Target): string {
  return `\`${entry.layer.methods[0]} ${address.path.label}\``;
}
