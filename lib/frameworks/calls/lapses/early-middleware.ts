import type { Lapse } from "../../../model/application.js";
import { parametersOf } from "../../../source/syntax.js";
import type { Assembly } from "../application.js";
import { bodyTextOf, mentions, parameterNamesOf } from "../arguments.js";
import { bindingOf } from "../filters.js";
import { headOf, labelOf, subjectOf } from "../functions/names.js";
import { unwrapped } from "../functions/wrappers.js";
import { type Entry, placesAround } from "../routers/stack.js";
import type { RouteLayer, UseLayer } from "../routers/tree.js";

/** Middleware that answers every request itself, ahead of a route that it covers. */
export function earlyFallback(use: Entry<UseLayer>, assembly: Assembly): Lapse[] {
  const { attached, span } = use.layer;
  const { targets, filters } = assembly;
  if (!answersEverything(use, assembly)) return [];
  const lost = targets.find(
    (target) =>
      target.entry.index > use.index &&
      target.entry.batch === use.batch &&
      placesAround(target.entry.place).includes(use.place) &&
      filters.coverageOf(use, target) === "always",
  );
  if (!lost) return [];
  return [
    {
      kind: "order",
      span: headOf(attached, span),
      subject: subjectOf(attached),
      cause: `it answers every request, so none reaches ${labelOf(lost)}`,
      remedy: "Move it below the routes.",
    },
  ];
}

function answersEverything(use: Entry<UseLayer>, { behaviour, filters }: Assembly): boolean {
  const { attached } = use.layer;
  const { fn, isPlain } = unwrapped(attached.value);
  if (!fn || !isPlain || attached.uncertain || use.place.router.unordered) return false;
  const text = bodyTextOf(fn);
  const next = parametersOf(fn.node)[behaviour.nextIndex];
  if (mentions(text, parameterNamesOf(fn)[behaviour.nextIndex]) || (next && next.name === undefined)) return false;
  const ways = filters.filterOf(use).code?.ways ?? [];
  return ways.length > 0 && ways.every((way) => way.has("answer") && !way.has("handoff", "next"));
}

/** Hooks that look inside the body of a request before it has been parsed. */
export function earlyBodyReads(entry: Entry<UseLayer | RouteLayer>, { behaviour, functions }: Assembly): Lapse[] {
  const { slotsBeforeBody = [], slots = [] } = behaviour;
  const { layer } = entry;
  return (layer.kind === "use" ? [layer.attached] : layer.filters).flatMap((attached): Lapse[] => {
    const slot = slotsBeforeBody.find((name) => attached.slot?.startsWith(name));
    const { fn } = unwrapped(attached.value);
    if (!slot || !fn || !/\bbody\b/.test(bodyTextOf(fn))) return [];
    const request = functions.filter(attached, bindingOf(entry)).code?.request;
    const opened = request?.opened?.filter(({ source }) => source === "body") ?? [];
    const failing = opened.find(({ absence, conditional }) => absence === "crashes" && !conditional);
    if (!failing || request?.altered?.has("body")) return [];
    return [
      {
        kind: "order",
        span: headOf(attached, layer.span),
        subject: subjectOf(attached, "hook"),
        cause: `it reads the body, which is still \`undefined\` in \`${slot}\`, so the client gets 500`,
        remedy: `Bind it to \`${slots[slotsBeforeBody.length]}\` or a later hook.`,
      },
    ];
  });
}
