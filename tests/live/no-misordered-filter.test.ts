import { showsLive } from "./harness/index.js";

const rule = "no-misordered-filter";
const GUARDS = `
  @Injectable() class Auth {
    canActivate(context: ExecutionContext): boolean {
      context.switchToHttp().getRequest().user = { isAdmin: true };
      return true;
    }
  }
  @Injectable() class Admin {
    canActivate(context: ExecutionContext): boolean { return context.switchToHttp().getRequest().user.isAdmin; }
  }
  @Injectable() class PoliteAdmin {
    canActivate(context: ExecutionContext): boolean { return context.switchToHttp().getRequest().user?.isAdmin; }
  }
`;
const bills = (decorators) => `${GUARDS}
  @Controller("bills") class Bills { ${decorators} @Get() list(): string[] { return []; } }`;
const served = { rule, request: "GET /bills", answers: { status: 200 } };

showsLive({
  ...served,
  name: "a guard that reads the user too early crashes",
  on: ["nest10", "nest11", "nest12-fastify"],
  app: bills,
  wrong: "@UseGuards(Admin, Auth)",
  right: "@UseGuards(Auth, Admin)",
  message: "answers 500",
  fails: { status: 500 },
});

showsLive({
  ...served,
  name: "stacked guards run from the bottom up",
  on: ["nest11"],
  app: bills,
  wrong: "@UseGuards(Auth) @UseGuards(PoliteAdmin)",
  right: "@UseGuards(Auth, PoliteAdmin)",
  message: /refuses even those who are entitled\. Stacked/,
  fails: { status: 403 },
});

showsLive({
  ...served,
  name: "a global guard runs before the route's own",
  on: ["nest11"],
  app: (globals) => `${bills("@UseGuards(Auth)")}
    app.useGlobalGuards(${globals});`,
  wrong: "new Admin()",
  right: "new Auth(), new Admin()",
  message: "global level run first",
  fails: { status: 500 },
});

showsLive({
  ...served,
  name: "middleware that tests the user too early refuses everyone",
  on: ["express5"],
  app: (chain) => `
    import express from "express";
    const app = express();
    function identify(req, res, next) { req.user = { name: "Ada" }; next(); }
    function requireUser(req, res, next) {
      if (!req.user) return res.sendStatus(401);
      next();
    }
    app.get("/bills", ${chain}, (req, res) => { res.json([]); });`,
  wrong: "requireUser, identify",
  right: "identify, requireUser",
  message: "runs before `identify` sets it",
  fails: { status: 401 },
});

showsLive({
  rule,
  name: "authentication that is mounted after start-up comes behind the routes",
  on: ["nest11"],
  app: (steps) => `${bills("")}
    @Module({ controllers: [Bills] }) class AppModule {}
    function signedIn(req, res, next) { req.headers.authorization ? next() : res.sendStatus(401); }
    async function bootstrap() {
      const app = await NestFactory.create(AppModule, { logger: false });
      ${steps}
      await app.listen(3000);
    }
    bootstrap();`,
  wrong: "await app.init(); app.use(signedIn);",
  right: "app.use(signedIn); await app.init();",
  message: "Move it above `init()`",
  request: "GET /bills",
  fails: { status: 200 },
  answers: { status: 401 },
});
