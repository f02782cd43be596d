import { describe, expect, it } from "vitest";
import { applicationsIn, labelsIn } from "../support/routes.js";

const IMPORTS = `
  import { applyDecorators, Catch, Controller, forwardRef, Get, Injectable, Module, Post, RequestMethod, UseFilters,
    UseGuards, Version, VERSION_NEUTRAL, VersioningType } from "@nestjs/common";
  import { APP_FILTER, APP_GUARD, NestFactory, RouterModule } from "@nestjs/core";
`;
const controller = (name) => `@Controller("${name.toLowerCase()}") export class ${name} { @Get() list() {} }`;
const guard = (name) => `@Injectable() class ${name} { canActivate() { return true; } }`;
const filter = (name) => `@Catch() class ${name} { catch() {} }`;

function main(declarations, setUp = "", create = "App") {
  return `${IMPORTS} ${declarations}
    async function bootstrap() { const app = await NestFactory.create(${create}); ${setUp}; await app.listen(3000); }
    bootstrap();`;
}

const one = (declarations, setUp?, create?) => applicationsIn({ "src/main.ts": main(declarations, setUp, create) })[0];
const labels = (declarations, setUp?) => one(declarations, setUp).routes.map(({ label }) => label);
const USERS = `${controller("Users")} @Module({ controllers: [Users] }) class App {}`;

describe("modules", () => {
  it("go root first, then depth first, each once", () => {
    expect(
      labels(`${["A", "B", "C", "D"].map(controller).join("")}
        @Module({ controllers: [C], imports: [forwardRef(() => MB)] }) class MC {}
        @Module({ controllers: [B], imports: [MC] }) class MB {}
        @Module({}) class MD { static register(controllers) { return { module: MD, controllers }; } }
        @Module({ controllers: [A], imports: [MB, MD.register([D]), MC] }) class App {}`),
    ).toEqual(["GET /a", "GET /b", "GET /c", "GET /d"]);
  });

  it("may list everything that a barrel exports", () => {
    const [{ routes, complete }] = applicationsIn({
      "src/main.ts": main(`import * as all from "./all"; @Module({ controllers: Object.values(all) }) class App {}`),
      "src/all.ts": `export * from "./b"; export * from "./a";`,
      "src/a.ts": `${IMPORTS} ${controller("A")} export interface Row {}`,
      "src/b.ts": `${IMPORTS} ${controller("B")}`,
    });
    expect([routes.map(({ label }) => label), complete]).toEqual([["GET /b", "GET /a"], true]);
  });

  it("may add to what a configurable module gives", () => {
    const { routes, complete } = one(`import { ConfigurableModuleBuilder } from "@nestjs/common";
      ${controller("A")} ${controller("B")}
      const { ConfigurableModuleClass } = new ConfigurableModuleBuilder().build();
      @Module({ controllers: [A] }) class Mail extends ConfigurableModuleClass {
        static register(options) { return { global: true, ...super.register(options), controllers: [B] }; }
      }
      @Module({ imports: [Mail.register({})] }) class App {}`);
    expect([routes.map(({ label }) => label), complete]).toEqual([["GET /a", "GET /b"], true]);
  });

  it("mark controllers that are chosen at start-up", () => {
    const { routes } = one(`${["A", "B", "C"].map(controller).join("")}
      @Module({ controllers: [A, ...(process.env.X ? [B] : [C])] }) class App {}`);
    expect(routes.map(({ uncertain }) => uncertain)).toEqual([false, true, true]);
  });

  it("are certain if any way to them is", () => {
    const { routes } = one(`${controller("A")} @Module({ controllers: [A] }) class Inner {}
      @Module({ imports: [Inner] }) class Outer {}
      @Module({ imports: [...(process.env.X ? [Outer] : []), Outer] }) class App {}`);
    expect(routes.map(({ uncertain }) => uncertain)).toEqual([false]);
  });

  it("include one built by `ConfigurableModuleBuilder`", () => {
    expect(
      labels(`import { ConfigurableModuleBuilder } from "@nestjs/common"; ${controller("A")}
        const { ConfigurableModuleClass } = new ConfigurableModuleBuilder().build();
        @Module({ controllers: [A] }) class Feature extends ConfigurableModuleClass {}
        @Module({ imports: [Feature.register({})] }) class App {}`),
    ).toEqual(["GET /a"]);
  });

  it("leave the application incomplete, with its globals unknown, if one cannot be read", () => {
    const application = one(
      `import { Lost } from "./lost"; ${controller("A")} @Module({ controllers: [A], imports: [Lost] }) class App {}`,
    );
    expect(application.complete).toBe(false);
    expect(application.unresolved.map(({ reason }) => reason)).toEqual([
      "A module cannot be read, because the import `./lost` does not resolve.",
    ]);
    expect(application.routes[0].exceptionFilters.map(({ catches }) => catches)).toEqual(["unknown"]);
  });
});

describe("paths", () => {
  it("join the prefix, version, module path, base and own path", () => {
    expect(
      labels(
        `@Controller({ path: ["/users/", "people"], version: "1" }) class Users {
          @Get(":id") show() {}
          @Version(VERSION_NEUTRAL) @Post() create() {}
        }
        @Module({ controllers: [Users] }) class Inner {}
        @Module({ imports: [Inner, RouterModule.register([{ path: ":tenant", children: [{ path: "admin", module: Inner }] }])] }) class App {}`,
        `app.setGlobalPrefix("api"); app.enableVersioning({ type: VersioningType.URI })`,
      ),
    ).toEqual([
      "GET /api/v1/:tenant/admin/users/:id",
      "GET /api/v1/:tenant/admin/people/:id",
      "POST /api/:tenant/admin/users",
      "POST /api/:tenant/admin/people",
    ]);
  });

  it("leave the prefix off the routes that it excludes", () => {
    expect(
      labels(
        `${controller("Health")} ${controller("Users")} @Module({ controllers: [Health, Users] }) class App {}`,
        `app.setGlobalPrefix("api", { exclude: [{ path: "health", method: RequestMethod.GET }] })`,
      ),
    ).toEqual(["GET /health", "GET /api/users"]);
  });

  it("show a prefix that cannot be read", () => {
    const [{ path }] = one(USERS, "app.setGlobalPrefix(process.env.PREFIX)").routes;
    expect([path.known, path.label, path.text]).toEqual([false, "/…/users", "/users"]);
  });

  it("come through aliases, wrappers, base classes and class factories", () => {
    expect(
      labels(`import { Get as Read } from "@nestjs/common"; import * as nest from "@nestjs/common";
        const Endpoint = (verb, path) => applyDecorators((verb === "get" ? Get : Post)(path));
        const Manual = (path) => (target, key, descriptor) => { Get(path)(target, key, descriptor); };
        function crud(key) { class Base { @Get(":" + key) show() {} @Get("gone") gone() {} } return Base; }
        @Controller("a") class A extends crud("slug") {
          @Read("b") b() {} @nest.Put("c") c() {} @Endpoint("post", "d") d() {} @Manual("e") e() {} gone() {}
        }
        @Module({ controllers: [A] }) class App {}`),
    ).toEqual(["GET /a/b", "PUT /a/c", "POST /a/d", "GET /a/e", "GET /a/:slug"]);
  });
});

describe("filters", () => {
  it("run in Nest's order, wherever they are set", () => {
    const [route] = one(
      `${["Provided", "Global", "OnBase", "OnClass", "Upper", "Lower"].map(guard).join("")}
      class Log { use(req, res, next) { next(); } }
      @UseGuards(OnBase) class Base {}
      @Controller() @UseGuards(OnClass) class A extends Base { @UseGuards(Upper) @UseGuards(Lower) @Get() list() {} }
      @Module({ controllers: [A], providers: [{ provide: APP_GUARD, useFactory: () => new Provided() }] })
      class App { configure(consumer) { consumer.apply(Log).forRoutes(A); } }
      function secure(app) { app.useGlobalGuards(new Global()); }`,
      "secure(app)",
    ).routes;
    expect(route.filters.map(({ name }) => name)).toEqual([
      "Log",
      "Provided",
      "Global",
      "OnBase",
      "OnClass",
      "Lower",
      "Upper",
    ]);
  });

  it("for exceptions are tried last first", () => {
    const [route] = one(
      `${["Provided", "Global", "First", "Second"].map(filter).join("")}
      @Controller() class A { @UseFilters(First, Second) @Get() list() {} }
      @Module({ controllers: [A], providers: [{ provide: APP_FILTER, useClass: Provided }] }) class App {}`,
      "app.useGlobalFilters(new Global())",
    ).routes;
    expect(route.exceptionFilters.map(({ name }) => name)).toEqual(["Second", "First", "Global", "Provided"]);
  });

  it("are unknown once the application goes to code that cannot be read", () => {
    const [route] = one(`import { setUp } from "@company/nest"; ${USERS}`, "setUp(app)").routes;
    expect(route.filters.some(({ opaque }) => opaque)).toBe(true);
  });
});

describe("servers", () => {
  it("know their version and adapter, unless settings say otherwise", () => {
    const files = {
      "src/main.ts": main(
        `import { FastifyAdapter } from "@nestjs/platform-fastify"; ${USERS}`,
        "",
        "App, new FastifyAdapter()",
      ),
    };
    expect(applicationsIn(files)[0].framework).toMatchObject({ name: "nestjs", major: 11, adapter: "fastify" });
    expect(
      applicationsIn({ ...files, "node_modules/@nestjs/core/package.json": `{ "version": "12.1.0" }` })[0].framework
        .major,
    ).toBe(12);
    expect(applicationsIn(files, { version: 10, adapter: "express" })[0].framework).toMatchObject({
      major: 10,
      adapter: "express",
    });
  });

  it("do not include scripts or tests that create the application", () => {
    const script = `import { NestFactory } from "@nestjs/core"; import { App } from "./main"; NestFactory.create(App).then((app) => app.init());`;
    const files = {
      "src/main.ts": main(USERS.replace("class App", "export class App"), `app.setGlobalPrefix("api")`),
      "src/seed.ts": script,
      "test/set-up.ts": script,
    };
    expect(labelsIn(files)).toEqual(["GET /api/users"]);
  });

  it("take in what the caller of a factory sets", () => {
    const files = {
      "src/create-app.ts": `${IMPORTS} ${USERS} export const createApp = () => NestFactory.create(App);`,
      "src/main.ts": `import { createApp } from "./create-app"; createApp().then((app) => app.setGlobalPrefix("api").listen(80));`,
    };
    expect(labelsIn(files)).toEqual(["GET /api/users"]);
  });

  it("are found in a callback that nothing is seen to call", () => {
    const source = main(USERS).replace(
      /bootstrap\(\);$/,
      `import { clusterize } from "some-cluster"; clusterize(bootstrap);`,
    );
    expect(applicationsIn({ "src/main.ts": source }).map(({ entry }) => entry !== undefined)).toEqual([true]);
  });

  it("leave a conditional controller that they share to the main one", () => {
    const imports = `import { App } from "./app";`;
    const files = {
      "src/app.ts": `${IMPORTS} ${controller("Users")} @Module({ controllers: process.env.API ? [Users] : [] }) export class App {}`,
      "src/main.ts": main(imports, `app.setGlobalPrefix("api")`),
      "src/bin/worker.ts": main(imports.replace("./", "../")),
    };
    expect(labelsIn(files)).toEqual(["GET /api/users"]);
  });

  it("are not needed for a root module to be read", () => {
    const [application, ...others] = applicationsIn({
      "src/a.ts": `${IMPORTS} ${controller("A")} @Module({ controllers: [A] }) export class Feature {}`,
      "src/b.ts": IMPORTS + controller("B"),
      "src/root.ts": `${IMPORTS} import { Feature } from "./a"; import { B } from "./b";
        @Module({ imports: [Feature], controllers: [B] }) export class App {}`,
    });
    expect([application.routes.map(({ label }) => label), application.complete, others]).toEqual([
      ["GET /b", "GET /a"],
      false,
      [],
    ]);
  });

  it("are not needed for a controller to be read", () => {
    const [application] = applicationsIn({ "src/users.ts": IMPORTS + controller("Users") });
    expect([application.entry, application.complete, application.routes[0].label]).toEqual([
      undefined,
      false,
      "GET /users",
    ]);
  });
});
