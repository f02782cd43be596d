import { expect, it } from "vitest";
import { start } from "./application.js";

it("runs around, before, action and after, with ancestors first", async () => {
  const { ask } = await start(`
    abstract class Parent {
      log = [];
      @Filter("after") last() { this.log.push("after"); }
      @Filter("before") first() { this.log.push("parent"); return false; }
      @Filter("before") skipped() { this.log.push("skipped"); }
    }
    @SkipAction("skipped", { only: ["a"] })
    export class A extends Parent {
      @Filter("before", { except: ["b"] }) second(id: number) { this.log.push(id); }
      @Filter("around", { only: ["a"] }) async wrap(next) { this.log.push("in"); await next(); this.log.push("out"); }
      @Get("/:id") a() { this.log.push("action"); return this.log; }
      @Get() b() { return this.log; }
    }`);
  expect(await ask("GET /a/1")).toBe('200 ["in","parent",1,"action","out","after"]');
  expect(await ask("GET /a")).toBe('200 ["parent","skipped","after"]');
});

it.each([
  ["before", "() { this.head(403); }", "403", 0],
  ["before", "() { this.redirectTo('/b'); }", "302", 0],
  ["before", "() { this.render('no', 401); }", "401 no", 0],
  ["before", "() { this.render({ status: 401, json: [] }); }", "401 []", 0],
  ["before", "() { this.head(401); this.head(403); }", "401", 1],
  ["before", "() { throw new Error(); }", '500 {"error":"Internal Server Error"}', 1],
  ["before", "(x: string) {}", '400 {"error":"Missing parameter: x"}', 0],
  ["around", "(next) {}", "200", 0],
  ["around", "(next) { next(); }", "200 ran", 0],
  ["after", "() { this.head(204); }", "204", 0],
])("answers for the %s filter %s", async (kind, filter, answer, logged) => {
  const { ask, errors } = await start(`export class A { @Filter("${kind}") f${filter} @Get() a() { return "ran"; } }`);
  expect(await ask("GET /a")).toBe(answer);
  expect(errors).toHaveLength(logged);
});

it("tries exception handlers ancestors first, and answers 200 without a status", async () => {
  const { ask } = await start(`
    class Narrow extends RangeError {}
    abstract class Parent { @Exception(RangeError, { statusCode: 416 }) broad() { return "broad"; } }
    export class A extends Parent {
      @Exception(Narrow, { statusCode: 404 }) narrow() { return "narrow"; }
      @Exception(Error) other(error: Error, x: number) { return [error.message, x]; }
      @Get("/narrow") async a() { throw new Narrow(); }
      @Get("/:x") b(x: number) { throw new Error("b"); }
    }`);
  expect(await ask("GET /a/narrow")).toBe("416 broad");
  expect(await ask("GET /a/1")).toBe('200 ["b",1]');
  expect(await ask("GET /a/one")).toMatch(/^400/);
});

it("redirects to https", async () => {
  const { ask, request } = await start(`@ForceSsl() export class A { @Get() a() { return "ran"; } }`);
  expect((await request("GET /a?b", "", { host: "shop.test" })).headers.location).toBe("https://shop.test/a?b");
  expect(await ask("GET /a", "", { "x-forwarded-proto": "https" })).toBe("200 ran");
});

it("keeps a session under a cookie", async () => {
  const { ask, request } = await start(`export class A extends Base {
    @Post() login() { this.session.user = "reader"; }
    @Get() user() { return this.session.user; }
  }`);
  const cookie = (await request("POST /a")).headers["set-cookie"]![0]!.split(";")[0];
  expect(await ask("GET /a", "", { cookie })).toBe("200 reader");
  expect(await ask("GET /a")).toBe("200");
});
