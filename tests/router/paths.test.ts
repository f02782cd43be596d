import { expect, it } from "vitest";
import { bestMatch, matchPath, parsePath, shapesOf } from "./paths.js";

it.each([
  ["/a/:id", "//a/x%20y/", { id: "x y" }],
  ["/a/:id", "/A/1", undefined],
  ["/a/{slug}", "/a/b/c", undefined],
  ["/{name}.{ext}", "/a.tar.gz", { name: "a", ext: "tar.gz" }],
  ["/a/?:id/b", "/a/1/b", { id: "1" }],
  ["/a/?:id/b", "/a/b", {}],
  ["/?:x/?:y", "/1", { x: "1" }],
  ["/a/*:rest", "/a/b/c", { rest: "b/c" }],
  ["/a/*", "/a", {}],
  [/\/(?<year>\d{4})/, "/2020", { year: "2020" }],
  [/\/(?<year>\d{4})/, "/20201", undefined],
])("matches %s against %s", (path, url, params) => {
  expect(matchPath(parsePath(path), url)).toEqual(params);
});

it.each(["/*:a/b", "/:a/:a", "/:", "/:id?", "/{a", "/{}"])("refuses %s", (path) => {
  expect(() => parsePath(path)).toThrow("Invalid path");
});

it.each([
  ["/a/b", "/a/b"],
  ["/a/c", "/a/:y"],
  ["/c/b", "/:x/b"],
  ["/a/c/d", "/a/*"],
  ["/a", "/a"],
])("gives %s to %s", (url, winner) => {
  const routes = ["/a/*", "/:x/b", "/a/:y", "/a/b", "/a"].map((path) => ({ path, pattern: parsePath(path) }));
  expect(bestMatch(routes, url)?.route.path).toBe(winner);
});

it("has a shape for each choice of optional segments", () => {
  expect(shapesOf(parsePath("/{a}/?:b/?:c"))).toEqual(["/:/:/:", "/:/:", "/:"]);
});
