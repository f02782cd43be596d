import type { PathPiece } from "../../../model/route-path.js";
import type { Span } from "../../../source/files/source-file.js";
import type { Sources } from "../../reader.js";
import type { Root } from "../application.js";
import { unwrapped } from "../functions/wrappers.js";
import type { Forest } from "./forest.js";
import { entriesOf, type Entry, stackOf } from "./stack.js";
import type { Router } from "./tree.js";

const MOUNTS = /\.(?:use|register|route)\(/;
const BINDS = /\.(?:use|register|addHook|onError|setErrorHandler)\(/;
/** Bun and Workers serve the `fetch` of the default export. */
const HANDS_TO_RUNTIME = /\bfetch:\s*[\w$]+\.fetch\b/;

interface Candidate {
  readonly router: Router;
  readonly entries: readonly Entry[];
  /** Where it is made, or else first used. */
  readonly span: Span;
}

/** The routers that nothing mounts. Of those that declare the same things, the one that declares most is kept. */
export function rootsOf(
  forest: Forest,
  isEntry: (router: Router) => boolean,
  sources: Sources,
): (Root & { span: Span })[] {
  const candidates = forest.routers
    .filter(({ isMounted }) => !isMounted)
    .flatMap((router): Candidate[] => {
      const span = router.creation?.span ?? router.layers[0]?.span;
      return span ? [{ router, span, entries: stackOf(router, []).entries }] : [];
    })
    .filter(isWorthReading);
  const hasLooseEnds = candidates.some(({ entries }) => entriesOf(entries, "gap").length > 0);
  const { style, interpreter } = forest;
  const isServed = (candidate: Candidate): boolean =>
    candidate.router.creation
      ? isEntry(candidate.router) && servesItself(candidate, hasLooseEnds)
      : (style.isStartedByCommand?.(candidate.span.file.path, interpreter.workspace.packages) ?? false);
  const ranked = candidates.toSorted(
    (a, b) => Number(isServed(b)) - Number(isServed(a)) || b.entries.length - a.entries.length,
  );
  const seen = new Set<object | undefined>();
  const mounted = new Set<object | undefined>();
  const kept = ranked.filter((candidate) => {
    const { router, entries } = candidate;
    const marks =
      isServed(candidate) && router.creation ? [router.creation.node] : entries.map(({ layer }) => layer.call.node);
    const isNew = marks.some((mark) => !seen.has(mark));
    for (const mark of [...marks, ...entries.map(({ layer }) => layer.call.node)]) seen.add(mark);
    // A part that was also made by itself, to see what it declares, is no application of its own.
    const isPart = !router.isStarted && router.creation !== undefined && mounted.has(router.creation.node);
    for (const { layer } of entriesOf(entries, "mount")) mounted.add(layer.router.creation?.node);
    return isNew && !isPart;
  });
  return kept.map((candidate) =>
    isServed(candidate)
      ? { router: candidate.router, span: candidate.span, entry: candidate.span, outside: [], isSurrounded: false }
      : readAlone(candidate, sources),
  );
}

/** A stand-in that is given no function of the project's may be anything, such as an HTTP client. */
function isWorthReading({ router, entries }: Candidate): boolean {
  if (router.creation) return entries.length > 0 || router.isStarted;
  return entries.some(({ layer }) => {
    const attached = layer.kind === "route" ? layer.handler : "attached" in layer ? layer.attached : undefined;
    return layer.kind === "lapse" || (attached !== undefined && unwrapped(attached.value).fn !== undefined);
  });
}

/** An application that is not seen to start may be one of the things that another mounts out of sight. */
function servesItself({ router, entries, span }: Candidate, hasLooseEnds: boolean): boolean {
  if (router.kind !== "application") return false;
  if (router.isStarted || HANDS_TO_RUNTIME.test(span.file.text)) return true;
  const isOutermost = entriesOf(entries, "gap", "mount").length > 0;
  const before = span.file.text.slice(Math.max(0, span.start - 80), span.start);
  const name = /([\w$]+)\s*(?::[^=\n]+)?=\s*$/.exec(before)?.[1] ?? "app";
  return isOutermost || (!hasLooseEnds && (router.hidesParameters === true || /app|server|api/i.test(name)));
}

function readAlone({ router, span }: Candidate, sources: Sources): Root & { span: Span } {
  const isElsewhere = (sign: RegExp): boolean =>
    sources.filesMatching(sign).some(({ path }) => path !== span.file.path);
  const isTop = router.kind === "application" && !router.creation;
  const mountMatters = !isTop && (!router.hidesParameters || isElsewhere(MOUNTS));
  const mount: PathPiece = {
    // A router that asks for the parameters of its mount is sure to get some.
    role: router.hidesParameters === false ? "base" : "mount",
    text: undefined,
    span,
    reason: "no application is seen to mount its router",
  };
  return { router, span, entry: undefined, outside: mountMatters ? [mount] : [], isSurrounded: isElsewhere(BINDS) };
}
