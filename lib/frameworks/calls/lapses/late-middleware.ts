import type { Lapse } from "../../../model/application.js";
import type { Read } from "../../../model/code/reads.js";
import type { Filter } from "../../../model/filter.js";
import { textOf } from "../../../source/files/source-file.js";
import { packageOf } from "../../installed-middleware.js";
import type { Assembly } from "../application.js";
import { bodyTextOf } from "../arguments.js";
import type { Target } from "../filters.js";
import { handsOn, isGuard } from "../functions/chains.js";
import { headOf, labelOf, nameOf, subjectOf } from "../functions/names.js";
import { unwrapped } from "../functions/wrappers.js";
import { entriesOf, type Entry, placesAround } from "../routers/stack.js";
import type { Attached, UseLayer } from "../routers/tree.js";

type Use = Entry<UseLayer>;
type Finding = Pick<Lapse, "kind" | "cause" | "remedy">;

/** Installed middleware that is only there to change the requests or responses of routes. */
const PREPARES =
  /cors|helmet|secure-?headers|csrf|body-?parser|cookie-?parser|session|rate-?limit|express\.(?:json|urlencoded)$/i;
const ANSWERS = /\.(?:send\w*|json|end|text|html|redirect|render|throw)\(|\.body\s*=[^=]/;
/** It gives some requests to other middleware, such as a proxy. */
const DELEGATES = /,\s*next\s*\)/;
const FOR_UNMATCHED = /\b404\b|not.?found|unmatched|unknown/i;

/** Middleware that misses a route which it is plainly meant for. */
export function lateMiddleware(use: Use, assembly: Assembly): Lapse[] {
  const { attached, span } = use.layer;
  const finding = idleFinding(use, assembly) ?? wantedFinding(use, assembly);
  return finding ? [{ ...finding, span: headOf(attached, span), subject: subjectOf(attached) }] : [];
}

function isCoveredBy(use: Use, target: Target, { filters }: Assembly): boolean {
  return filters.coverageOf(use, target) !== "never" && filters.reaches(use.place, placesAround(target.entry.place));
}

function isInTimeFor(use: Use, { entry }: Target): boolean {
  return entry.index > use.index || entry.batch !== use.batch;
}

/** The routes of its own router that come before it, and that it would cover. */
function missedBy(use: Use, assembly: Assembly): Target[] {
  const { targets, filters, behaviour } = assembly;
  return targets.filter(
    (target) =>
      !isInTimeFor(use, target) &&
      filters.coverageOf(use, target) === "always" &&
      placesAround(target.entry.place).includes(use.place) &&
      !handsOn(target.entry.layer.handler, behaviour.nextIndex),
  );
}

function isBoundAnyway({ value }: Attached, target: Target, { filters }: Assembly): boolean {
  const isSame = (filter: Filter): boolean =>
    filter.value === value || (value.kind === "term" && packageOf(filter.value) === packageOf(value));
  return filters.around(target).some(isSame);
}

/** It runs for no route at all. */
function idleFinding(use: Use, assembly: Assembly): Finding | undefined {
  const { attached } = use.layer;
  const purpose = purposeOf(attached, assembly.behaviour.nextIndex);
  const runs = (target: Target): boolean => isInTimeFor(use, target) && isCoveredBy(use, target, assembly);
  if (!purpose || assembly.targets.some(runs) || mayBeFollowed(use, purpose === "own", assembly)) return undefined;
  const open = missedBy(use, assembly).at(-1);
  if (!open) return purpose === "guard" && use.layer.exact ? narrowFinding(use, assembly) : undefined;
  if (isBoundAnyway(attached, open, assembly)) return undefined;
  return {
    kind: "order",
    cause: `it comes after every route that it covers, so ${labelOf(open)} answers without it`,
    remedy: `Move it above the routes that it should ${purpose === "guard" ? "guard" : "run for"}.`,
  };
}

/** What shows that middleware is meant for routes, and not for the requests that none of them takes. */
function purposeOf(attached: Attached, nextIndex: number): "guard" | "installed" | "own" | undefined {
  if (isGuard(attached, nextIndex)) return "guard";
  const { fn } = unwrapped(attached.value);
  const installed = packageOf(attached.value);
  if (!fn) return installed && (PREPARES.test(installed) || PREPARES.test(nameOf(attached))) ? "installed" : undefined;
  const text = bodyTextOf(fn);
  const mayAnswer = ANSWERS.test(text) || DELEGATES.test(text);
  return handsOn(attached, nextIndex) && !mayAnswer && !FOR_UNMATCHED.test(text + nameOf(attached)) ? "own" : undefined;
}

/** A guard for one very path, which has no route of its own but some below it. */
function narrowFinding(use: Use, assembly: Assembly): Finding | undefined {
  const [address] = assembly.filters.addressesOf(use);
  const below = assembly.targets.find((target) => address?.coverageOf(target.address, false) === "always");
  if (!below || !address || !isInTimeFor(use, below) || isBoundAnyway(use.layer.attached, below, assembly))
    return undefined;
  const own = address.from(use.place.pieces.length + use.layer.base.length).text.replace(/\/$/, "");
  return {
    kind: "filter",
    cause: `it runs for \`${address.path.label}\` alone, so ${labelOf(below)} answers without it`,
    remedy: assembly.behaviour.coveringAdvice?.(own) ?? "Bind it with `use`.",
  };
}

/** Whether something that answers requests, and is no known route, may come after a layer. */
function mayBeFollowed(use: Use, countsNotFound: boolean, { entries, filters, behaviour }: Assembly): boolean {
  // Whoever passes a router in may go on adding to it.
  if (!use.place.router.creation) return true;
  const heads = filters.addressesOf(use).map(({ head }) => head);
  return entriesOf(entries, "use", "gap").some((later) => {
    const { layer, place, index, batch } = later;
    if ((index <= use.index && batch === use.batch) || !filters.reaches(use.place, placesAround(place))) return false;
    if (layer.kind === "gap") return true;
    if (later === use || purposeOf(layer.attached, behaviour.nextIndex)) return false;
    const { fn } = unwrapped(layer.attached.value);
    const isNotFound = FOR_UNMATCHED.test(nameOf(layer.attached) + (fn ? bodyTextOf(fn) : ""));
    if ((isNotFound && !countsNotFound) || /allowedMethods$/.test(nameOf(layer.attached))) return false;
    return filters
      .addressesOf(later)
      .some(({ head }) => heads.some((own) => head.startsWith(own) || own.startsWith(head)));
  });
}

/** An earlier route fails for want of what it puts on the request. */
function wantedFinding(use: Use, assembly: Assembly): Finding | undefined {
  const missed = missedBy(use, assembly);
  const given = missed.length > 0 ? namesGivenBy(assembly.filters.filterOf(use)) : [];
  for (const target of given.length > 0 ? missed : []) {
    const route = assembly.routes.get(target);
    if (!route?.handler || route.opaque) continue;
    const text = textOf(route.handler.extent);
    if (!given.some((name) => text.includes(name))) continue;
    const { reads, writes } = route.handler.request;
    const needed = reads.find((read) => given.includes(nameNeededBy(read) ?? "") && !read.conditional);
    const name = needed && nameNeededBy(needed);
    if (!name || writes.some((write) => write.name === name)) continue;
    const mayGive = (filter: Filter): boolean =>
      filter.opaque || namesGivenBy(filter).includes(name) || filter.code?.request.passed.has("state") === true;
    if (route.filters.some(mayGive)) continue;
    return {
      kind: "order",
      cause: `it comes after ${labelOf(target)}, which fails for want of the \`${name}\` that it puts on the request`,
      remedy: "Move it above that route.",
    };
  }
  return undefined;
}

function namesGivenBy({ provides, code }: Filter): string[] {
  const written = code?.request.writes.filter(({ source }) => source === "state").map(({ name }) => name) ?? [];
  // The server sets these, so they are there even if middleware sets them again.
  return [...provides, ...written].filter(
    (name) => !/^(?:url|originalUrl|baseUrl|path|method|ips?|headers|socket)$/.test(name),
  );
}

/** The property of the request without which a read throws. */
function nameNeededBy({ source, name, absence }: Read): string | undefined {
  return source === "body" ? "body" : source === "state" && absence === "crashes" ? name : undefined;
}
