import fc from "fast-check";
import type { GrammarName } from "../../lib/paths/index.js";
import { routingOf } from "./routings.js";

/** PATH_RUNS and PATH_SEED make a longer or a different search. */
export const RUNS = { numRuns: Number(process.env.PATH_RUNS ?? 120), seed: Number(process.env.PATH_SEED ?? 1) };

// Each `N` becomes a name of its own.
const TEXT = ["/a", "/b", "/A", "/a.b", "/1"];
const COLON = [...TEXT, "/:N", "/:N", "/:N-:N", "/:N.:N", "/:N.b", "/a:N"];
const EXPRESS5 = [...COLON, "{/:N}", "{/a}", "/{:N}", "/*N", "/{*N}", "{/*N}", "/:N{.:N}", "/a{b}", "/*N.b"];
const KOA = [...COLON, "/:N?", "/:N+", "/:N*", "/:N(\\d+)", "/:N(a|b)", "/(.*)", "/:N.:N?"];

const SEGMENTS = {
  express4: {
    anywhere: [
      ...COLON,
      "/:N?",
      "/*",
      "/a*",
      "/:N(\\d+)",
      "/:N(a|b)",
      "/:N(\\d+)?",
      "/(a|b)",
      "/:N(*)",
      "/:N*",
      "/ab?",
      "/[ab]+",
    ],
    last: ["/"],
  },
  express5: { anywhere: EXPRESS5, last: ["/"] },
  koa8: { anywhere: EXPRESS5, last: ["/"] },
  koa6: { anywhere: [...KOA, "{/a}?", "/a{-:N}?"], last: ["/"] },
  "koa-legacy": { anywhere: [...KOA, "/*"], last: ["/"] },
  fastify: { anywhere: [...COLON, "/:N(\\d+)", "/:N(^[12]$)", "/a::b", "/:N(.+b)"], last: ["/", "/*", "/a*", "/:N?"] },
  hono: { anywhere: [...TEXT, "/:N", "/:N", "/:N{[0-9]+}", "/:N{[ab]}", "/*"], last: ["/", "/a*", "/:N?", "/:N{.+}"] },
  convention: {
    anywhere: [...TEXT, "/:N", "/{N}", "/{N}.{N}", "/a{N}"],
    last: ["/", "/*", "/*:N", "/?:N", "/?:N/a", "/?:N/?:N"],
  },
} satisfies Partial<Record<GrammarName, { anywhere: string[]; last: string[] }>>;

export type RealGrammar = keyof typeof SEGMENTS;
export const REAL_GRAMMARS = Object.keys(SEGMENTS) as RealGrammar[];

function named(pieces: string[]) {
  let count = 0;
  return pieces.join("").replace(/N/g, () => `p${count++}`);
}

/** Paths in the grammar's own syntax. */
export function paths(grammar: RealGrammar) {
  const { anywhere, last } = SEGMENTS[grammar];
  const head = fc.array(fc.constantFrom(...anywhere), { maxLength: 2 });
  return fc.tuple(head, fc.constantFrom(...anywhere, ...last)).map(([first, end]) => named([...first, end]));
}

/** Paths in any syntax or none. */
export const garbledPaths = fc
  .array(
    fc.constantFrom(...'/ / / a b :N :N : * *N ? + ( ) (\\d+) (.*) { } {N} {/:N} [ ] . - \\ ! $ | " ?:N'.split(" ")),
    { maxLength: 6 },
  )
  .map((pieces) => named(["/", ...pieces]))
  // Express 5 cuts the slash off before it parses, which is not followed.
  .filter((text) => !/\\\/+$/.test(text));

export function routings(grammar: RealGrammar) {
  if (grammar === "convention") return fc.constant(routingOf(grammar));
  return fc
    .record({ caseSensitive: grammar === "hono" ? fc.constant(true) : fc.boolean(), strictTrailingSlash: fc.boolean() })
    .map((options) => routingOf(grammar, options));
}

const WORDS = ["a", "b", "A", "1", "ab", "a.b", "a-b", "a.b.b", "a:b", "x%20y"];

function urlsOf(depth: number, words: string[]): string[] {
  return depth === 0 ? [""] : urlsOf(depth - 1, words).flatMap((url) => words.map((word) => `${url}/${word}`));
}

/** Enough URLs to tell any two of the random paths apart. */
export const URLS = [
  "/",
  ...[...urlsOf(1, WORDS), ...urlsOf(2, WORDS)].flatMap((url) => [url, `${url}/`]),
  ...urlsOf(3, ["a", "1", "a.b"]),
  "/a/a/a/a",
];
