import { expect, it } from "vitest";
import {
  compareSpecificity,
  covers,
  coversPrefix,
  type GrammarName,
  mayOverlap,
  PatternIndex,
  sameShape,
} from "../../lib/paths/index.js";
import { parse } from "./routings.js";

it.each<[GrammarName, string, string, string | undefined]>([
  ["express4", "/u/:id", "/u/me", "/u/me"],
  ["express4", "/u/me", "/u/:id", undefined],
  ["express4", "/u/:id", "/u/:slug", "/u/1"],
  ["express4", "/x", "/X/", "/X"],
  ["express4", "*", "/u/:id", "/u/1"],
  ["express4", "/:b", "/:a.json", "/1.json"],
  ["express4", "/:a/x", "/y/:b", undefined],
  ["express4", "/:id(\\d+)", "/me", undefined],
  ["express4", "/:id(\\d+)", "/2024", "/2024"],
  ["express4", "/:id(\\w+)", "/:year(\\d{4})", "/1111"],
  ["express4", "/:year(\\d{4})", "/:id(\\d+)", undefined],
  ["express4", "/u/:id?", "/u", "/u"],
  ["express4", "/u/:id", "/u/:id?", undefined],
  ["express4", "/u/*", "/u", undefined],
  ["express4", "/(a|b)", "/b", "/b"],
  ["express4", "/:id((?!new)\\w+)", "/new", undefined],
  ["express4", "/a|/b", "/a", undefined],
  ["express5", "/u/:id", "/u/*rest", undefined],
  ["express5", "/u/*rest", "/u/:id/x", "/u/1/x"],
  ["express5", "/u/:id?", "/u/me", undefined],
  ["express5", "/:a", "/:from-:to", "/1-1"],
  ["nest-express5", "/*", "/", "/"],
  ["nest-express5", "/*", "/u{/:id}", "/u/1"],
  ["koa6", "/:rest*", "/a/:b", "/a/1"],
  ["hono", "/u/:id", "/u/me", "/u/me"],
  ["hono", "/u/:id", "/u/me/", undefined],
  ["hono", "/*", "/", "/"],
  ["hono", "/u/*", "/u", "/u"],
  ["hono", "/:word{[a-z]+}", "/:other{[a-zа-я]+}", undefined],
  ["braces", "/u/{id}", "/u/me", "/u/me"],
])("%s: whether %s covers %s", (grammar, winner, loser, url) => {
  expect(covers(parse(grammar, winner), parse(grammar, loser))).toBe(url);
});

it.each([{ caseSensitive: true }, { strictTrailingSlash: true }])(
  "a router with %o leaves URLs to a laxer one",
  (options) => {
    const [exacting, lax] = [parse("express5", "/u", options), parse("express5", "/u")];
    expect([covers(exacting, lax), covers(lax, exacting)]).toEqual([undefined, "/u"]);
  },
);

it.each([
  ["/:a/x", "/y/:b", true],
  ["/u/:id", "/v/:id", false],
  ["/u/:id", "/u", false],
  ["/:id(\\d+)", "/me", false],
  ["/:a.json", "/:a.xml", false],
  ["/a|/b", "/x/b", true],
])("whether %s may overlap with %s", (a, b, expected) => {
  expect(mayOverlap(parse("express4", a), parse("express4", b))).toBe(expected);
});

it.each([
  ["/", "/u", "always"],
  ["", "*", "always"],
  ["/api", "/api", "always"],
  ["/api/", "/API/u/:id", "always"],
  ["/api", "/apiary", "never"],
  ["/api/u", "/api", "never"],
  ["/api/:version", "/api/v1/u", "always"],
  ["/api/admin", "/api/:section", "sometimes"],
  ["/api/*", "/api", "sometimes"],
  ["/api/:id(\\d+)", "/api/me", "never"],
])("middleware on %s, for %s", (prefix, route, expected) => {
  expect(coversPrefix(parse("express4", prefix), parse("express4", route))).toBe(expected);
});

it.each<[GrammarName, string, string, boolean]>([
  ["fastify", "/:id", "/:slug", true],
  ["fastify", "/x", "/X", false],
  ["fastify", "/u/:id?", "/u", true],
  ["fastify", "/:id(\\d+)", "/:id", false],
  ["convention", "/:id", "/{slug}", true],
  ["convention", "/f/*", "/f", false],
  ["braces", "/{id}", "/{slug}/", true],
  ["nest-express5", "/u{/:id}", "/u", false],
])("%s: whether %s has the shape of %s", (grammar, a, b, expected) => {
  expect(sameShape(parse(grammar, a), parse(grammar, b))).toBe(expected);
});

it.each([
  ["/me", "/:id"],
  ["/:id", "/*"],
  ["/:a.json", "/:b"],
  ["/y/:b", "/:a/x"],
  ["/v:n", "/:a.json"],
])("tries %s before %s", (a, b) => {
  const [first, second] = [parse("fastify", a), parse("fastify", b)];
  expect([compareSpecificity(first, second), compareSpecificity(second, first)]).toEqual([-1, 1]);
});

it("finds candidates in the order of adding, once each", () => {
  const index = new PatternIndex<string>();
  for (const path of ["/u/:id?", "/v/me", "*", "/U/me/", "/u/me/x", "/:a/:b"]) index.add(parse("express4", path), path);
  expect(index.candidates(parse("express4", "/u/me"))).toEqual(["/u/:id?", "*", "/U/me/", "/:a/:b"]);
});
