import type { Route } from "../model/index.js";
import { defineRule } from "./define-rule.js";

export interface Options {
  readonly public: readonly string[];
  readonly allow: readonly string[];
}

const STRINGS = { type: "array", items: { type: "string" }, uniqueItems: true } as const;

export default defineRule<"unguarded", Options>({
  name: "require-guard",
  description: "Require every route to have a guard, or a mark that it is public",
  type: "suggestion",
  messages: {
    unguarded: "`{{route}}` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.",
  },
  schema: {
    public: {
      ...STRINGS,
      description: "The names or keys of the marks, and the names of the filters, that make a route public.",
    },
    allow: {
      ...STRINGS,
      description: "Routes that need no guard, as `/path` or `METHOD /path`. A final `*` stands for any rest.",
    },
  },
  defaults: {
    public: ["Public", "IsPublic", "PublicRoute", "AllowAnonymous", "NoAuth", "SkipAuth", "SkipAction"],
    allow: [],
  },
  create: ({ report, options }) => {
    const publicNames = new Set(options.public.map(plain));
    const isPublic = ({ marks, filters }: Route): boolean =>
      [...marks.flatMap(({ name, key }) => [name, key ?? name]), ...filters.map(({ name }) => name)].some((name) =>
        publicNames.has(plain(name)),
      );
    return {
      Route(route) {
        // Browsers send no credentials with a preflight request.
        if (route.method === "OPTIONS" || isPublic(route) || options.allow.some((entry) => names(entry, route))) return;
        if (route.isGuarded === false) report(route, "unguarded", { route: route.label });
      },
    };
  },
});

/** `@IsPublic`, `isPublic` and `IS_PUBLIC` are one name. */
function plain(name: string): string {
  return name.replace(/[@_-]/g, "").toLowerCase();
}

function names(entry: string, route: Route): boolean {
  const label = entry.startsWith("/") ? route.path.label : route.label;
  return entry.endsWith("*") ? label.startsWith(entry.slice(0, -1)) : label === entry;
}
