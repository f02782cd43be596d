import { expect, it } from "vitest";
import { loadProject } from "../../lib/project/load-project.js";
import { start, write } from "./harness/index.js";

const TARGETS = ["nest10", "nest11", "nest12", "nest10-fastify", "nest11-fastify", "nest12-fastify", "nest12-node"];

const paths = (...texts) => texts.map((text) => JSON.stringify(text));
const info = (path, method = "ALL", more = "") => `{ path: "${path}", method: RequestMethod.${method}, ${more} }`;

function chainsFor(target) {
  const named = target.startsWith("nest10") ? [] : paths("{*rest}", "*rest", "users/*rest", "users/{*rest}");
  const selectors = [
    ...paths("*", "users", "/users/", "user", "users/:id", "users/*", "api/users", "v1/users", "", "/"),
    ...named,
    ...[info("users"), info("users", "POST"), info("users/:key", "GET"), info("users/*"), info("*"), info("/")],
    info("users", "GET", `version: "1"`),
  ];
  return [
    ...[...selectors, "Users"].map((selector) => `forRoutes(${selector})`),
    ...[...selectors, ...paths("users/(.*)")].map((selector) => `exclude(${selector}).forRoutes(Users, Home)`),
  ];
}

const application = (chains, setUp) => `
  @Controller("users")
  class Users {
    @Get() list(): string { return "ok"; }
    @Post() create(): string { return "ok"; }
    @Get(":id") show(): string { return "ok"; }
    @Get(":id/posts") posts(): string { return "ok"; }
  }
  @Controller()
  class Home {
    @Get() home(): string { return "ok"; }
    @Get("books") books(): string { return "ok"; }
  }
  ${chains.map((_, index) => `function m${index}(req, res, next) { console.log("m${index}"); next(); }`).join("\n")}
  @Module({ controllers: [Users, Home] })
  class AppModule {
    configure(consumer: MiddlewareConsumer) {
      ${chains.map((chain, index) => `consumer.apply(m${index}).${chain};`).join("\n")}
    }
  }
  ${setUp}
`;

const SET_UPS = {
  plain: "",
  "a global prefix": `app.setGlobalPrefix("api");`,
  "URI versioning": `app.enableVersioning({ type: VersioningType.URI, defaultVersion: "1" });`,
};

it.each(TARGETS.flatMap((target) => Object.keys(SET_UPS).map((setUp) => [target, setUp])))(
  "knows which routes each form of forRoutes and exclude covers, on %s: %s",
  async (target, setUp) => {
    const chains = chainsFor(target);
    const written = await write(target, application(chains, SET_UPS[setUp]));
    const server = await start(written);
    const { routes } = loadProject(written.directory).applications[0];
    const [wrong, unsure] = [[], []];
    for (const route of routes) {
      const { effects } = await server.request(route.label.replace(":id", "7"));
      chains.forEach((chain, index) => {
        const filter = route.filters.find(({ name }) => name === `m${index}`);
        const runs = effects.includes(`m${index}`);
        if (filter?.uncertain) unsure.push(chain);
        else if (runs !== Boolean(filter)) wrong.push(`${chain} ${runs ? "runs" : "does not run"} for ${route.label}`);
      });
    }
    expect(routes).toHaveLength(6);
    expect(wrong).toEqual([]);
    expect(unsure.length).toBeLessThan((routes.length * chains.length) / 3);
  },
);

it.each(["nest10", "nest11", "nest12"])("orders the middleware of modules as %s does", async (target) => {
  const module = (name, imports, more = "") => `
    function in${name}(req, res, next) { console.log("in${name}"); next(); }
    @Module({ imports: [${imports}], ${more} })
    class ${name} { configure(consumer: MiddlewareConsumer) { consumer.apply(in${name}).forRoutes("books"); } }`;
  const written = await write(
    target,
    `@Controller("books") class Books { @Get() list(): string { return "ok"; } }
    ${module("Leaf", "")} ${module("Deep", "Leaf")} ${module("First", "Deep")} ${module("Second", "")}
    ${module("Everywhere", "").replace("@Module", "@Global() @Module")}
    ${module("AppModule", "Deep, First, Second, Everywhere", "controllers: [Books]")}`,
  );
  const { effects } = await (await start(written)).request("GET /books");
  const [route] = loadProject(written.directory).applications[0].routes;
  expect(route.filters.map(({ name }) => name)).toEqual(effects);
});
