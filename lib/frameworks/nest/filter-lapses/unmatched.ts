import type { Application, Lapse } from "../../../model/application.js";
import type { Filter } from "../../../model/filter.js";
import type { Route } from "../../../model/route.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import type { Sources } from "../../reader.js";
import { type Reading, readings } from "../application.js";
import type { MiddlewareUse } from "../filters/middleware.js";
import { coverageOf, type Selector } from "../filters/middleware-coverage.js";
import { ineffective } from "./wording.js";

/** Installed modules that answer requests by themselves, at paths that are not read. */
const SERVING =
  /graphql|apollo|mercurius|static|board|arena|prometheus|metrics|otel|telemetry|admin|mcp|rpc|proxy|auth|oidc|supertokens|health|monitor|next|nuxt|angular|stripe|webhook|telegraf|bolt|inngest|tus|scalar|redoc|dashboard/;
/** Documentation and files are served by the adapter, and not by controllers. */
const NO_CONTROLLER = /doc|swagger|openapi|api-json|graphql|socket|\.\w+$/i;
const USES_ADAPTER =
  /\bSwaggerModule\.setup\b|\bgetHttpAdapter\b|\bhttpAdapter\b|\buseStaticAssets\b|\bapp\.register\(/;

/** Middleware that is given no routes, and paths for it that match none. */
export function unmatchedMiddleware(
  reading: Reading,
  file: SourceFile,
  servers: readonly Application[],
  sources: Sources,
): Lapse[] {
  return reading.middleware.flatMap((use) => {
    if (use.unfinished) {
      const cause = "`apply()` is given no routes, so it never runs";
      return use.filters
        .slice(0, 1)
        .map(({ span, name }) => ineffective(span, `\`${name}\``, cause, "Add `.forRoutes(…)`."));
    }
    const selectors = [...(use.targets ?? []), ...use.excluded].filter(({ span }) => span?.file === file);
    const sharers = [reading, ...servers.flatMap((server) => readings.get(server) ?? [])].filter((other) =>
      other === reading ? true : other.middleware.some(({ filters }) => filters.some(({ span }) => span.file === file)),
    );
    return selectors
      .filter((selector) => sharers.every((one) => one.application.complete && !firstMatch(selector, one)))
      .flatMap((selector) => lapseOf(selector, use, reading, sources) ?? []);
  });
}

function firstMatch(selector: Selector, { application, startUp, enhancers }: Reading): Route | undefined {
  const around = { versioning: startUp.versioning, platform: enhancers.platform };
  return application.routes.find(
    ({ method, path, controller }) =>
      coverageOf([selector], { method, path, controller: controller?.class }, around) !== "never",
  );
}

function lapseOf(selector: Selector, use: MiddlewareUse, reading: Reading, sources: Sources): Lapse | undefined {
  const { path, span, by, value } = selector;
  const [filter] = use.filters;
  if (path === undefined || !span || !filter || (by !== "exclude" && use.filters.some(mayAnswer))) return undefined;
  const miss = nearMissOf(selector, path, reading);
  if (by === "use" && !miss) return undefined;
  if (isServedByMiddleware(path, use, reading) || (!miss && mayBeServedOtherwise(path, reading, sources)))
    return undefined;
  const runs = by === "exclude" ? "still runs for" : "does not run for";
  const cause = miss
    ? `it matches no route, so \`${filter.name}\` ${runs} \`${miss.route.label}\``
    : "it matches no route";
  const written = value.kind === "object" ? value.properties.get("path") : undefined;
  const at = written?.kind === "primitive" && written.span?.file === span.file ? written.span : span;
  return ineffective(at, `\`${path}\` in \`${by}\``, cause, miss?.remedy ?? "Correct the path, or remove it.");
}

/** Whether middleware may be what serves its path, as a proxy or a dashboard is. */
function mayAnswer({ code }: Filter): boolean {
  if (!code || code.ways.length === 0) return true;
  return code.ways.some((way) =>
    way.effects.some((effect) => {
      const status = way.statusAt(effect);
      return effect.kind === "handoff" || (effect.kind === "answer" && !(typeof status === "number" && status >= 400));
    }),
  );
}

function firstSegmentOf(path: string | undefined, { startUp }: Reading): string | undefined {
  const prefix = new Set(startUp.prefix?.text?.split("/"));
  return path?.split("/").find((segment) => /^[\w.-]+$/.test(segment) && !prefix.has(segment));
}

function isServedByMiddleware(path: string, own: MiddlewareUse, reading: Reading): boolean {
  const segment = firstSegmentOf(path, reading);
  return reading.middleware.some(
    (use) =>
      use !== own &&
      use.targets?.some((target) => target.path !== undefined && firstSegmentOf(target.path, reading) === segment) &&
      segment !== undefined &&
      use.filters.some(mayAnswer),
  );
}

function mayBeServedOtherwise(path: string, reading: Reading, sources: Sources): boolean {
  const segment = firstSegmentOf(path, reading);
  if (segment === undefined || NO_CONTROLLER.test(path)) return true;
  const hasUnseenPaths = reading.middleware.some(({ filters, targets }) =>
    targets
      ? targets.some((target) => target.value.kind !== "class" && target.path === undefined) && filters.some(mayAnswer)
      : filters.some(({ opaque }) => opaque),
  );
  const servesIt = new RegExp(
    `(?:setup|use|get|post|all|prefix|url)\\W+(?:\\w+/)*${segment.replaceAll(".", "\\.")}\\b`,
  );
  return (
    hasUnseenPaths ||
    [...reading.graph.installed].some((name) => SERVING.test(name)) ||
    sources.filesMatching(USES_ADAPTER).some(({ text }) => servesIt.test(text))
  );
}

interface NearMiss {
  readonly route: Route;
  readonly remedy: string;
}

/** The route that was meant, where one of the usual mistakes explains the miss. */
function nearMissOf(selector: Selector, path: string, reading: Reading): NearMiss | undefined {
  for (const [change, remedy] of correctionsOf(selector, path.replace(/^\/+|\/+$/g, ""), reading)) {
    const route = firstMatch({ ...selector, ...change }, reading);
    if (route) return { route, remedy };
  }
  return undefined;
}

function* correctionsOf(
  { by, exact }: Selector,
  path: string,
  reading: Reading,
): Generator<[Partial<Selector>, string]> {
  const prefix = reading.startUp.prefix?.text?.replace(/^\/+|\/+$/g, "");
  if (prefix && by === "use") yield [{ path: `${prefix}/${path}` }, `Begin it with the global prefix, \`/${prefix}\`.`];
  if (by === "use") return;
  yield [{ path }, "Leave out the final slash."];
  if (prefix && `${path}/`.startsWith(`${prefix}/`))
    yield [{ path: path.slice(prefix.length) }, `Leave out \`${prefix}\`: Nest adds the global prefix itself.`];
  const pieces = reading.application.routes.flatMap((route) => route.path.pieces);
  for (const version of new Set(pieces.flatMap(({ role, text }) => (role === "version" && text) || [])))
    yield [{ path: `${version}/${path}`, versions: [] }, `Begin it with the version, \`${version}\`.`];
  if (exact) yield [{ method: "ALL" }, "Correct its `method`."];
  const [, head, wildcard] = /^(.*?)\/?(\*\w*|\{\*\w+\}|\(\.\*\))$/.exec(path) ?? [];
  if (wildcard && head !== undefined) {
    yield [{ path: `${head}/(.*)` }, "Write the wildcard as `(.*)` on this version of Nest."];
    yield [{ path: head }, `A wildcard needs a further segment: list \`${head}\` too.`];
  } else yield [{ path: `${path}/(.*)` }, "It stands for that very path only: add a wildcard for those below it."];
}
