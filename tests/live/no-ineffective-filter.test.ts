import { showsLive } from "./harness/index.js";

const rule = "no-ineffective-filter";
/** The wrong twin lets in a request that the mended one refuses. */
const open = { rule, on: ["nest11"], request: "GET /bills", fails: { status: 200 }, answers: { status: 403 } };

const DENY = `@Injectable() class Deny { canActivate(): boolean { return false; } }`;
const LIST = `list(): string[] { return []; }`;
const bills = (above) => (decorators) => `${DENY} ${above}
  @Controller("bills") class Bills { @Get() ${decorators} ${LIST} }`;

showsLive({
  ...open,
  name: "a wrapper drops the guard below it",
  on: ["nest10", "nest12"],
  app: bills(`
    const Timed = () => (target, key, descriptor) => {
      const original = descriptor.value;
      descriptor.value = function (...args) { return original.apply(this, args); };
    };`),
  wrong: "@Timed() @UseGuards(Deny)",
  right: "@UseGuards(Deny) @Timed()",
  message: "`@Timed` replaces the method",
});

showsLive({
  ...open,
  name: "an override loses the guard",
  app: (guard) => `${DENY}
    class Crud { @UseGuards(Deny) @Get() ${LIST} }
    @Controller("bills") class Bills extends Crud { ${guard} @Get() list(): string[] { return super.list(); } }`,
  wrong: "",
  right: "@UseGuards(Deny)",
  message: "this override does not inherit it",
});

showsLive({
  ...open,
  name: "a direct call runs no guard",
  app: ([onRoute, onHelper]) => `${DENY}
    @Controller("bills") class Bills {
      ${onRoute} @Get() list(): string[] { return this.load(); }
      ${onHelper} load(): string[] { return []; }
    }`,
  wrong: ["", "@UseGuards(Deny)"],
  right: ["@UseGuards(Deny)", ""],
  message: "`load` is no route",
});

const NO_GUARDS = bills(`
  @Injectable() class Staff { check(): boolean { return false; } }
  function Scoped() { return class { canActivate(): boolean { return false; } }; }`);
const unusable = { ...open, app: NO_GUARDS, right: "@UseGuards(Deny)" };

showsLive({ ...unusable, name: "no guard is named", wrong: "@UseGuards()", message: "it names no guard" });

for (const guard of ["Staff", "Scoped", "Scoped()"]) {
  const wrong = `@UseGuards(${guard})`;
  showsLive({ ...unusable, name: `10 skips ${wrong}`, on: ["nest10"], wrong, message: "runs without it" });
}

for (const wrong of ["@UseGuards(Staff)", "@UseGuards(Scoped)", "@UseInterceptors(Deny)"]) {
  showsLive({
    ...unusable,
    name: `later versions refuse ${wrong}`,
    on: ["nest11", "nest12"],
    wrong,
    message: "the application does not start",
    fails: { startupError: true },
  });
}

showsLive({
  ...open,
  name: "a guard without a decorator is given no dependencies",
  app: (decorator) =>
    bills(`
      @Injectable() class Keys { has(): boolean { return false; } }
      ${decorator} class Keyed {
        constructor(private keys: Keys) {}
        canActivate(): boolean { return this.keys.has(); }
      }`)("@UseGuards(Keyed)"),
  wrong: "",
  right: "@Injectable()",
  message: "answers 500",
  fails: { status: 500 },
});

const roles = ({
  onClass = "",
  onMethod = "",
  guard = "RolesGuard",
  targets = "context.getHandler(), context.getClass()",
}) => `
  const Roles = (...roles: string[]) => SetMetadata("roles", roles);
  @Injectable() class Anyone { canActivate(): boolean { return true; } }
  @Injectable() class RolesGuard {
    constructor(private reflector: Reflector) {}
    canActivate(context: ExecutionContext): boolean {
      return this.reflector.getAllAndOverride("roles", [${targets}])?.includes("clerk") ?? true;
    }
  }
  ${onClass} @UseGuards(${guard}) @Controller("bills") class Bills { ${onMethod} @Get() ${LIST} }`;
const [ADMIN, CLERK] = [`@Roles("admin")`, `@Roles("clerk")`];

for (const [message, right, change] of [
  ["no guard of `GET /bills` reads it", { onMethod: ADMIN }, { guard: "Anyone" }],
  ["only on the handler", { onClass: ADMIN }, { targets: "context.getHandler()" }],
  [
    "looks at the class first",
    { onClass: CLERK, onMethod: ADMIN },
    { targets: "context.getClass(), context.getHandler()" },
  ],
  ["has the same key", { onMethod: ADMIN }, { onMethod: `${CLERK} ${ADMIN}` }],
]) {
  showsLive({ ...open, name: `roles: ${message}`, app: roles, wrong: { ...right, ...change }, right, message });
}

const middleware =
  (setUp = "", version = "") =>
  (chain) => `
  function deny(req, res, next) { throw new ForbiddenException(); }
  @Controller({ path: "bills", ${version} }) class Bills { @Get() ${LIST} }
  @Module({ controllers: [Bills] }) class AppModule {
    configure(consumer: MiddlewareConsumer) { consumer.apply(deny)${chain}; }
  }
  ${setUp}`;
const bound = { ...open, app: middleware(), right: `.forRoutes("bills")` };

showsLive({ ...bound, name: "middleware is given no routes", wrong: "", message: "it never runs" });
showsLive({ ...bound, name: "a path is misspelt", wrong: `.forRoutes("bill")`, message: "it matches no route" });

showsLive({
  ...bound,
  name: "the global prefix is added twice",
  on: ["nest10", "nest11-fastify"],
  app: middleware(`app.setGlobalPrefix("api");`),
  wrong: `.forRoutes("api/bills")`,
  message: "Leave out `api`",
  request: "GET /api/bills",
});

showsLive({
  ...bound,
  name: "a path lacks its version",
  on: ["nest10", "nest11", "nest12"],
  app: middleware("app.enableVersioning();", `version: "1"`),
  wrong: `.forRoutes("bills")`,
  right: `.forRoutes("v1/bills")`,
  message: "Begin it with the version",
  request: "GET /v1/bills",
});

showsLive({
  ...bound,
  name: "an exclusion excludes nothing",
  wrong: `.exclude("bills/*").forRoutes(Bills)`,
  right: `.exclude("bills").forRoutes(Bills)`,
  message: "`deny` still runs for `GET /bills`",
  fails: { status: 403 },
  answers: { status: 200 },
});

showsLive({
  ...open,
  name: "a global guard comes after start-up",
  on: ["nest10", "nest12"],
  app: (steps) => `${bills("")("")}
    @Module({ controllers: [Bills] }) class AppModule {}
    async function bootstrap() {
      const app = await NestFactory.create(AppModule, { logger: false });
      ${steps}
      await app.listen(3000);
    }
    bootstrap();`,
  wrong: "await app.init(); app.useGlobalGuards(new Deny());",
  right: "app.useGlobalGuards(new Deny()); await app.init();",
  message: "Move it above `init()`",
});
