import { showsLive } from "./harness/index.js";

const rule = "no-shadowed-exception-filter";

const filter = (name, caught, status) => `
  @Catch(${caught}) class ${name} {
    catch(error: unknown, host: ArgumentsHost): void { host.switchToHttp().getResponse().status(${status}).send({}); }
  }`;
const application = (decorators, rest = "") => `
  ${filter("All", "", 500)}
  ${filter("Missing", "NotFoundException", 410)}
  @Controller() class Users { ${decorators} @Get() show(): object { throw new NotFoundException(); } }
  ${rest}`;
const provider = (name) => `{ provide: APP_FILTER, useClass: ${name} }`;

const bindings = {
  "in `@UseFilters`": ([first, last]) => application(`@UseFilters(${first}, ${last})`),
  "in stacked decorators": ([first, last]) => application(`@UseFilters(${last}) @UseFilters(${first})`),
  "in `useGlobalFilters`": ([first, last]) => application("", `app.useGlobalFilters(new ${first}(), new ${last}());`),
  "among providers": (names) =>
    application("", `@Module({ controllers: [Users], providers: [${names.map(provider)}] }) class AppModule {}`),
  "in a provider and in start-up code": ([first, last]) =>
    application(
      "",
      `@Module({ controllers: [Users], providers: [${provider(first)}] }) class AppModule {}
      app.useGlobalFilters(new ${last}());`,
    ),
  "in a module and in one that it imports": ([first, last]) =>
    application(
      "",
      `@Module({ providers: [${provider(last)}] }) class Shared {}
      @Module({ imports: [Shared], controllers: [Users], providers: [${provider(first)}] }) class AppModule {}`,
    ),
};

for (const [place, app] of Object.entries(bindings)) {
  showsLive({
    name: `a catch-all that is bound last wins ${place}`,
    rule,
    on: ["nest10", "nest12"],
    app,
    wrong: ["Missing", "All"],
    right: ["All", "Missing"],
    message: "`Missing` never runs: `All` catches everything",
    request: "GET /",
    fails: { status: 500 },
    answers: { status: 410 },
  });
}
