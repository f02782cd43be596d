import { describe, expect, it } from "vitest";
import type { GrammarName } from "../../lib/paths/index.js";
import { parse } from "./routings.js";

/** The path, the problem's kind, the text that it underlines, and the path once mended. */
type Row = [path: string, kind: string, marked: string, mended?: string];

const REFUSED_BY_EXPRESS_5: Row[] = [
  ["/u/:id?", "foreign-syntax", "/:id?", "/u{/:id}"],
  ["/u/:id?/x", "foreign-syntax", "/:id?", "/u{/:id}/x"],
  ["/:file.:ext?", "foreign-syntax", ".:ext?", "/:file{.:ext}"],
  ["/u/:p*", "foreign-syntax", "/:p*", "/u{/*p}"],
  ["/u/:p+", "foreign-syntax", ":p+", "/u/*p"],
  ["/u/:p(*)", "foreign-syntax", ":p(*)", "/u/*p"],
  ["/u/:p(.*)", "foreign-syntax", ":p(.*)", "/u/*p"],
  ["/u/:id(\\d+)", "foreign-syntax", ":id(\\d+)"],
  ["/u*", "missing-name", "*", "/u{*splat}"],
  ["/u/(a|b)", "invalid-syntax", "(a|b)"],
  ["/u/[ab]", "invalid-syntax", "[ab]"],
  ["/u/a+b", "invalid-syntax", "+"],
  ["/u/a!", "invalid-syntax", "!", "/u/a\\!"],
  ["/u{/:id", "invalid-syntax", "{"],
  ["/u/:a:b", "adjacent-parameters", ":b"],
  ["/u/:1a", "missing-name", ":1a"],
  ["/u/:", "missing-name", ":"],
  ["/u/: id", "missing-name", ": id", "/u/:id"],
  ["/u/a::b", "missing-name", ":"],
  ["/u?q=:x", "query-string", "?q=:x", "/u"],
  ["/u/:id?x=1", "query-string", "?x=1", "/u/:id"],
  ["/u/s?q", "query-string", "?q", "/u/s"],
];

const UNNAMED_WILDCARDS: Row[] = [
  ["*", "missing-name", "*", "{*splat}"],
  ["/f/*", "missing-name", "*", "/f/{*splat}"],
  ["/f/(.*)", "missing-name", "(.*)", "/f/{*splat}"],
  ["/f/*/x", "missing-name", "*", "/f/*splat/x"],
];

const FATAL: Partial<Record<GrammarName, Row[]>> = {
  express4: [
    ["/u/(a", "invalid-syntax", "/u/(a"],
    ["/u/:id([)", "invalid-syntax", ":id([)"],
  ],
  express5: [...REFUSED_BY_EXPRESS_5, ...UNNAMED_WILDCARDS],
  koa8: [...REFUSED_BY_EXPRESS_5, ...UNNAMED_WILDCARDS],
  "nest-express5": [
    ...REFUSED_BY_EXPRESS_5,
    [":id?", "foreign-syntax", ":id?", "{/:id}"],
    ["/a/*/b/*", "missing-name", "*", "/a/*/b/{*splat}"],
  ],
  koa6: [
    ["/f/*", "foreign-syntax", "*", "/f/(.*)"],
    ["/f/*rest", "foreign-syntax", "*rest", "/f/:rest(.*)"],
    ["/:a:b", "adjacent-parameters", ":b"],
  ],
  fastify: [
    ["/u/:id?/x", "misplaced-optional", ":id?"],
    ["/u/*path", "misplaced-wildcard", "*path", "/u/*"],
    ["/u/*/x", "misplaced-wildcard", "*"],
    ["/ab*cd", "misplaced-wildcard", "*cd"],
    ["/u/{*path}", "foreign-syntax", "{*path}"],
    ["/u{/*path}", "foreign-syntax", "{/*path}"],
    ["/u/(.*)", "foreign-syntax", "(.*)"],
    ["/u/:p(*)", "invalid-syntax", ":p(*)"],
    ["u", "missing-slash", "u", "/u"],
  ],
  convention: [
    ["/*:a/b", "misplaced-wildcard", "*:a"],
    ["/:a/{a}", "duplicate-parameter", "{a}"],
    ["/u/:id?", "foreign-syntax", ":id?", "/u/?:id"],
    ["/u/:user-id", "misread-name", ":user-id"],
    ["/u/{id", "invalid-syntax", "{"],
  ],
};

const BRACES: Row = ["/u/{id}", "foreign-syntax", "{id}", "/u/:id"];
const GROUP: Row = ["/u{/:id}", "foreign-syntax", "{/:id}", "/u/:id?"];
const QUERY: Row = ["/u?x=1", "query-string", "?x=1", "/u"];
const HYPHEN: Row = ["/u/:user-id", "misread-name", ":user-id", "/u/:userId"];
const TWICE: Row = ["/:id/x/:id", "duplicate-parameter", ":id"];
const NO_SLASH: Row = ["users", "missing-slash", "users", "/users"];
const ACCENT: Row = ["/café", "unrequestable-text", "é", "/caf%C3%A9"];

const MISREAD: Partial<Record<GrammarName, Row[]>> = {
  express4: [
    BRACES,
    GROUP,
    QUERY,
    HYPHEN,
    TWICE,
    NO_SLASH,
    ACCENT,
    [":id", "missing-slash", ":", "/:id"],
    ["/u/{:id}", "foreign-syntax", "{:id}", "/u/:id?"],
    ["/u/{*path}", "foreign-syntax", "{*path}"],
    ["/u/*path", "foreign-syntax", "*path", "/u/:path(*)"],
    ["/u/(.*)", "foreign-syntax", "(.*)", "/u/*"],
    ["/u/$meta", "unrequestable-text", "$", "/u/\\$meta"],
    ["/u/${id}", "foreign-syntax", "${id}"],
    ["/u/:", "missing-name", ":"],
    ["/u/: id", "missing-name", ": id", "/u/:id"],
    ['/u/:"a-b"', "missing-name", ':"a-b"'],
    ["/u#x", "unrequestable-text", "#x"],
    ["/./u", "unrequestable-text", "./", "/u"],
    ["./u", "missing-slash", ".", "/u"],
  ],
  express5: [BRACES, HYPHEN, TWICE, NO_SLASH, ACCENT],
  "nest-express5": [BRACES, HYPHEN, TWICE, ACCENT],
  koa8: [BRACES, HYPHEN, TWICE, NO_SLASH],
  koa6: [BRACES, GROUP, HYPHEN, TWICE, NO_SLASH],
  "koa-legacy": [BRACES, GROUP, QUERY, HYPHEN, TWICE, NO_SLASH],
  fastify: [
    BRACES,
    GROUP,
    QUERY,
    HYPHEN,
    TWICE,
    ["/u/:p*", "misread-name", ":p*"],
    ["/u/:a:b", "misread-name", ":a:b"],
    ["/u/:id\\:go", "misread-name", ":id\\:go"],
    ["/u/:", "missing-name", ":"],
    ["/u/(a|b)", "foreign-syntax", "(a|b)"],
    ["/u/a\\:b", "foreign-syntax", "\\:", "/u/a::b"],
    ["/u/:id(\\d+)?", "misplaced-optional", ":id(\\d+)?"],
  ],
  hono: [
    BRACES,
    GROUP,
    QUERY,
    TWICE,
    ["/u/:id?/x", "misplaced-optional", ":id?"],
    ["/f/*rest", "foreign-syntax", "*rest", "/f/:rest{.+}"],
    ["/u/:id(\\d+)", "misread-name", ":id(\\d+)", "/u/:id{\\d+}"],
    ["/:n.json", "misread-name", ":n.json"],
    ["/@:name", "foreign-syntax", "@:name"],
  ],
  braces: [
    QUERY,
    ["/{user-id}", "misread-name", "{user-id}", "/{userId}"],
    ["/{id}/x/:id", "duplicate-parameter", ":id"],
  ],
};

describe.each([
  [true, FATAL],
  [false, MISREAD],
])("with fatal %s", (fatal, table) => {
  const rows = Object.entries(table).flatMap(([grammar, each]) =>
    each.map(([path, kind, marked, mended]) => ({ grammar: grammar as GrammarName, path, kind, marked, mended })),
  );

  it.each(rows)("$grammar reports $path", ({ grammar, path, kind, marked, mended }) => {
    const found = parse(grammar, path).problems.map((problem) => ({
      kind: problem.kind,
      fatal: problem.fatal,
      marked: path.slice(problem.start, problem.end),
      mended:
        problem.replacement === undefined
          ? undefined
          : path.slice(0, problem.start) + problem.replacement + path.slice(problem.end),
    }));
    expect(found).toEqual([{ kind, fatal, marked, mended }]);
    if (mended) expect(parse(grammar, mended).problems).toEqual([]);
  });
});

const EVERYDAY = [
  "",
  "/",
  "/u/",
  "/:from-:to",
  "/:file.:ext",
  "/:id.json",
  "/@:n",
  "/:user_id",
  "/v:version",
  "/:size-thumb",
  "/.well-known/x",
  "/a//b",
];

it.each<[GrammarName, string[]]>([
  [
    "express4",
    [
      ...EVERYDAY,
      "*",
      "/ab?cd",
      "/ab(cd)?e",
      "/a{2}",
      "/u/a\\:b",
      "/*.js",
      "/*html",
      "/u/:p*",
      "/x$",
      "/:id([^/?]+)",
      "/?",
      "/u/?",
    ],
  ],
  [
    "express5",
    [...EVERYDAY, "/user{s}", "{/:id}", "/u/$meta", '/u/:"a-b"', "/u/:id\\:go", "/{*all}", "*all", "/:naïve", "/a\\?b"],
  ],
  ["nest-express5", [...EVERYDAY, "u", ":id", "*", "/u/*", "/u/(.*)", "/u/*/x", "/u/+"]],
  ["koa6", [...EVERYDAY, "(.*)", "/u/:id?", "/u{/:id}?", "/:id((?:a|b)+)"]],
  ["koa-legacy", [...EVERYDAY, "*", "/u/:id?", "/:rest*"]],
  ["fastify", [...EVERYDAY, "*", "/u*", "/a::b", "/café", "/u/:1a", "/at/:h(^\\d{2})h:m(^\\d{2})m", "/u/:id?/"]],
  ["hono", ["u", "*", "/:user-id", "/v1/a:run", "/:d{[0-9]{4}}", "/:f{.+\\.png}", "/:a?/:b?", "/café"]],
  ["convention", ["u", "/u/?:id/groups", "/*", "/f/*:rest", "/{name}.{ext}"]],
  ["braces", ["u/{id}", "/u/:id", "/{a}-{b}"]],
])("%s leaves its own syntax alone", (grammar, paths) => {
  expect(paths.filter((path) => parse(grammar, path).problems.length > 0)).toEqual([]);
});

it("allows text beyond ASCII on Nest's node:http adapter", () => {
  expect(parse("nest-express5", "/café", { precedence: "specific", caseSensitive: true }).problems).toEqual([]);
});

it("says what the router does", () => {
  expect(parse("express4", "/u/:user-id").problems[0]?.explanation).toBe(
    "a name ends at a hyphen, so this is the parameter `user` followed by the literal text `-id`",
  );
  expect(parse("hono", "/:id/:id").problems[0]?.explanation).toBe(
    "two parameters are named `id`, and only the first one's value is kept",
  );
});
