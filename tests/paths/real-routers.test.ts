import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  compareSpecificity,
  covers,
  coversPrefix,
  exampleUrl,
  isRefused,
  matchPath,
  mayOverlap,
  parsePath,
  PatternIndex,
  sameShape,
} from "../../lib/paths/index.js";
import { garbledPaths, paths, REAL_GRAMMARS, routings, RUNS, URLS } from "./random-paths.js";
import { accepts, layer, realRouter } from "./real-routers.js";
import { routingOf } from "./routings.js";

describe.each(REAL_GRAMMARS)("%s", (grammar) => {
  const path = paths(grammar).filter((text) => accepts(routingOf(grammar), [text]));

  it("calls fatal just what the router refuses", () => {
    const routing = routingOf(grammar);
    const property = fc.property(fc.oneof(garbledPaths, paths(grammar)), (text) => {
      const pattern = parsePath(text, routing);
      if (isRefused(pattern) || pattern.exact) expect(isRefused(pattern)).toBe(!accepts(routing, [text]));
    });
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 10 });
  });

  it("finds no problem in the router's own syntax", () => {
    fc.assert(
      fc.property(path, (text) => void expect(parsePath(text, routingOf(grammar)).problems).toEqual([])),
      RUNS,
    );
  });

  it("matches the same URLs, with the same values", () => {
    const property = fc.property(routings(grammar), path, (routing, text) => {
      const pattern = parsePath(text, routing);
      fc.pre(pattern.exact);
      const lookup = realRouter(routing, [text]);
      const differences = URLS.map((url) => ({ url, ours: matchPath(pattern, url), real: lookup(url)?.params })).filter(
        ({ ours, real }) => sortedJson(ours) !== sortedJson(real),
      );
      expect(differences.slice(0, 2)).toEqual([]);
      if (URLS.some(lookup)) expect(lookup(exampleUrl(pattern)!)).toBeDefined();
    });
    fc.assert(property, RUNS);
  });

  it("is right about covering and overlap in a table", () => {
    let covered = 0;
    const property = fc.property(
      routings(grammar),
      fc.array(path, { minLength: 5, maxLength: 5 }),
      (routing, table) => {
        const index = new PatternIndex<string>();
        const routes = table.map((text) => {
          const lookup = realRouter(routing, [text]);
          return { text, lookup, pattern: parsePath(text, routing), urls: new Set(URLS.filter(lookup)) };
        });
        for (const { pattern, text } of routes) index.add(pattern, text);

        for (const [winner, loser] of routes.flatMap((a) =>
          routes.filter((b) => b !== a).map((b) => [a, b] as const),
        )) {
          const pair = `${winner.text} and ${loser.text}`;
          const url = covers(winner.pattern, loser.pattern);
          if (url !== undefined) {
            covered++;
            expect(
              [...loser.urls].filter((each) => !winner.urls.has(each)),
              pair,
            ).toEqual([]);
            expect(winner.lookup(url) && loser.lookup(url), pair).toBeDefined();
          }
          if ([...loser.urls].some((each) => winner.urls.has(each))) {
            expect(mayOverlap(winner.pattern, loser.pattern), pair).toBe(true);
            expect(index.candidates(loser.pattern), pair).toContain(winner.text);
          }
        }
      },
    );
    fc.assert(property, { ...RUNS, numRuns: Math.ceil(RUNS.numRuns / 4) });
    expect(covered).toBeGreaterThan(5);
  });
});

describe.each(["express4", "express5"] as const)("middleware on %s", (grammar) => {
  it("runs for all of a route's URLs, or for none, when that is the verdict", () => {
    const path = paths(grammar).filter((text) => accepts(routingOf(grammar), [text]));
    const routing = routingOf(grammar);
    const property = fc.property(path, path, (prefix, route) => {
      const verdict = coversPrefix(parsePath(prefix, routing), parsePath(route, routing));
      if (verdict === "sometimes") return;
      // Express runs middleware on `/` without matching.
      const mounted = prefix === "/" ? () => true : layer(routing, prefix, false);
      const urls = URLS.filter(layer(routing, route, true));
      expect(urls.filter((url) => Boolean(mounted(url)) !== (verdict === "always"))).toEqual([]);
    });
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 3 });
  });
});

describe.each(["fastify", "convention"] as const)("specificity on %s", (grammar) => {
  it("finds the duplicates that the router refuses", () => {
    const property = fc.property(routings(grammar), paths(grammar), paths(grammar), (routing, a, b) => {
      expect(sameShape(parsePath(a, routing), parsePath(b, routing))).toBe(!accepts(routing, [a, b]));
    });
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 10 });
  });

  it("ranks first the route that gets the request", () => {
    const routing = routingOf(grammar);
    const tables = fc.array(paths(grammar), { minLength: 2, maxLength: 4 }).filter((table) => accepts(routing, table));
    const property = fc.property(tables, (table) => {
      const patterns = table.map((text) => parsePath(text, routing));
      const lookup = realRouter(routing, table);
      for (const url of URLS) {
        const winner = patterns[lookup(url)?.index ?? -1];
        const better =
          winner && patterns.find((other) => matchPath(other, url) && compareSpecificity(other, winner, url) < 0);
        if (better) expect.fail(`${url} goes to ${winner.text}, not to ${better.text}`);
      }
    });
    fc.assert(property, RUNS);
  });
});

function sortedJson(params: object | undefined) {
  return params && JSON.stringify(Object.entries(params).sort());
}
