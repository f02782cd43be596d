import type { Lapse } from "../../../model/application.js";
import { type Span, textOf } from "../../../source/files/source-file.js";

/** A decorator as a message names it: `@Roles`, in backticks. */
export function decoratorName({ span }: { readonly span: Span }): string {
  return `\`${/^@[\w$.]*/.exec(textOf(span))?.[0] ?? "@"}\``;
}

export function ineffective(span: Span, subject: string, cause: string, remedy: string): Lapse {
  return { kind: "filter", span, subject, cause, remedy };
}
