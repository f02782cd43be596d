import type { Sources } from "../../reader.js";
import type { Hidden } from "../plan.js";
import type { GlobalKind } from "./index.js";

/** The text by which start-up code, and a module, show that they bind something globally. */
const SIGNS: readonly { kind: GlobalKind | "Middleware"; call: RegExp; provider: RegExp }[] = [
  { kind: "Guards", call: /\.useGlobalGuards\b/, provider: /\bAPP_GUARD\b/ },
  { kind: "Interceptors", call: /\.useGlobalInterceptors\b/, provider: /\bAPP_INTERCEPTOR\b/ },
  { kind: "Pipes", call: /\.useGlobalPipes\b/, provider: /\bAPP_PIPE\b/ },
  { kind: "Filters", call: /\.useGlobalFilters\b/, provider: /\bAPP_FILTER\b/ },
  { kind: "Middleware", call: /\bapp\.use\(/, provider: /\bMiddlewareConsumer\b/ },
];
const GIVES_PATHS = /\bRouterModule\.(?:register|forRoutes)\b|setGlobalPrefix\(\s*["'`][^"'`]*:/;

export const NOTHING_HIDDEN: Hidden = { globals: new Set(), mounts: false };
export const EVERY_GLOBAL: Hidden["globals"] = new Set(SIGNS.map(({ kind }) => kind));

function isElsewhere(sign: RegExp, path: string, sources: Sources): boolean {
  return sources.filesMatching(sign).some((file) => file.path !== path);
}

/** What the other files of a project may set for code whose application is not known. */
export function hiddenAround(path: string, sources: Sources): Hidden {
  const hinted = SIGNS.filter(({ call, provider }) =>
    [call, provider].some((sign) => isElsewhere(sign, path, sources)),
  );
  // Hardly any application goes without a global pipe, so none is ever ruled out.
  return {
    globals: new Set(["Pipes", ...hinted.map(({ kind }) => kind)] as const),
    mounts: isElsewhere(GIVES_PATHS, path, sources),
  };
}

/** What the other files of a project may set on an application that they are handed. */
export function setElsewhere(path: string, sources: Sources): Hidden["globals"] {
  return new Set(SIGNS.filter(({ call }) => isElsewhere(call, path, sources)).map(({ kind }) => kind));
}

/** The installed modules that may bind something to every route, by the names of their packages. */
const BINDERS: readonly [GlobalKind | "Middleware", RegExp][] = [
  ["Guards", /^(?!@nestjs\/).*(?:auth|keycloak|clerk|supertokens|oidc)/],
  ["Middleware", /^(?!@nestjs\/).*(?:auth|keycloak|clerk|supertokens|oidc|session)/],
  ["Filters", /^(?!@nestjs\/).*(?:exception|error|problem-details|filter)/],
  ["Pipes", /^(?!@nestjs\/).*(?:joi|valid|pipe)/],
];

export function boundByInstalled(packages: ReadonlySet<string>): (GlobalKind | "Middleware")[] {
  return BINDERS.filter(([, sign]) => [...packages].some((name) => sign.test(name))).map(([kind]) => kind);
}
