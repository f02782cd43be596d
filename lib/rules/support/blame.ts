import type { Code, Route, Span } from "../../model/index.js";
import { isWithin } from "./route-spans.js";
import { subjectOf } from "./wording.js";

/** What a message calls the code that has a fault, or `undefined` for a helper if no request gets to that fault. */
export function blamedFor(fault: Span, code: Code, routes: readonly Route[]): string | undefined {
  const subject = subjectOf(code, routes);
  if (code.role !== "helper") return subject;
  const route = isWithin(fault, code.extent) ? code.routeTo(fault) : undefined;
  return route && `${subject}, which \`${route.label}\` calls,`;
}
