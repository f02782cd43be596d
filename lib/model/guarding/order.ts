import { type Ending, type Premise, tryWithout } from "../../flow/trial/index.js";
import { contained } from "../../source/contained.js";
import type { Span } from "../../source/files/source-file.js";
import { stringOf } from "../../source/values/questions.js";
import { argumentOf, isCall } from "../../source/values/terms.js";
import type { Value } from "../../source/values/value.js";
import type { Code } from "../code/code.js";
import { type Dialect, type Effect, entryOf, meaningOf, trailOf } from "../dialect.js";
import type { Filter } from "../filter.js";
import type { Route } from "../route.js";
import { resultOf } from "./marks.js";

/** A filter that fails for want of something that a later one puts on the request. */
export interface Misorder {
  readonly filter: Filter;
  readonly provider: Filter;
  /** The property of the request. */
  readonly needs: string;
  readonly outcome: "crashes" | "refuses";
  /** Where the filter is named, if one decorator of the project's own lists both. */
  readonly composedAt: Span | undefined;
}

/** The server sets these, so they are there even if a filter sets them again. */
const BUILT_IN = /^(?:url|originalUrl|baseUrl|path|method|ips?|id|log|host|hostname|protocol|raw|socket|route|locals)$/;

export function misordersOf(route: Route): Misorder[] {
  const filters = route.opaque ? [] : route.filters.filter(({ kind }) => kind !== "pipe" && kind !== "after");
  return filters.slice(0, -1).flatMap((filter, index): Misorder[] => {
    const { code } = filter;
    if (!code || filter.uncertain) return [];
    const names = new Set(code.request.reads.filter(({ source }) => source === "state").map(({ name }) => name));
    for (const needs of names) {
      const provider = BUILT_IN.test(needs) ? undefined : filters.slice(index + 1).find((later) => sets(later, needs));
      if (!provider || refines(provider, needs)) continue;
      if (filters.slice(0, index + 1).some((earlier) => maySet(earlier, needs))) continue;
      const outcome = contained(() => outcomeWithout(needs, filter, code, route), undefined);
      if (outcome) return [{ filter, provider, needs, outcome, composedAt: composedWith(filter, provider) }];
    }
    return [];
  });
}

function composedWith({ span, composedAt }: Filter, other: Filter): Span | undefined {
  const isOneUse = span.file === other.span.file && span.start === other.span.start;
  return isOneUse && composedAt?.file === other.composedAt?.file ? composedAt : undefined;
}

function sets({ provides, code }: Filter, name: string): boolean {
  return provides.includes(name) || !!code?.request.writes.some((put) => put.source === "state" && put.name === name);
}

/** Whether a filter reads a property before it sets it, and so expects it from somewhere else. */
function refines({ code }: Filter, name: string): boolean {
  const put = code?.request.writes.find((write) => write.name === name)?.span;
  const comesFirst = ({ file, start }: Span): boolean =>
    file === put?.file && file.lineAt(start) <= file.lineAt(put.start);
  return (
    code?.request.reads.some((read) => read.name === name && read.source === "state" && comesFirst(read.span)) ?? false
  );
}

function maySet(filter: Filter, name: string): boolean {
  const handsRequestOn = filter.code?.request.passed.has("state") && !contained(() => filter.keepsRequest?.(), false);
  return filter.opaque || Boolean(handsRequestOn) || sets(filter, name);
}

/** What becomes of the requests to a route for which a filter looks at a property that is not there. */
function outcomeWithout(name: string, filter: Filter, code: Code, route: Route): Misorder["outcome"] | undefined {
  const lookups = filter.lookups?.() ?? [];
  const refusals = code.ways.flatMap(({ effects }) => effects.filter(isRefusal).map(({ span }) => span));
  const premise: Premise = {
    isMissing: (value) => isState(value, name, code.setting.dialect),
    refuses: ({ end }, { file }) => refusals.some((span) => span.file === file && span.end === end),
    resultOf: ({ end }, { file }) => {
      const lookup =
        lookups === "unknown" ? undefined : lookups.find(({ call }) => call.file === file && call.end === end);
      return lookup && resultOf(lookup, route.marks);
    },
  };
  const endings = tryWithout(code.frame, premise) ?? [];
  const fails = ({ kind, result, run }: Ending): boolean =>
    kind !== "return" || run.refused || (code.contract.result === "verdict" && result.truth === false);
  const swayed = endings.filter(({ run, result }) => run.swayed || result.tainted);
  // A way round the property may be the one that this route always takes, unless its marks are known to decide that.
  const isDecided =
    lookups !== "unknown" &&
    lookups.every((lookup) => resultOf(lookup, route.marks).kind !== "unknown") &&
    !picksRoutes(code);
  if (swayed.length === 0 || !(isDecided ? swayed : endings).every(fails)) return undefined;
  return swayed.every(({ kind }) => kind === "crash") ? "crashes" : "refuses";
}

function picksRoutes({ request }: Code): boolean {
  return request.reads.some(
    ({ source, name }) => source === "path" || (source === "state" && /url|path|method|route/i.test(name)),
  );
}

function isRefusal(effect: Effect): boolean {
  if (effect.kind === "next") return effect.withError;
  return effect.kind === "throw" || ("status" in effect && typeof effect.status === "number" && effect.status >= 300);
}

function isState(value: Value, name: string, dialect: Dialect): boolean {
  if (value.kind !== "term" || !value.parent) return false;
  if (isCall(value))
    return entryOf(dialect.getters, trailOf(value, dialect)) === "state" && stringOf(argumentOf(value, 0)) === name;
  return value.name === name && entryOf(dialect.collections, meaningOf(value.parent, dialect)) === "state";
}
