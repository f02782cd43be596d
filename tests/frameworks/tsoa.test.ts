import { describe, expect, it } from "vitest";
import { actionsByRoute } from "../../lib/frameworks/described/annotations.js";
import { applicationsIn } from "../support/routes.js";
import { testVerdicts } from "../support/verdicts.js";

const dependencies = { tsoa: "^6.6.0", express: "^4.21.0" };
const prelude = `import { Body, Controller, Get, Get as Read, Middlewares, NoSecurity, Path, Post, Query, Route, Security,
  SuccessResponse, Tags } from "tsoa";`;
const users = (members, decorators = "") =>
  `@Route("users") ${decorators} export class Users extends Controller { ${members} }`;
const LIST = `@Get() list() { return []; }`;
const main = (rest = "") => `import express from "express"; import { RegisterRoutes } from "./routes";
  const app = express(); RegisterRoutes(app); ${rest}`;
const config = (routes = {}) => JSON.stringify({ controllerPathGlobs: ["src/**/*Controller.ts"], routes });

describe("reading", () => {
  const routesIn = (files) =>
    applicationsIn({
      "package.json": JSON.stringify({ name: "shop", dependencies }),
      "src/main.ts": main(),
      ...files,
    }).flatMap(({ routes }) => routes);
  const controller = (...args: [string, string?]) => ({ "src/usersController.ts": prelude + users(...args) });

  it("joins the base path, the prefix and the path with slashes", () => {
    const routes = routesIn({
      ...controller(`@Get("{id}/") show(id: string) {}`),
      "tsoa.json": config({ basePath: "/api/" }),
    });
    expect(routes.map(({ label }) => label)).toEqual(["GET /api/users/{id}"]);
  });

  it("lists each route once where the generated file is committed", () => {
    const generated = `// WARNING: This file was auto-generated with tsoa.
      import type { Router } from "express";
      export function RegisterRoutes(app: Router) { app.get("/users", async (request, response, next) => run(response)); }`;
    expect(routesIn({ ...controller(LIST), "src/routes.ts": generated }).map(({ label }) => label)).toEqual([
      "GET /users",
    ]);
  });

  it("lets a method replace the security of its class, and keeps its annotations", () => {
    const members = `${LIST} @NoSecurity() @Tags("Open") @SuccessResponse("201") @Post() add() {}`;
    const [list, add] = routesIn(controller(members, `@Security("key")`));
    expect([list.isGuarded, add.isGuarded, add.status]).toEqual([true, false, 201]);
    expect(actionsByRoute.get(add).uses.map(({ name }) => name)).toEqual([
      "NoSecurity",
      "Tags",
      "SuccessResponse",
      "Post",
    ]);
  });
});

describe("findings", () => {
  const THROWS = `class Gone extends Error {} ${users(`@Get() list() { throw new Gone(); }`)}`;
  const project = (code, rest = "", routes = {}) => ({
    "src/usersController.ts": code,
    "src/main.ts": main(rest),
    "tsoa.json": config(routes),
  });
  testVerdicts(
    { prelude, dependencies },
    {
      "arguments by their own names": [
        users(`@Get("{id}/{part}") show(id: number, @Path() part: string, @Query() page?: number) {}`),
      ],
      "a name in the decorator": [users(`@Get("{id}") show(@Path("id") userId: string) {}`)],
      "a wrong name": [
        users(`@Get("{id}") show(@Path() userId: string) {}`),
        ["no-unknown-param", "userId", "refuses to generate"],
      ],
      "an argument without a decorator": [users(`@Get() list(page: number) {}`), ["no-unknown-param", "page"]],
      "the start of a name": [users(`@Get(":idx") show(id: string) {}`), ["no-unknown-param", "id", "gets 400"]],
      "a dash in a name": [
        users(`@Get("{user-id}") show(@Path("user-id") id: string) {}`),
        ["valid-path", "{user-id}"],
      ],
      "a parameter first": [
        users(`@Get("{id}") show(id: string) {} @Get("me") me() {}`),
        ["no-shadowed-route", `"me"`],
      ],
      "a parameter last": [users(`@Get("me") me() {} @Get("{id}") show(id: string) {}`)],
      "a body on GET": [users(`@Get() list(@Body() search: Search) {}`), ["no-body-on-get", "@Body()"]],
      "no result": [users(`@Post() add() { save(); }`)],
      "an inherited method": [
        `class Root { ${LIST} } @Route("users") export class Users extends Root {}`,
        ["no-ignored-route", "@Get()", "inherits"],
      ],
      "one that is declared again": [
        `class Root { ${LIST} } @Route("users") export class Users extends Root { ${LIST} }`,
      ],
      "no @Route": [`export class Users { ${LIST} }`, ["no-ignored-route", "Users", "no `@Route`"]],
      "no export": [`@Route("users") class Users { ${LIST} }`, ["no-ignored-route", "Users", "not exported"]],
      "an alias": [users(`@Read() list() {}`), ["no-ignored-route", "@Read()"]],
      "two verbs": [users(`@Get("a") @Post("b") list() {}`), ["no-ignored-route", `@Post("b")`]],
      "a file that no glob names": [
        { ...project(users(LIST)), "src/books.ts": `@Route("books") export class Books { ${LIST} }` },
        ["no-ignored-route", "Books", "controllerPathGlobs"],
      ],
      "security with no module": [
        project(users(LIST, `@Security("key")`)),
        ["no-ineffective-filter", `@Security("key")`],
      ],
      "security with one": [project(users(LIST, `@Security("key")`), "", { authenticationModule: "./src/auth.ts" })],
      "an error with no status": [project(THROWS), ["no-unhandled-exception", "throw new Gone();"]],
      "an error with one": [project(THROWS.replace("{}", "{ status = 410; }"))],
      "an error handler": [project(THROWS, `app.use((error, req, res, next) => res.status(410).end());`)],
      "middleware that rejects": [
        `async function auth(req, res, next) { if (!req.user) throw new Error("no"); next(); } ${users(`@Middlewares(auth) ${LIST}`)}`,
        ["no-unhandled-rejection", `throw new Error("no");`],
      ],
    },
  );
});
