import type { Lapse } from "../../model/application.js";
import { headOf, subjectOf } from "../calls/names.js";
import { entriesOf, type Entry, type Place, placesAround, scopeOf } from "../calls/stack.js";
import type { RouteLayer } from "../calls/tree.js";
import { HOOKS } from "./hooks.js";

export function hookLapses(entries: readonly Entry[]): Lapse[] {
  return [...enclosedHooks(entries), ...entriesOf(entries, "route").flatMap(misspeltHooks)];
}

/** The hooks and error handlers of a plugin that has no routes, and keeps them to itself. */
function enclosedHooks(entries: readonly Entry[]): Lapse[] {
  const occupied = new Set<Place>();
  for (const { layer, place } of entries) {
    const mayServe =
      layer.kind === "route" ||
      layer.kind === "gap" ||
      layer.kind === "lapse" ||
      (layer.kind === "use" && layer.attached.value.kind !== "function");
    if (mayServe) for (const around of placesAround(place)) occupied.add(around);
  }
  const bound = entriesOf(entries, "use", "errors");
  // A plugin that is registered in several places may have routes in one of them.
  const effective = new Set(
    bound.filter(({ place }) => occupied.has(scopeOf(place))).map(({ layer }) => layer.call.node),
  );
  return bound.flatMap(({ layer: { attached, span, call, kind }, place }): Lapse[] => {
    const { parent, mount } = scopeOf(place);
    if (!parent || !mount || mount.path || !occupied.has(scopeOf(parent)) || effective.has(call.node)) return [];
    if (/setNotFoundHandler/.test(span.file.text)) return [];
    const what = kind === "use" ? "hook" : "error handler";
    return [
      {
        kind: "filter",
        span: headOf(attached, span),
        subject: subjectOf(attached, what),
        cause: `its plugin has no routes, and Fastify keeps a plugin's ${what}s from those outside it`,
        remedy: "Wrap the plugin in `fastify-plugin`, or register the routes inside it.",
      },
    ];
  });
}

/** An option that differs from a hook's name by its case, or by a last `s`. */
function misspeltHooks({ layer: { options } }: Entry<RouteLayer>): Lapse[] {
  if (options?.kind !== "object") return [];
  const plain = (name: string): string =>
    name
      .toLowerCase()
      .replace(/[_-]|s$/g, "")
      .replace(/^before/, "pre")
      .replace(/handle$/, "handler");
  return [...(options.keys ?? [])].flatMap(([key, span]): Lapse[] => {
    const meant = HOOKS.find((name) => name !== key && plain(name) === plain(key));
    if (!meant) return [];
    const cause = "Fastify has no route option of this name, so the route runs without it";
    return [{ kind: "filter", span, subject: `\`${key}\``, cause, remedy: `Write \`${meant}\`.` }];
  });
}
