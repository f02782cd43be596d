import type { Lapse } from "../../model/application.js";
import { parametersOf, returnedBy } from "../../source/syntax.js";
import { arityOf, bodyTextOf, mentions, optionOf, parameterNamesOf } from "../calls/arguments.js";
import { headOf, subjectOf } from "../calls/functions/names.js";
import { schemaOf } from "../calls/route-declaration.js";
import { entriesOf, type Entry, type Place, placesAround, scopeOf } from "../calls/routers/stack.js";
import type { MountLayer, RouteLayer } from "../calls/routers/tree.js";
import { hookMeantBy } from "./hooks.js";

export function lapsesOf(entries: readonly Entry[], major: number | undefined): Lapse[] {
  const routes = entriesOf(entries, "route");
  return [
    ...enclosedHooks(entries),
    ...routes.flatMap(misspeltHooks),
    ...routes.flatMap(bodySchemaOnGet),
    ...entriesOf(entries, "mount").flatMap((mount) => unfinishedPlugin(mount, major)),
  ];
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

function misspeltHooks({ layer: { options } }: Entry<RouteLayer>): Lapse[] {
  if (options?.kind !== "object") return [];
  return [...(options.keys ?? [])].flatMap(([key, span]): Lapse[] => {
    const meant = hookMeantBy(key);
    if (!meant) return [];
    const cause = "Fastify has no route option of this name, so the route runs without it";
    return [{ kind: "filter", span, subject: `\`${key}\``, cause, remedy: `Write \`${meant}\`.` }];
  });
}

function bodySchemaOnGet({ layer }: Entry<RouteLayer>): Lapse[] {
  const schema = schemaOf(layer);
  const method = layer.methods.find((one) => one === "GET" || one === "HEAD");
  const key =
    schema?.kind === "object" && optionOf(schema, "body")?.value.kind === "object"
      ? schema.keys?.get("body")
      : undefined;
  if (!key || !method) return [];
  const span = key.file === layer.span.file ? key : (layer.paths[0]?.span ?? layer.span);
  const cause = `Fastify refuses a body schema on ${method} at start-up`;
  return [{ kind: "route", span, subject: "This route", cause, remedy: "Use `querystring`, or POST." }];
}

/** A plugin that tells Fastify that it is ready in two ways, or in none. */
function unfinishedPlugin({ layer: { plugin } }: Entry<MountLayer>, major: number | undefined): Lapse[] {
  const fn = plugin?.value;
  if (fn?.kind !== "function" || arityOf(fn) !== 3) return [];
  const { node, scope } = fn;
  const done = parameterNamesOf(fn)[2];
  const lapse = {
    kind: "route" as const,
    span: scope.file.span(parametersOf(node)[2]?.node ?? node),
    subject: "This plugin",
  };
  if (node.async) {
    const cause = `Fastify refuses an async plugin that takes \`${done}\` at start-up`;
    return major !== undefined && major >= 5 ? [{ ...lapse, cause, remedy: "Remove the parameter." }] : [];
  }
  if (!done || mentions(bodyTextOf(fn), done) || returnedBy(node).length > 0) return [];
  return [
    {
      ...lapse,
      cause: `it never calls \`${done}\`, so start-up times out`,
      remedy: "Call it last, or make the plugin async.",
    },
  ];
}
