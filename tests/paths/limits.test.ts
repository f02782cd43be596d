import fc from "fast-check";
import { expect, it } from "vitest";
import * as paths from "../../lib/paths/index.js";
import { garbledPaths, RUNS } from "./random-paths.js";
import { GRAMMAR_NAMES, parse, routingOf } from "./routings.js";

function askEverything(pattern: paths.Pattern, other: paths.Pattern) {
  const index = new paths.PatternIndex<string>();
  index.add(pattern, "route");
  paths.covers(other, pattern);
  paths.covers(pattern, other);
  paths.coversPrefix(pattern, other);
  paths.sameShape(pattern, other);
  paths.compareSpecificity(pattern, other, "/a");
  paths.toTemplates(pattern);
  paths.literalSegments(pattern);
  expect(index.candidates(pattern)).toEqual(["route"]);
  if (paths.exampleUrl(pattern)) expect(paths.mayOverlap(pattern, pattern)).toBe(true);
  for (const { start, end } of [...pattern.parameters, ...pattern.problems]) {
    expect(0 <= start && start < end && end <= pattern.text.length).toBe(true);
  }
}

it.each(GRAMMAR_NAMES)("%s takes any text", (grammar) => {
  const text = fc.oneof(garbledPaths, fc.string({ maxLength: 12 }), fc.string({ unit: "binary", maxLength: 4 }));
  const property = fc.property(text, text, (a, b) => {
    askEverything(parse(grammar, a), parse(grammar, b));
    askEverything(paths.regExpPath(a, "", routingOf(grammar), b), parse(grammar, b));
  });
  fc.assert(property, RUNS);
});

it.each(GRAMMAR_NAMES)("%s takes long repetitions", (grammar) => {
  for (const piece of ["{", "(", "/:a?", "{/:a}", "/?:a", "/*", ":a-", "\\", "/a"]) {
    const pattern = parse(grammar, `/${piece.repeat(60)}`);
    askEverything(pattern, pattern);
  }
});

it("runs no expression by backtracking", () => {
  const url = `/${"a".repeat(200)}!`;
  expect(paths.matchPath(paths.regExpPath("^\\/(a+)+$", "", routingOf("express4")), url)).toBeUndefined();
  expect(paths.matchPath(parse("hono", "/:x{(?:a|a)*}"), url)).toBeUndefined();
});

it("gives up on a comparison whose automaton explodes", () => {
  const [winner, loser] = [parse("koa6", "/:x([ab]*a[ab]{30,31})"), parse("koa6", "/:x([ab]*a[ab]{30})")];
  expect(paths.covers(winner, loser)).toBeUndefined();
  expect(paths.mayOverlap(winner, loser)).toBe(true);
});

it("knows nothing of a path past the limit", () => {
  const pattern = parse("express5", `/:id?${"a".repeat(paths.MAX_PATH_LENGTH)}`);
  expect(pattern).toMatchObject({ parameters: [], problems: [] });
  expect(paths.mayOverlap(pattern, parse("express5", "/x"))).toBe(true);
});

it("compares each of 5,000 routes with a few others", () => {
  const index = new paths.PatternIndex<paths.Pattern>();
  let comparisons = 0;
  let shadowed = 0;
  for (let resource = 0; resource < 1000; resource++) {
    for (const path of ["", "/:id", "/:id/items", "/:id/items/:item", "/search"]) {
      const pattern = parse("express5", `/api/r${resource}${path}`);
      const earlier = index.candidates(pattern);
      comparisons += earlier.length;
      if (earlier.some((winner) => paths.covers(winner, pattern))) shadowed++;
      index.add(pattern, pattern);
    }
  }
  expect(shadowed).toBe(1000);
  expect(comparisons).toBeLessThan(10_000);
});
