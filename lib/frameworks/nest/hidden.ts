import type { Sources } from "../reader.js";
import type { Hidden } from "./application.js";
import type { GlobalKind } from "./start-up.js";

const SIGNS: readonly [GlobalKind | "Middleware", RegExp][] = [
  ["Guards", /\bAPP_GUARD\b|\.useGlobalGuards\b/],
  ["Interceptors", /\bAPP_INTERCEPTOR\b|\.useGlobalInterceptors\b/],
  ["Pipes", /\bAPP_PIPE\b|\.useGlobalPipes\b/],
  ["Filters", /\bAPP_FILTER\b|\.useGlobalFilters\b/],
  ["Middleware", /\bMiddlewareConsumer\b|\bapp\.use\(/],
];

export const NOTHING_HIDDEN: Hidden = { globals: new Set(), mounts: false };
export const EVERY_GLOBAL: Hidden["globals"] = new Set(SIGNS.map(([kind]) => kind));

const signsBySources = new WeakMap<Sources, Map<RegExp, string[]>>();

/** What the other files of a project may set for code whose application is not known. */
export function hiddenAround(path: string, sources: Sources): Hidden {
  const found = signsBySources.get(sources) ?? new Map<RegExp, string[]>();
  signsBySources.set(sources, found);
  const isElsewhere = (sign: RegExp): boolean => {
    if (!found.has(sign))
      found.set(
        sign,
        sources.filesWhere((text) => sign.test(text)).map((file) => file.path),
      );
    return found.get(sign)?.some((other) => other !== path) ?? false;
  };
  // Hardly any application goes without a global pipe, so none is ever ruled out.
  const globals = new Set(SIGNS.filter(([kind, sign]) => kind === "Pipes" || isElsewhere(sign)).map(([kind]) => kind));
  return { globals, mounts: isElsewhere(GIVES_PATHS) };
}

const GIVES_PATHS = /\bRouterModule\.(?:register|forRoutes)\b|setGlobalPrefix\(\s*["'`][^"'`]*:/;
