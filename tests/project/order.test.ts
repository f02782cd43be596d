import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { temporaryProject } from "../support/files.js";
import { lintText } from "../support/lint.js";

const NEST = {
  "package.json": JSON.stringify({ dependencies: { "@nestjs/core": "^11.0.0" } }),
  "src/main.ts": `
    import { Module } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { Orders } from "./orders";
    import { Users } from "./users";
    @Module({ controllers: [Users, Orders] }) class App {}
    NestFactory.create(App).then((app) => app.listen(3000));`,
  "src/paths.ts": `export const PATHS = { show: ":id" };`,
  "src/owner.ts": `
    import { ExecutionContext } from "@nestjs/common";
    export class Owner {
      canActivate(context: ExecutionContext) { return context.switchToHttp().getRequest().params.userId.length > 0; }
    }`,
  "src/users.ts": `
    import { Controller, Get, Param, UseGuards } from "@nestjs/common";
    import { Owner } from "./owner";
    import { PATHS } from "./paths";
    @Controller("users") export class Users {
      @Get(PATHS.show) @UseGuards(Owner) show(@Param("slug") slug: string): string { return slug; }
    }`,
  "src/orders.ts": `
    import { Controller, Get } from "@nestjs/common";
    @Controller("users") export class Orders { @Get("orders") list(): string { return ""; } }`,
  "test/app.spec.ts": `
    import { Module } from "@nestjs/common";
    import { NestFactory } from "@nestjs/core";
    import { Orders } from "../src/orders";
    @Module({ controllers: [Orders] }) class Alone {}
    NestFactory.create(Alone).then((app) => app.init());`,
};

const EXPRESS = {
  "package.json": JSON.stringify({ dependencies: { express: "^5.0.0" } }),
  "src/main.ts": `
    import express from "express";
    import { orders } from "./orders";
    import { users } from "./users";
    express().use("/users", users).use("/users", orders).listen(3000);`,
  "src/show.ts": `export const show = (req, res) => res.send(req.params.slug);`,
  "src/users.ts": `
    import { Router } from "express";
    import { show } from "./show";
    export const users = Router().get("/:id", show);`,
  "src/orders.ts": `
    import { Router } from "express";
    export const orders = Router().get("/orders", (req, res) => res.send([]));`,
  "test/app.spec.ts": `
    import express from "express";
    import { users } from "../src/users";
    express().use("/:slug", users).listen(0);`,
};

/** In a project of its own, so that nothing is left from another order. */
async function findingsIn(files, order: string[]) {
  const directory = temporaryProject(files);
  const findings = [];
  for (const name of order) {
    const messages = await lintText(files[name], path.join(directory, name), { recommended: true });
    findings.push(...messages.map(({ line, column, message }) => `${name}:${line}:${column} ${message}`));
  }
  return findings.sort();
}

test.each([
  ["Nest", NEST],
  ["Express", EXPRESS],
])("the findings with %s are those of each file alone, in any order", async (_, files) => {
  const names = Object.keys(files).filter((name) => name.endsWith(".ts"));
  const alone = [];
  for (const name of names) alone.push(...(await findingsIn(files, [name])));
  expect(alone.length).toBeGreaterThanOrEqual(2);
  for (const order of fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed: 7, numRuns: 8 })) {
    expect(await findingsIn(files, order)).toEqual(alone.sort());
  }
});
