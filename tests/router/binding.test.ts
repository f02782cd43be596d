import { expect, it } from "vitest";
import { start } from "./application.js";

const MISSING = '400 {"error":"Missing parameter: x"}';
const INVALID = '400 {"error":"Invalid parameter: x"}';
const FORM = { "content-type": "application/x-www-form-urlencoded" };

it.each([
  ["x: number", "x=-1.5", "200 [-1.5]"],
  ["x: number", "x=", INVALID],
  ["x: number", "", MISSING],
  ["x?: number", "", "200 [null]"],
  ["x?: number", "x=a", INVALID],
  ["x: number | undefined", "x=2", "200 [2]"],
  ["x = 5", "", "200 [5]"],
  ["x = 5", "x=6", "200 [6]"],
  ["x = false", "x=on", "200 [true]"],
  ["x: boolean", "x=maybe", INVALID],
  ["x: Date", "x=2020-01-02", '200 ["2020-01-02T00:00:00.000Z"]'],
  ["x: Date", "x=soon", INVALID],
  ["x: Size", "x=Large", "200 [1]"],
  ["x: Size", "x=0", "200 [0]"],
  ["x: Size", "x=2", INVALID],
  ["x: Tint[]", "x[]=red&x[]=Red", '200 [["red","red"]]'],
  ["x = Tint.Red", "x=blue", INVALID],
  ["x: Order", "x=up", INVALID],
  ["x: Order", "x=-1", "200 [-1]"],
  ["x: Array<number>", "x[]=1&x[]=2", "200 [[1,2]]"],
  ["x: Record<string, number>", "x[a]=1", '200 [{"a":1}]'],
  ["x: { [key: string]: boolean }", "x[a]=0", '200 [{"a":false}]'],
  ["x: Shape", "x=1", '200 ["1"]'],
])("binds (%s) from ?%s", async (parameter, query, answer) => {
  const { ask } = await start(
    `import { Colour as Tint } from "./colour";
    enum Size { Small, Large }
    type Order = "asc" | -1;
    interface Shape {}
    export class A { @Get() a(${parameter}) { return [x]; } }`,
    { "./colour": `export enum Colour { Red = "red" }` },
  );
  expect(await ask(`GET /a?${query}`)).toBe(answer);
});

it("looks in the path, then the query, then the form", async () => {
  const { ask } = await start(`export class A { @Post("/?:x") a(x: string) { return x; } }`);
  expect(await ask("POST /a/path?x=query", "x=form", FORM)).toBe("200 path");
  expect(await ask("POST /a?x=query", "x=form", FORM)).toBe("200 query");
  expect(await ask("POST /a", "x=form", FORM)).toBe("200 form");
  expect(await ask("POST /a", '{"x":"json"}')).toBe(MISSING);
});

it("applies map, config, converters and body", async () => {
  const { ask } = await start(`
    class Split { constructor(private config) {} convert(raw) { return raw.split(this.config.on); } }
    export class A {
      @Get("/:id/hex", { config: { x: { base: 16 } }, map: { x: "id" } })
      @Get("/:x")
      show(x: number) { return x; }
      @Get({ converters: { x: Split, y: (raw) => raw.length }, config: { x: { on: "-" } } })
      list(x: string[], y: number) { return [x, y]; }
      @Post({ body: "x" }) create(x: object) { return x; }
    }`);
  expect(await ask("GET /a/10/hex")).toBe("200 16");
  expect(await ask("GET /a/10")).toBe("200 10");
  expect(await ask("GET /a?x=a-b&y=abc")).toBe('200 [["a","b"],3]');
  expect(await ask("POST /a", '{"a":1}')).toBe('200 {"a":1}');
  expect(await ask("POST /a", "a=1", FORM)).toBe('200 {"a":"1"}');
  expect(await ask("POST /a", "{")).toMatch(/^400/);
  expect(await ask("POST /a")).toBe(MISSING);
});

it("knows exported and const enums", async () => {
  const { ask } = await start(`
    export const enum Size { Small, Large }
    @Controller("/a") export class A { @Get() a(x: Size) { return x; } }`);
  expect(await ask("GET /a?x=Large")).toBe("200 1");
});
