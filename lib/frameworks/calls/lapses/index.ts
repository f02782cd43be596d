import type { Lapse } from "../../../model/application.js";
import { textOf } from "../../../source/files/source-file.js";
import { stringOf } from "../../../source/values/questions.js";
import type { Assembly } from "../application.js";
import { bodyTextOf, mentions, parameterNamesOf } from "../arguments.js";
import type { Target } from "../filters.js";
import { isUncalledFactory } from "../functions/factories.js";
import { headOf, labelOf, subjectOf } from "../functions/names.js";
import { unwrapped } from "../functions/wrappers.js";
import { Address } from "../routers/address.js";
import { entriesOf, type Entry, placesAround } from "../routers/stack.js";
import type { Attached, ErrorLayer, RouteLayer, UseLayer } from "../routers/tree.js";
import { earlyBodyReads, earlyFallback } from "./early-middleware.js";
import { lateMiddleware } from "./late-middleware.js";

/** Gives what an application declares in vain. The order of middleware is only worked out for the file that binds it. */
export function lapseFinderOf(assembly: Assembly): (path: string) => Lapse[] {
  const { entries, behaviour } = assembly;
  const uses = behaviour.filtersApply === "follows" ? entriesOf(entries, "use") : [];
  let plain: Lapse[] | undefined;
  return (path) => [
    ...(plain ??= plainLapsesOf(assembly)),
    ...uses
      .filter(({ layer }) => (layer.attached.span ?? layer.span).file.path === path)
      .flatMap((use) => [...earlyFallback(use, assembly), ...lateMiddleware(use, assembly)]),
  ];
}

function plainLapsesOf(assembly: Assembly): Lapse[] {
  const { entries, behaviour, targets } = assembly;
  const errorHandlers = behaviour.errorHandlersApply === "precedes" ? entriesOf(entries, "errors") : [];
  return [
    ...entriesOf(entries, "lapse").map(({ layer }) => layer.lapse),
    ...missedRoutes(assembly),
    ...targets.flatMap(strandedGuards),
    ...errorHandlers.flatMap((bound) => earlyErrorHandler(bound, assembly)),
    ...entriesOf(entries, "use", "route").flatMap((entry) => earlyBodyReads(entry, assembly)),
    ...uncalledFactories(assembly),
    ...idleParameterCallbacks(assembly),
    ...(behaviour.lapses?.() ?? []),
  ];
}

function missedRoutes({ entries, missed, behaviour }: Assembly): Lapse[] {
  const registered = new Set(entries.map(({ layer }) => layer));
  return entriesOf(missed, "route")
    .filter(({ layer }) => !registered.has(layer))
    .map((entry) => {
      const { span } = entry.place.mount ?? entry.layer;
      return {
        kind: "route",
        span: entry.layer.paths[0]?.span ?? entry.layer.span,
        subject: labelOf({ entry, address: new Address(entry, entry.layer.paths[0], behaviour) }),
        cause: `its router's routes were copied when it was mounted on line ${span.file.lineAt(span.start)}`,
        remedy: "Mount the router after all of its routes.",
      };
    });
}

function strandedGuards(target: Target): Lapse[] {
  const { stranded = [], span } = target.entry.layer;
  return stranded.slice(-1).map((attached) => ({
    kind: "order",
    span: headOf(attached, span),
    subject: subjectOf(attached),
    cause: `it is listed after the handler, so ${labelOf(target)} answers without it`,
    remedy: "List it before the handler.",
  }));
}

const SINGLES_OUT = /\binstanceof\b|\.(?:type|code|name)\s*[!=]==?|\bin\s+\w+/;

/** An error handler that comes before every route, where no other makes up for it. */
function earlyErrorHandler(bound: Entry<ErrorLayer>, { entries, targets, filters }: Assembly): Lapse[] {
  const { attached, span } = bound.layer;
  const isInside = ({ place }: Entry): boolean => placesAround(place).includes(bound.place);
  const own = targets.filter((target) => isInside(target.entry) && filters.coverageOf(bound, target) !== "never");
  const [first] = own;
  if (!first || own.some(({ entry }) => entry.index < bound.index || entry.batch !== bound.batch)) return [];
  const earlier = entries.slice(0, bound.index).filter(isInside);
  if (earlier.some(({ layer }) => layer.kind === "gap")) return [];
  const { fn } = unwrapped(attached.value);
  const text = fn ? bodyTextOf(fn) : "";
  const followsMiddleware = earlier.some(({ layer }) => layer.kind === "use");
  // One that picks out the errors of a body parser, or of a token check, is where it belongs.
  const isForMiddleware = fn && SINGLES_OUT.test(text) && mentions(text, parameterNamesOf(fn)[3]);
  const isMadeUpFor = filters.catching(first).some(({ code }) => code !== undefined);
  if (followsMiddleware && (isForMiddleware || isMadeUpFor || (/\b40[013]\b/.test(text) && !/\b500\b/.test(text))))
    return [];
  return [
    {
      kind: "order",
      span: headOf(attached, span),
      subject: subjectOf(attached, "error handler"),
      cause: `it comes before its routes, so an error in ${labelOf(first)} never reaches it`,
      remedy: "Move it below the routes.",
    },
  ];
}

function attachedIn({ layer }: Entry<UseLayer | RouteLayer>): readonly Attached[] {
  return layer.kind === "use" ? [layer.attached] : layer.filters;
}

function uncalledFactories({ entries, behaviour: { onUncalledFactory } }: Assembly): Lapse[] {
  if (!onUncalledFactory) return [];
  return entriesOf(entries, "use", "route").flatMap((entry) =>
    attachedIn(entry)
      .filter(({ value, uncertain }) => !uncertain && isUncalledFactory(value))
      .map((attached) => uncalledLapse(attached, entry.layer.span, onUncalledFactory)),
  );
}

export function uncalledLapse(attached: Attached, fallback: Lapse["span"], outcome: string): Lapse {
  const span = headOf(attached, fallback);
  return {
    kind: "filter",
    span,
    subject: subjectOf(attached),
    cause: `it makes middleware and is none itself, so ${outcome}`,
    remedy: /^[\w$.]+$/.test(textOf(span)) ? `Call it: \`${textOf(span)}()\`.` : "Call it, and pass its result.",
  };
}

function idleParameterCallbacks({ entries, filters, targets }: Assembly): Lapse[] {
  if (entriesOf(entries, "gap").length > 0) return [];
  return entriesOf(entries, "parameter").flatMap(({ layer, place }): Lapse[] => {
    const name = stringOf(layer.name.value);
    const isInside = (entry: Entry): boolean => placesAround(entry.place).includes(place);
    const addresses = [
      ...targets.filter(({ entry }) => isInside(entry)).map(({ address }) => address),
      ...entriesOf(entries, "use")
        .filter(isInside)
        .flatMap((use) => filters.addressesOf(use)),
    ];
    const paths = addresses.map((address) => address.from(place.router.hidesParameters ? place.pieces.length : 0));
    const mayHaveIt = paths.some((path) => !path.known || path.parameters.some((one) => one.name === name));
    if (name === undefined || mayHaveIt || paths.length === 0 || !place.router.creation) return [];
    return [
      {
        kind: "filter",
        span: layer.name.span ?? layer.span,
        subject: `The callback for \`${name}\``,
        cause: `no path of its router has a parameter \`${name}\`, so it never runs`,
        remedy: "Give it the name that the paths use.",
      },
    ];
  });
}
