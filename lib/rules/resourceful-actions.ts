import type { Route } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { ownPieceOf, writtenPathOf } from "./support/route-spans.js";

const TABLE = {
  index: "GET /",
  new: "GET /new",
  create: "POST /",
  show: "GET /:id",
  edit: "GET /:id/edit",
  update: "PATCH /:id",
  replace: "PUT /:id",
  destroy: "DELETE /:id",
} as const;

type Action = keyof typeof TABLE;

const ACTIONS = Object.keys(TABLE) as Action[];
const NAMES = { type: "array", items: { type: "string" } } as const;

/** The route as the table would write it: below its resource, with `:id` for any parameter. */
function rowOf(route: Route): string | undefined {
  const own = ownPieceOf(route);
  if (own && own.text === undefined) return undefined;
  const { pieces, segments } = route.path;
  const plain = new Set(segments.map(({ text }) => text));
  const written = own?.text?.split("/").filter(Boolean) ?? [];
  const path = written.map((segment) => (plain.has(segment) ? `/${segment}` : "/:id")).join("");
  // Without a controller's base, the route's own path names the resource too.
  const hasBase = pieces.some(({ role, text }) => role === "base" && text !== "" && text !== "/");
  const below = hasBase ? path : (/(?:\/new|\/:id(?:\/edit)?)$/.exec(path)?.[0] ?? "");
  return `${route.method} ${below || "/"}`;
}

export default defineRule({
  name: "resourceful-actions",
  description: "Enforce that an action's name, verb and path agree with the resource table",
  type: "suggestion",
  schema: {
    actions: {
      description: "The names that stand for each action, in place of its own.",
      type: "object",
      properties: Object.fromEntries(ACTIONS.map((action) => [action, NAMES])),
      additionalProperties: false,
    },
    requireNames: { description: "Whether a route that fits the table must have its name.", type: "boolean" },
  },
  defaults: { actions: {} as Partial<Record<Action, string[]>>, requireNames: false },
  messages: {
    route:
      "`{{name}}` serves `{{route}}`, but an action of that name is {{rows}} of its resource. Rename it, or change its route.",
    name: "`{{name}}` serves `{{route}}`, and the action for that is named {{names}}.",
  },
  create({ report, options }) {
    const namesOf = (action: Action): string[] => options.actions[action] ?? [action];
    const listed = (items: string[]): string => items.map((item) => `\`${item}\``).join(" or ");

    return {
      Route(route) {
        const { action: name, handler, application } = route;
        if (!name || !handler || !application.knowsPaths) return;
        const rows: string[] = ACTIONS.filter((action) => namesOf(action).includes(name)).map(
          (action) => TABLE[action],
        );
        // An action may have further routes, so long as one of them fits.
        const served = application.routesOf(handler).map(rowOf);
        if (served.some((row) => row === undefined || rows.includes(row))) return;
        const data = { name, route: route.label };
        const fitting = ACTIONS.filter((action) => TABLE[action] === rowOf(route)).flatMap(namesOf);
        if (rows.length > 0) report(writtenPathOf(route), "route", { ...data, rows: listed(rows) });
        else if (options.requireNames && fitting.length > 0)
          report(handler, "name", { ...data, names: listed(fitting) });
      },
    };
  },
});
