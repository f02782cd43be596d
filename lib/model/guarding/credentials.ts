import { memoised } from "../../source/memoised.js";
import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Filter } from "../filter.js";
import type { Route } from "../route.js";

/** These refuse requests too, but whoever sends them. */
const IMPARTIAL = /throttl|rate.?limit|slow.?down|[cx]srf|cors(?![a-z])/i;
const ABOUT_CREDENTIALS = /auth(?!or(?!i[sz]))|jwt|token|bearer|api.?key|log(?:ged)?.?in|sign(?:ed)?.?in|session|user/i;
const DENIAL = /\b40[13]\b|unauthori[sz]ed|unauthenticated|forbidden|access.?denied|\bnot.?(?:authori[sz]ed|logged)/i;

/** Whether a filter can refuse a request for want of credentials or rights, or `undefined` if that cannot be told. */
export function demandsCredentials({ kind, name, code, opaque, authenticates }: Filter): boolean | undefined {
  if (authenticates !== undefined) return authenticates;
  if (kind === "pipe" || kind === "after" || IMPARTIAL.test(name)) return false;
  if (kind === "guard") return opaque && !code ? undefined : true;
  if (!code) return opaque && kind !== "interceptor" ? undefined : false;
  const verdict = denies(code);
  return verdict || (opaque ? undefined : verdict);
}

/** Whether some filter of a route demands credentials, or `undefined` if that cannot be told. */
export function isGuarded({ filters, opaque }: Route): boolean | undefined {
  const demands = filters.map((filter) => {
    const verdict = demandsCredentials(filter);
    return verdict && filter.uncertain ? undefined : verdict;
  });
  return demands.includes(true) || (opaque || demands.includes(undefined) ? undefined : false);
}

const denies = memoised((code: Code): boolean | undefined => {
  const { ways, failures, frame } = code;
  const statuses = [
    ...ways.flatMap(({ effects }) => effects.map((effect) => ("status" in effect ? effect.status : undefined))),
    ...failures.escaping.map(({ error }) => error?.status),
  ];
  if (statuses.includes(401) || statuses.includes(403)) return true;
  if (failures.escaping.some(({ error }) => DENIAL.test(error?.name ?? ""))) return true;
  const text = `${code.name ?? ""} ${frame.file.textOf(frame.node)}`;
  const stops = ways.some(stopsRequest) || failures.escaping.some(({ presumed }) => !presumed);
  if (stops && DENIAL.test(text)) return true;
  const isHidden = ways.length === 0 || ways.some((way) => way.all("handoff").some(({ of }) => of === "next"));
  const mayStop = stops || isHidden || failures.escaping.length > 0;
  return mayStop && (ABOUT_CREDENTIALS.test(text) || DENIAL.test(text)) ? undefined : false;
});

function stopsRequest(way: Way): boolean {
  return (
    way.exit === "throw" ||
    way.effects.some((effect) => (effect.kind === "next" ? effect.withError : /^(?:answer|status)$/.test(effect.kind)))
  );
}
