import { once } from "node:events";
import http from "node:http";
import { expect, it } from "vitest";
import { load, start } from "./application.js";
import { urlFor } from "./index.js";

it("finds bases, and inherits routes but no base", async () => {
  const { routes } = await start(`
    export abstract class Parent { static base = "/parent"; @Get("/a", "/b") a() {} }
    export class APIKeys extends Parent {}
    export class B extends Parent { static base = "bee"; @Put(["/c"]) @Trace() a() {} }
    @Controller("/sea/") export class C { @Delete(":id") a() {} }`);
  expect(routes).toEqual(["GET /api_keys/a", "GET /api_keys/b", "PUT /bee/c", "TRACE /bee", "DELETE /sea/:id"]);
});

it("adds implicit routes only on request", async () => {
  const { routes, ask } = await start(`
    export class A { index() {} }
    @Controller("/b", { implicit: "resourceful" })
    export class B { new() {} show(id: number) { return id; } @Post("/x") create() {} other() {} }
    @Controller("/c", { implicit: "methodName" })
    export class C { ping() {} private a() {} @Ignore() b() {} @Filter("before") c() {} static d() {} }`);
  expect(routes.slice(0, 3)).toEqual(["POST /b/x", "GET /b/new", "GET /b/:id"]);
  expect(routes.slice(3)).toEqual(Array(8).fill(expect.stringMatching(/ \/c\/ping$/)));
  expect(await ask("GET /b/7")).toBe("200 7");
  expect(await ask("HEAD /b/7")).toBe("200");
  expect(await ask("PUT /b/7")).toMatch(/^404/);
  expect(await ask("GET /b/%")).toMatch(/^400/);
});

it.each(['@Get("/{b}")', '@Route("/:b")', '@WebSocket("/?:b")'])("refuses %s beside GET /:a", async (route) => {
  await expect(start(`export class A { @Get("/:a") a() {} ${route} b() {} }`)).rejects.toThrow("Duplicate route");
});

it("picks the status by the class of the returned value", async () => {
  const { ask } = await start(`
    class Created {}
    class Imported extends Created {}
    export class A {
      @Post({ status: { Created: 201 }, statusCode: 202 }) a(fresh = false) { return fresh ? new Imported() : {}; }
    }`);
  expect(await ask("POST /a?fresh=true")).toBe("201 {}");
  expect(await ask("POST /a")).toBe("202 {}");
});

it("builds URLs", () => {
  const A = load(`export class A { @Get("/:id/hex") @Get("/:id") show() {} @Get("/?:v/f/*:rest") file() {} }`).A!;
  expect(urlFor(A, "show", { id: "a b", tags: [1] })).toBe("/a/a%20b?tags%5B%5D=1");
  expect(urlFor(A, "file", { rest: "x/y" })).toBe("/a/f/x/y");
  expect(() => urlFor(A, "show")).toThrow("needs id");
  expect(() => urlFor(A, "shew")).toThrow("no action shew");
});

it("upgrades to a WebSocket once the filters allow it", async () => {
  const { address, ask } = await start(`export class A {
    @Filter("before") check(room: number) { if (room === 0) this.head(403); }
    @WebSocket("/:room") chat(socket, room: number) { socket.on("message", (text) => socket.send(text + room)); }
  }`);
  const headers = { connection: "Upgrade", upgrade: "websocket", "sec-websocket-key": "dGhlIHNhbXBsZSBub25jZQ==" };
  expect(await ask("GET /a/1")).toBe("426");
  expect(await ask("GET /a/0", "", headers)).toBe("403");

  const [response, socket] = await once(http.get({ ...address, path: "/a/1", headers }), "upgrade");
  expect(response.headers["sec-websocket-accept"]).toBe("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=");
  socket.write(Buffer.from([0x81, 0x81, 1, 2, 3, 4, "a".charCodeAt(0) ^ 1]));
  const [frame] = await once(socket, "data");
  socket.destroy();
  expect([...frame]).toEqual([0x81, 2, ...Buffer.from("a1")]);
});
