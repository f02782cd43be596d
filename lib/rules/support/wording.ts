import { basename } from "node:path";
import type { Code, Failure, Route, Span } from "../../model/index.js";

const MOST_HOPS = 5;

/** `users.service.ts:18` */
export function placeOf(span: Span): string {
  return `${basename(span.file.path)}:${span.file.lineAt(span.start)}`;
}

export function textOf({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}

/** What a message about a function calls it: a handler by its route, anything else by its name. */
export function subjectOf(code: Code, [route]: readonly Route[]): string {
  if (code.role === "handler" && route) return `\`${route.label}\``;
  return code.name ? `\`${code.name}\`` : `This ${code.role.replace("-", " ")}`;
}

/** `it throws \`Error\``, or the way to a throw further down. */
export function describeThrow({ error, via, origin }: Failure): string {
  const quoted = !error ? "an error" : error.name.includes(" ") ? error.name : `\`${error.name}\``;
  const name = error?.lacksNew ? `the class ${quoted} itself` : quoted;
  if (via.length === 0) return `it throws ${name}`;
  const hops = via.map((hop) => `\`${hop}\``);
  if (hops.length > MOST_HOPS) hops.splice(2, hops.length - 4, "…");
  return `${hops.join(" → ")} throws ${name} (${placeOf(origin)})`;
}
