import { parametersOf } from "../../../source/syntax.js";
import type { Element } from "../../../source/values/questions.js";
import { unknown } from "../../../source/values/value.js";
import { providedBy, providedByGuard } from "../../installed-middleware.js";
import { bodyTextOf, mentions, parameterNamesOf } from "../arguments.js";
import type { Site } from "../routers/forest.js";
import type { RouteLayer } from "../routers/tree.js";
import { nameOf } from "./names.js";
import { unwrapped } from "./wrappers.js";

const GUARD_NAME =
  /^(?:auth|authMiddleware|protect|\w*(?:authenticat|authoriz|guard|jwt|basicAuth|bearerAuth)\w*|(?:require|ensure|verify|check|is)\w*(?:auth|admin|log(?:ged)?in|role|token|permission)\w*)$/i;
const MIDDLEWARE_NAME = /(?:middleware|limiter|logger|parser|guard|authenticate|requireAuth|errorHandler)$/i;
const REFUSAL = /\b40[13]\b|unauthori[sz]ed|forbidden/i;

/** Whether a function calls its `next`, which stands at `index`, with no error. */
export function handsOn({ value }: Element, index: number): boolean {
  const { fn } = unwrapped(value);
  return fn !== undefined && mentions(bodyTextOf(fn), parameterNamesOf(fn)[index], "\\(\\s*\\)");
}

/** Whether a function is there to refuse some requests and hand on the rest. */
export function isGuard(element: Element, nextIndex: number): boolean {
  const { fn } = unwrapped(element.value);
  const isNamedSo = GUARD_NAME.test(nameOf(element).split(".").at(-1) ?? "");
  // What is merely called `auth` may as well be the router for signing in.
  if (!fn) return providedByGuard(element.value) !== undefined || (isNamedSo && !/^auth$|rout/i.test(nameOf(element)));
  return handsOn(element, nextIndex) && (isNamedSo || REFUSAL.test(bodyTextOf(fn)));
}

function cannotHandOn({ value }: Element, nextIndex: number): boolean {
  const { fn, isPlain } = unwrapped(value);
  if (!fn || !isPlain || parametersOf(fn.node).some(({ rest }) => rest)) return false;
  const names = parameterNamesOf(fn);
  return names.length > 0 && !mentions(bodyTextOf(fn), names[nextIndex]) && !/\barguments\b/.test(bodyTextOf(fn));
}

/** An empty function behind installed middleware that answers every request, as one that starts an OAuth login does. */
function isPlaceholder({ value }: Element, before: Element | undefined): boolean {
  const body = value.kind === "function" ? value.node.body : undefined;
  return (
    body?.type === "BlockStatement" &&
    body.body.length === 0 &&
    before?.value.kind === "term" &&
    !providedBy(before.value)
  );
}

/** What a call of a verb lists. */
export interface Chain extends Pick<RouteLayer, "methods" | "paths" | "errorHandlers"> {
  readonly functions: readonly Element[];
  /** Which of a function's arguments is `next`. */
  readonly nextIndex: number;
}

/** Adds a route whose last function is its handler, or the middleware that `all` is used to bind. */
export function addChain({ forest, handle, call }: Site, { functions, nextIndex, ...route }: Chain): void {
  const last = functions.at(-1);
  if (!last) return;
  const isLastAGuard = isGuard(last, nextIndex);
  if (route.methods.includes("ALL") && (isLastAGuard || handsOn(last, nextIndex))) {
    for (const attached of functions)
      forest.add(handle, call, { kind: "use", paths: route.paths, exact: true, attached });
    return;
  }
  // Where a guard comes last, the handler is the function before it that answers every request.
  const answering = isLastAGuard ? functions.findIndex((element) => cannotHandOn(element, nextIndex)) : -1;
  const at = answering < 0 ? functions.length - 1 : answering;
  const [listed = last, ...stranded] = functions.slice(at);
  const handler = isPlaceholder(listed, functions[at - 1]) ? { ...listed, value: unknown() } : listed;
  forest.add(handle, call, { kind: "route", ...route, filters: functions.slice(0, at), handler, stranded });
}

/** Adds middleware, and a gap if what is given may as well be a router. */
export function addUse({ forest, handle, call }: Site, attached: Element, paths?: readonly Element[]): void {
  const { value } = attached;
  forest.add(handle, call, { kind: "use", paths, attached });
  if (value.kind !== "unknown" || unwrapped(value).fn || MIDDLEWARE_NAME.test(nameOf(attached))) return;
  const reason = `What is mounted here cannot be read, because ${value.reason}.`;
  forest.add(handle, call, { kind: "gap", isMounted: true, reason });
}
