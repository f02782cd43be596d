import rule from "../../lib/rules/no-misordered-filter.js";
import { testRule } from "../support/rule-tester.js";

const NEST = `
  import { applyDecorators, Controller, Delete, ExecutionContext, ForbiddenException, Get, Injectable, mixin, Module,
    Post, RequestMethod, SetMetadata, UnauthorizedException, UseGuards, UseInterceptors } from "@nestjs/common";
  import { APP_GUARD, NestFactory, Reflector } from "@nestjs/core";
  import { AuthGuard } from "@nestjs/passport";
  import { ThrottlerGuard } from "@nestjs/throttler";
`;
const AUTH = `
  @Injectable() class Auth {
    canActivate(context: ExecutionContext) {
      const request = context.switchToHttp().getRequest();
      request.user = { name: request.headers.authorization };
      return true;
    }
  }`;
const ROLES = `
  const Roles = (...roles: string[]) => SetMetadata("roles", roles);
  const Public = () => SetMetadata("isPublic", true);
  @Injectable() class RolesGuard {
    constructor(private reflector: Reflector) {}
    canActivate(context: ExecutionContext) {
      const roles = this.reflector.getAllAndOverride("roles", [context.getHandler(), context.getClass()]);
      if (!roles) return true;
      const { user } = context.switchToHttp().getRequest();
      return roles.some((role) => user.roles?.includes(role));
    }
  }`;
const START = `
  async function start() {
    const app = await NestFactory.create(AppModule);
    await app.listen(3000);
  }
  start();`;

testRule(rule, {
  prelude: NEST,
  valid: [
    {
      name: "the right order",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Auth, Check) @Get() list() {}
        }
      `,
    },
    {
      name: "no later filter sets it",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check) @Get() list() {}
        }
      `,
    },
    {
      name: "an earlier guard sets it too",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(AuthGuard("jwt"), Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "an earlier guard cannot be read",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Elsewhere, Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a fallback on the address",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return this.limiter.allows(request.user?.id ?? request.ip);
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "anonymous requests pass",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            if (!request.user) return true;
            return !request.user.banned;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a negated optional read",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return !request.user?.banned;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a test before the read",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            if (request.user && request.user.banned) throw new ForbiddenException();
            return true;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "another way to be admitted",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user?.isAdmin || request.headers.key === process.env.KEY;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a crash that is caught",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            try { return !request.user.banned; } catch { return true; }
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "it sets the value itself",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            request.user ??= await this.users.find(request.headers.key);
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "it hands the request to code that may set it",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            await authenticate(request);
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "it refuses those who are signed in",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return !request.user;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "it needs the value on other paths only",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            if (!request.url.startsWith("/admin")) return true;
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a list that grows",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            const ids = [];
            if (request.user) ids.push(request.user.id);
            ids.push(request.ip);
            return ids.length > 0;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a flag that a callback sets",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            let ok = false;
            this.keys.forEach(() => { ok = true; });
            if (request.user?.isAdmin) ok = true;
            return ok;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a later guard that only adds to the value",
      code: `
        class Enrich {
          canActivate(context) {
            const request = context.switchToHttp().getRequest();
            request.user = { ...request.user, seen: true };
            return true;
          }
        }
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Enrich) @Get() list() {}
        }
      `,
    },
    {
      name: "a public mark without a value",
      code: `
        const Open = Reflector.createDecorator();
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            if (this.reflector.get(Open, context.getHandler())) return true;
            return request.user.isAdmin;
          }
          constructor(private reflector: Reflector) {}
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Open() @Get() list() {}
        }
      `,
    },
    {
      name: "a route without the mark",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @UseGuards(RolesGuard, Auth)
          @Get() list() {}
        }
      `,
    },
    {
      name: "stacked in the right order",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Roles("admin")
          @UseGuards(RolesGuard)
          @UseGuards(Auth)
          @Get() list() {}
        }
      `,
    },
    {
      name: "combined from left to right",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Roles("admin") @(applyDecorators(UseGuards(Auth), UseGuards(RolesGuard)))
          @Get() list() {}
        }
      `,
    },
    {
      name: "the class authenticates",
      code: `
        ${AUTH} ${ROLES}
        @UseGuards(Auth) @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(RolesGuard)
          @Get() list() {}
        }
      `,
    },
    {
      name: "a global roles guard where there is no mark",
      files: {
        "main.ts": `
        ${NEST} ${AUTH} ${ROLES}
        @Controller("bills") class Bills { @UseGuards(Auth) @Get() list() {} }
        @Module({
          controllers: [Bills],
          providers: [
            { provide: APP_GUARD, useClass: RolesGuard },
          ],
        })
        class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "global guards in the right order",
      files: {
        "main.ts": `
        ${NEST} ${AUTH} ${ROLES}
        @Controller("bills") class Bills { @Roles("admin") @Get() list() {} }
        @Module({
          controllers: [Bills],
          providers: [
            { provide: APP_GUARD, useClass: Auth },
            { provide: APP_GUARD, useClass: RolesGuard },
          ],
        })
        class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "middleware in the right order",
      dependencies: { express: "^5.0.0" },
      files: {
        "main.js": `
        import express from "express";
        const app = express();
        function identify(req, res, next) { req.user = { name: req.headers.authorization }; next(); }
        function requireUser(req, res, next) {
          if (!req.user) return res.sendStatus(401);
          next();
        }
        app.get("/bills", identify, requireUser, (req, res) => res.json([]));
        app.listen(3000);
      `,
      },
    },
  ],
  invalid: [
    {
      name: "a crash",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "a throw",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            if (!request.user) throw new UnauthorizedException();
            return true;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` refuses even those who are entitled. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "an optional chain",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user?.role === "admin";
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` refuses even those who are entitled. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "a default that holds nothing",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            const roles = request.user?.roles ?? [];
            return roles.includes("admin");
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` refuses even those who are entitled. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "a comparison as text",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return this.roles.map(String).includes(String(request.user?.role));
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` refuses even those who are entitled. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "an earlier guard that only throttles and logs",
      code: `
        ${AUTH}
        class Limits extends ThrottlerGuard {
          canActivate(context) { console.log(context); return super.canActivate(context); }
        }
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return request.user.isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Limits, Check, Auth) @Get() list() {}
        //                   ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "nested destructuring",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            const { user: { isAdmin } } = request;
            return isAdmin;
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "a method of its own",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return this.allows(request.user);
          }
          allows(user) { return user.isAdmin; }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, Auth) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Put \`Auth\` first.
        }
      `,
    },
    {
      name: "Passport comes later",
      code: `
        ${AUTH}
        @Injectable() class Check {
          async canActivate(context: ExecutionContext) {
            const request = context.switchToHttp().getRequest();
            return Boolean(request.user);
          }
        }
        @Controller("bills") class Bills {
          @UseGuards(Check, AuthGuard("jwt")) @Get() list() {}
        //           ^^^^^ \`Check\` needs the request's \`user\`, but runs before \`AuthGuard\` sets it, so \`GET /bills\` refuses even those who are entitled. Put \`AuthGuard\` first.
        }
      `,
    },
    {
      name: "a subclass of Passport's guard comes later",
      code: `
        ${ROLES}
        class Jwt extends AuthGuard("jwt") {}
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(ThrottlerGuard, RolesGuard, Jwt) @Get() list() {}
        //                                           ^^^^^^^^^^ \`RolesGuard\` needs the request's \`user\`, but runs before \`Jwt\` sets it, so \`GET /bills\` answers 500. Put \`Jwt\` first.
        }
      `,
    },
    {
      name: "stacked decorators",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Roles("admin")
          @UseGuards(Auth)
          @UseGuards(RolesGuard)
        //           ^^^^^^^^^^ \`RolesGuard\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Stacked decorators run from the bottom up: list both in one, \`Auth\` first.
          @Get() list() {}
        }
      `,
    },
    {
      name: "the class checks and the method authenticates",
      code: `
        ${AUTH} ${ROLES}
        @UseGuards(RolesGuard) @Controller("bills") class Bills {
        //         ^^^^^^^^^^ \`RolesGuard\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Filters at controller level run first: bind both at one level, \`Auth\` first.
          @Roles("admin") @UseGuards(Auth)
          @Get() list() {}
        }
      `,
    },
    {
      name: "a global roles guard",
      files: {
        "main.ts": `
        ${NEST} ${AUTH} ${ROLES}
        @Controller("bills") class Bills { @Roles("admin") @UseGuards(Auth) @Get() list() {} }
        @Module({
          controllers: [Bills],
          providers: [
            { provide: APP_GUARD, useClass: RolesGuard },
        //  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`RolesGuard\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Filters at global level run first: bind both at one level, \`Auth\` first.
          ],
        })
        class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "the order of providers",
      files: {
        "main.ts": `
        ${NEST} ${AUTH} ${ROLES}
        @Controller("bills") class Bills { @Roles("admin") @Get() list() {} }
        @Module({
          controllers: [Bills],
          providers: [
            { provide: APP_GUARD, useClass: RolesGuard },
        //  ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`RolesGuard\` needs the request's \`user\`, but runs before \`Auth\` sets it, so \`GET /bills\` answers 500. Put \`Auth\` first.
            { provide: APP_GUARD, useClass: Auth },
          ],
        })
        class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "middleware",
      dependencies: { express: "^5.0.0" },
      files: {
        "main.js": `
        import express from "express";
        const app = express();
        function identify(req, res, next) { req.user = { name: req.headers.authorization }; next(); }
        function requireUser(req, res, next) {
          if (!req.user) return res.sendStatus(401);
          next();
        }
        app.get("/bills", requireUser, identify, (req, res) => res.json([]));
        //                ^^^^^^^^^^^ \`requireUser\` needs the request's \`user\`, but runs before \`identify\` sets it, so \`GET /bills\` refuses even those who are entitled. Put \`identify\` first.
        app.listen(3000);
      `,
      },
    },
    {
      name: "authentication that is mounted after start-up",
      files: {
        "main.ts": `
        ${NEST}
        @Controller("bills") class Bills { @Get() list() {} }
        @Module({ controllers: [Bills] }) class AppModule {}
        function signedIn(req, res, next) { req.headers.authorization ? next() : res.sendStatus(401); }
        const app = await NestFactory.create(AppModule);
        await app.listen(3000);
        app.use(signedIn);
        //      ^^^^^^^^ \`signedIn\` is out of order: \`listen()\` has registered the routes by then, so they answer before it can refuse anyone. Move it above \`listen()\`.
      `,
      },
    },
  ],
});

const composed = (guards, marker = "") => ({
  files: {
    "staff.ts": `import { applyDecorators, UseGuards } from "@nestjs/common";
      class SignIn { canActivate(context) { context.switchToHttp().getRequest().user = {}; return true; } }
      class Admin { canActivate(context) { return context.switchToHttp().getRequest().user.isAdmin; } }
      export const Staff = () => applyDecorators(UseGuards(${guards}));${marker}`,
    "main.ts": `import { Controller, Get, Module, Post } from "@nestjs/common";
      import { NestFactory } from "@nestjs/core";
      import { Staff } from "./staff";
      @Controller() class Api { @Staff() @Get() list() {} @Staff() @Post() add() {} }
      @Module({ controllers: [Api] }) class App {}
      NestFactory.create(App).then((app) => app.listen(3000));`,
  },
});

testRule(rule, {
  valid: [composed("SignIn, Admin")],
  invalid: [
    composed(
      "Admin, SignIn",
      `
        //                                                 ^^^^^ \`Admin\` needs the request's \`user\`, but runs before \`SignIn\` sets it, so \`GET /\` answers 500. Put \`SignIn\` first.`,
    ),
  ],
});
