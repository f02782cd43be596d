import { describe, expect, it } from "vitest";
import {
  covers,
  coversPrefix,
  exampleUrl,
  type GrammarName,
  literalSegments,
  matchPath,
  mayOverlap,
  regExpPath,
  toTemplates,
} from "../../lib/paths/index.js";
import { parse, routingOf } from "./routings.js";

it("describes each parameter, with its place in the text", () => {
  expect(parse("express5", "/u/:id{/*rest}").parameters).toEqual([
    { name: "id", optional: false, wildcard: false, array: false, start: 3, end: 6 },
    { name: "rest", optional: true, wildcard: true, array: true, start: 8, end: 13 },
  ]);
});

it("reads what a refused path meant", () => {
  expect(parse("express5", "/:id(\\d+)/:tab?").parameters).toMatchObject([
    { name: "id", optional: false, constraint: "\\d+" },
    { name: "tab", optional: true },
  ]);
});

it.each<[GrammarName, string, string[]]>([
  ["express4", "/u/:id(\\d+)/:tab?/", ["/u/{id}", "/u/{id}/{tab}"]],
  ["express4", "/:a?/:b?", ["/", "/{a}", "/{a}/{b}"]],
  ["express4", "/ab?c", []],
  ["express5", "/f/*rest", ["/f/{rest}"]],
  ["fastify", "/:file.:ext", ["/{file}.{ext}"]],
  ["hono", "/f/*/x", []],
  ["hono", "/f/*", ["/f", "/f/{*}"]],
  ["convention", "u/?:id/groups", ["/u/groups", "/u/{id}/groups"]],
])("%s: the templates of %s", (grammar, path, templates) => {
  expect(toTemplates(parse(grammar, path))).toEqual(templates);
});

it.each<[GrammarName, string, string | undefined]>([
  ["express4", "/u/:id([a-f]{3})/*", "/u/aaa/a"],
  ["express4", "/(x|y)z+", "/xz"],
  ["express4", "/café", undefined],
  ["fastify", "/café", "/caf%C3%A9"],
  ["express5", "/u/:id?", undefined],
])("%s: an example for %s", (grammar, path, url) => {
  expect(exampleUrl(parse(grammar, path))).toBe(url);
});

it("lists the segments that are plain text", () => {
  expect(literalSegments(parse("express5", "/myBooks/:id.json{/all}"))).toEqual([
    { text: "myBooks", start: 1, end: 8 },
    { text: "all", start: 19, end: 22 },
  ]);
});

describe("a RegExp route", () => {
  const source = String.raw`^\/(?<year>\d{4})(?:-(\d\d))?$`;
  const route = regExpPath(source, "", routingOf("express5"), "/by/:user");

  it.each<[GrammarName, string[]]>([
    ["express4", ["year", "0"]],
    ["koa6", ["year", "0"]],
    ["koa8", []],
    ["convention", ["year"]],
  ])("has the parameters that %s gives it", (grammar, names) => {
    expect(regExpPath(source, "", routingOf(grammar)).parameters.map(({ name }) => name)).toEqual(names);
  });

  it("places its groups in its text", () => {
    expect(route.parameters.map(({ start, end, optional }) => [route.text.slice(start, end), optional])).toEqual([
      [":user", false],
      ["(?<year>\\d{4})", false],
      ["(\\d\\d)", true],
    ]);
  });

  it("matches what is left after its prefix", () => {
    expect(matchPath(route, "/by/me/2024-05")).toEqual({ user: "me", year: "2024", 0: "05" });
    expect(matchPath(route, "/2024")).toBeUndefined();
    expect(exampleUrl(route)).toBe("/by/1/1111");
  });

  it("is anchored for convention controllers only", () => {
    expect(matchPath(regExpPath("fly", "", routingOf("express4")), "/butterfly")).toEqual({});
    expect(matchPath(regExpPath("fly", "", routingOf("convention")), "/butterfly")).toBeUndefined();
  });

  it("is known to others by its prefix alone", () => {
    expect(covers(route, parse("express5", "/by/me/2024"))).toBeUndefined();
    expect(mayOverlap(route, parse("express5", "/by/me/x"))).toBe(true);
    expect(mayOverlap(route, parse("express5", "/about"))).toBe(false);
    expect(coversPrefix(parse("express5", "/by/:name"), route)).toBe("always");
  });
});
