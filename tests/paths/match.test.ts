import { expect, it } from "vitest";
import { type GrammarName, matchPath } from "../../lib/paths/index.js";
import { parse } from "./routings.js";

type Row = [path: string, url: string, values: object | undefined];
const MISS = undefined;

const COLON_ROUTERS: Row[] = [
  ["/u/:id", "/u/a%20b?x=1", { id: "a b" }],
  ["/u/:id", "/u/a%2Fb", { id: "a/b" }],
  ["/u/:id", "/u/%2541", { id: "%41" }],
  ["/u/{id}", "/u/1", MISS],
  ["/:a-:b", "/x-y", { a: "x", b: "y" }],
  ["/:file.:ext", "/a.b.txt", { file: "a.b", ext: "txt" }],
  ["/:id.json", "/5.json", { id: "5" }],
  ["/@:n", "/@me", { n: "me" }],
  ["/u/:user-id", "/u/5", MISS],
  ["/u/:user-id", "/u/5-id", { user: "5" }],
  ["/a:b", "/aZZ", { b: "ZZ" }],
  ["/:id/x/:id", "/1/x/2", { id: "2" }],
];

const EXPRESS: Row[] = [
  ...COLON_ROUTERS,
  ["/u", "/U/", {}],
  ["/u/", "/u", {}],
  ["/café", "/caf%C3%A9", MISS],
  ["/u/a\\:b", "/u/a:b", {}],
  ["/u/:id\\:go", "/u/1:go", { id: "1" }],
];

const ROWS: Record<GrammarName, Row[]> = {
  express4: [
    ...EXPRESS,
    ["u", "/u", MISS],
    ["/u/:id?", "/u", {}],
    ["/u/:id?/x", "/u/x", {}],
    ["/u{/:id}", "/u/1", MISS],
    ["*", "/a/b", { 0: "/a/b" }],
    ["/u/*", "/u", MISS],
    ["/u/*/x", "/u/a/b/x", { 0: "a/b" }],
    ["/u/*path", "/u/a", MISS],
    ["/u/(.*)", "/u/a/b", MISS],
    ["/ab*cd", "/abXcd", { 0: "X" }],
    ["/u/:p*", "/u/a/b", { p: "a", 0: "/b" }],
    ["/u/:p+", "/u/a/b", { p: "b" }],
    ["/u/:p(*)", "/u/a/b", { p: "a/b", 0: "a/b" }],
    ["/u/:id(\\d+)", "/u/x", MISS],
    ["/u/(a|b)", "/u/b", {}],
    ["/u/a+b", "/u/aab", {}],
    ["/ab(cd)?e", "/abcde", { 0: "cd" }],
    ["/u/$meta", "/u/$meta", MISS],
    ["/u/:a:b", "/u/xy", { a: "x", b: "y" }],
    ["/u/:1a", "/u/x", { "1a": "x" }],
    ["/u/a::b", "/u/a:x", { b: "x" }],
  ],
  express5: [
    ...EXPRESS,
    ["/u/:id?", "/u/1", MISS],
    ["/u{/:id}", "/u", {}],
    ["/u/{:id}", "/u", MISS],
    ["/u/{:id}", "/u/", {}],
    ["/u/*path", "/u/a/b", { path: ["a", "b"] }],
    ["/u/*path", "/u/", MISS],
    ["/u/{*path}", "/u/", {}],
    ["/u/{*path}", "/u", MISS],
    ["/u{/*path}", "/u", {}],
    ["/ab*cd", "/abX", { cd: ["X"] }],
    ['/u/:"a-b"', "/u/1", { "a-b": "1" }],
  ],
  "nest-express5": [
    ["*", "/", {}],
    ["/*", "/a/b", { path: ["a", "b"] }],
    ["/u/*", "/u", MISS],
    ["u/(.*)", "/u/a", { path: ["a"] }],
    ["/u/*/x", "/u/a/x", { path2: ["a"] }],
    ["/u/+", "/u/a", { path: ["a"] }],
    ["{/:id}", "/1", { id: "1" }],
  ],
  koa8: [
    ["/f/*rest", "/f/a/b", { rest: "a/b" }],
    ["/u/", "/u", MISS],
    ["/u", "/u/", {}],
  ],
  koa6: [
    ["/u/:id?", "/u", {}],
    ["/f/(.*)", "/f/a/b", { 0: "a/b" }],
    ["/u{/:id}", "/u", MISS],
  ],
  "koa-legacy": [
    ["/f/*", "/f/a/b", { 0: "a/b" }],
    ["/f/:rest+", "/f/a/b", { rest: "a/b" }],
  ],
  fastify: [
    ...COLON_ROUTERS.filter(([path]) => path !== "/:file.:ext"),
    ["/u/:id", "/u/", { id: "" }],
    ["/u/:id?", "/u", {}],
    ["*", "/a/b", { "*": "a/b" }],
    ["/u/*", "/u", MISS],
    ["/u/:p*", "/u/a/b", MISS],
    ["/u/:p(.*)", "/u/a/b", MISS],
    ["/u/:a:b", "/u/x", { "a:b": "x" }],
    ["/u/a::b", "/u/a:b", {}],
    ["/u", "/u/", MISS],
    ["/u", "/U", MISS],
    ["/café", "/caf%C3%A9", {}],
  ],
  hono: [
    ["u", "/u", {}],
    ["/u/:id?", "/u", {}],
    ["/u/:id?/x", "/u/1/x", { "id?": "1" }],
    ["/f/*", "/f", {}],
    ["/f/*/x", "/f/a/b/x", MISS],
    ["/f/*rest", "/f/a", MISS],
    ["/u/:user-id", "/u/5", { "user-id": "5" }],
    ["/:n.json", "/5", { "n.json": "5" }],
    ["/@:name", "/@me", MISS],
    ["/:id/x/:id", "/1/x/2", { id: "1" }],
    ["/:id{[0-9]+}", "/x", MISS],
    ["/u", "/u/", MISS],
  ],
  convention: [
    ["/u/?:id/groups", "/u/groups", {}],
    ["/u/?:id/groups", "/u/1/groups/", { id: "1" }],
    ["/f/*:rest", "/f", {}],
    ["/f/*", "/f/a/b", { glob: "a/b" }],
    ["f/{slug}", "/f/a", { slug: "a" }],
  ],
  braces: [["u/{id}/:tab", "/u/1/x", { id: "1", tab: "x" }]],
};

const rows = Object.entries(ROWS).flatMap(([grammar, each]) =>
  each.map((row) => [grammar as GrammarName, ...row] as const),
);

it.each(rows)("%s: %s on %s", (grammar, path, url, values) => {
  expect(matchPath(parse(grammar, path), url)).toEqual(values);
});

it("keeps a malformed escape as it came", () => {
  expect(matchPath(parse("express5", "/:id"), "/%zz")).toEqual({ id: "%zz" });
});
