import rule from "../../lib/rules/no-ineffective-filter.js";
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
const TIMED = `
  const Timed = () => (target, key, descriptor) => {
    const original = descriptor.value;
    descriptor.value = function (...args) { return original.apply(this, args); };
  };`;
const SHOP = `
  @Controller("users") class Users { @Get() list() {} @Get(":id") show() {} }
  @Controller("bills") class Bills { @Get("due") due() {} }
  function signedIn(req, res, next) { req.headers.authorization ? next() : res.sendStatus(401); }`;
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
      name: "a stub in a test that starts no application",
      filename: "guards.spec.ts",
      code: `class Stub {} @Controller() class Sample { @UseGuards(Stub) @Get() show() {} }`,
    },
    {
      name: "a wrapper below the guard",
      code: `
        ${AUTH} ${TIMED}
        @Controller("bills") class Bills {
          @Get() @UseGuards(Auth) @Timed() list() {}
        }
      `,
    },
    {
      name: "a wrapper above the verb, which loses the whole route",
      code: `
        ${AUTH} ${TIMED}
        @Controller("bills") class Bills {
          @Timed() @Get() @UseGuards(Auth) list() {}
        }
      `,
    },
    {
      name: "a handler of messages",
      code: `
        import { MessagePattern } from "@nestjs/microservices"; ${AUTH}
        @Controller("bills") class Bills {
          @UseGuards(Auth) @MessagePattern("sum") sum() {}
        }
      `,
    },
    {
      name: "a resolver",
      code: `
        import { Query, Resolver } from "@nestjs/graphql"; ${AUTH}
        @Resolver() class Bills { @UseGuards(Auth) @Query() bills() {} }
      `,
    },
    {
      name: "a decorator that may declare a route",
      code: `
        import { Endpoint } from "./missing"; ${AUTH}
        @Controller("bills") class Bills {
          @UseGuards(Auth) @Endpoint() list() {}
        }
      `,
    },
    {
      name: "an override with guards of its own",
      code: `
        ${AUTH} ${ROLES}
        class Crud { @UseGuards(Auth) @Delete(":id") remove() { return 1; } }
        @Controller("bills") class Bills extends Crud {
          @UseGuards(RolesGuard) @Delete(":id") remove() { return super.remove(); }
        }
      `,
    },
    {
      name: "an override that is public",
      code: `
        ${AUTH} ${ROLES}
        class Crud { @UseGuards(Auth) @Delete(":id") remove() { return 1; } }
        @Controller("bills") class Bills extends Crud {
          @Public() @Delete(":id") remove() { return super.remove(); }
        }
      `,
    },
    {
      name: "an override whose class has the guard",
      code: `
        ${AUTH} ${ROLES}
        class Crud { @UseGuards(Auth) @Delete(":id") remove() { return 1; } }
        @UseGuards(Auth) @Controller("bills") class Bills extends Crud {
          @Delete(":id") remove() { return super.remove(); }
        }
      `,
    },
    {
      name: "an override that is no route",
      code: `
        ${AUTH} ${ROLES}
        class Crud { @UseGuards(Auth) @Delete(":id") remove() { return 1; } }
        @Controller("bills") class Bills extends Crud {
          @SetMetadata('audit', true) remove() { return super.remove(); }
        }
      `,
    },
    {
      name: "a list of guards that may be empty",
      code: `
        const Guarded = (...guards) => applyDecorators(UseGuards(...guards));
        @Controller("bills") class Bills {
          @Guarded() @Get() list() {}
        }
      `,
    },
    {
      name: "an inherited canActivate",
      code: `
        ${AUTH}
        class Staff extends Auth {}
        class Jwt extends AuthGuard("jwt") {}
        @Controller("bills") class Bills {
          @UseGuards(Staff, Jwt) @Get() list() {}
        }
      `,
    },
    {
      name: "an anonymous class on 11",
      code: `
        function Scoped(scope) { return class { canActivate() { return scope === "all"; } }; }
        @Controller("bills") class Bills {
          @UseGuards(Scoped("all")) @Get() list() {}
        }
      `,
    },
    {
      name: "a mixin on 10",
      dependencies: { "@nestjs/common": "^10.0.0", "@nestjs/core": "^10.0.0" },
      code: `
        function Scoped(scope) { return class { canActivate() { return scope === "all"; } }; }
        @Controller("bills") class Bills {
          @UseGuards(mixin(Scoped("all"))) @Get() list() {}
        }
      `,
    },
    {
      name: "a guard with its dependencies",
      code: `
        class Keys { has() { return true; } }
        @Injectable() class Keyed {
          constructor(private keys: Keys) {}
          canActivate() { return this.keys.has(); }
        }
        @Controller("bills") class Bills {
          @UseGuards(Keyed) @Get() list() {}
        }
      `,
    },
    {
      name: "a mark that its guard reads",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(RolesGuard) @Get() list() {}
        }
      `,
    },
    {
      name: "a mark on the class that some route checks",
      code: `
        ${AUTH} ${ROLES}
        @Roles("admin") @Controller("bills") class Bills {
          @UseGuards(RolesGuard) @Get() list() {}
          @Get("count") count() {}
        }
      `,
    },
    {
      name: "a mark that opts out",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Public() @SetMetadata("skipRoles", true) @Get() list() {}
        }
      `,
    },
    {
      name: "a mark that restricts nothing",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Roles() @SetMetadata("audit", "bills") @Get() list() {}
        }
      `,
    },
    {
      name: "a guard that cannot be read",
      code: `
        import { Casl } from "nest-casl"; ${ROLES}
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(Casl) @Get() list() {}
        }
      `,
    },
    {
      name: "a guard that hands its context on",
      code: `
        import { decide } from "policies"; ${ROLES}
        class Policy { canActivate(context) { return decide(context); } }
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(Policy) @Get() list() {}
        }
      `,
    },
    {
      name: "a guard that reads it when Passport calls back",
      code: `
        ${ROLES}
        class Jwt extends AuthGuard("jwt") {
          canActivate(context) { return super.canActivate(context); }
          handleRequest(error, user, info, context) { return this.reflector.get("roles", context.getHandler()) && user; }
        }
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(Jwt) @Get() list() {}
        }
      `,
    },
    {
      name: "a decorator that is given its key",
      code: `
        const Roles = Reflector.createDecorator({ key: "roles" });
        @Injectable() class RolesGuard {
          constructor(private reflector: Reflector) {}
          canActivate(context: ExecutionContext) { return !this.reflector.get("roles", context.getHandler()); }
        }
        @Controller("bills") class Bills {
          @Roles(["admin"]) @UseGuards(RolesGuard) @Get() list() {}
        }
      `,
    },
    {
      name: "a shared symbol as the key",
      code: `
        const Roles = (...roles: string[]) => SetMetadata(Symbol.for("roles"), roles);
        @Injectable() class RolesGuard {
          constructor(private reflector: Reflector) {}
          canActivate(context: ExecutionContext) { return !this.reflector.get(Symbol.for("roles"), context.getHandler()); }
        }
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(RolesGuard) @Get() list() {}
        }
      `,
    },
    {
      name: "a mark that a service reads",
      files: {
        "bills.ts": `
        ${NEST} ${ROLES}
        @Controller("bills") class Bills { @Roles("admin") @Get() list() {} }
      `,
        "menu.ts": `
        export const rolesOf = (handler) => Reflect.getMetadata("roles", handler);
      `,
      },
    },
    {
      name: "a global guard in another file",
      files: {
        "roles.ts": `
        ${NEST}
        export const Roles = Reflector.createDecorator<string[]>();
        @Injectable() export class RolesGuard {
          constructor(private reflector: Reflector) {}
          canActivate(context: ExecutionContext) { return !this.reflector.get(Roles, context.getHandler()); }
        }
      `,
        "bills.ts": `
        ${NEST}
        import { Roles } from "./roles";
        @Controller("bills") export class Bills {
          @Roles(["admin"]) @Get() list() {}
        }
      `,
        "main.ts": `
        ${NEST}
        import { Bills } from "./bills";
        import { RolesGuard } from "./roles";
        @Module({ controllers: [Bills], providers: [{ provide: APP_GUARD, useClass: RolesGuard }] }) class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "a method's mark in place of its class's",
      code: `
        ${AUTH} ${ROLES}
        @Roles("admin") @UseGuards(RolesGuard) @Controller("bills") class Bills {
          @Roles("clerk") @Get() list() {}
        }
      `,
    },
    {
      name: "paths that match",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).exclude("users/:key").forRoutes("users", "bills/*", "*", Bills); }
        }
        const app = await NestFactory.create(AppModule);
        app.setGlobalPrefix("api");
        await app.listen(3000);
      `,
      },
    },
    {
      name: "middleware that answers its path",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply((req, res) => res.send("ok")).forRoutes("ping"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "installed middleware, which may answer",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        import proxy from "http-proxy-middleware";
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(proxy({})).forRoutes("legacy"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "a path that other middleware answers",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        import board from "some-board";
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes("queues"); }
        }
        const app = await NestFactory.create(AppModule);
        app.use("/queues", board());
        await app.listen(3000);
      `,
      },
    },
    {
      name: "a path that the adapter serves",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).exclude("favicon.ico").forRoutes("docs", "users"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "an application that is not read in full",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        import { Orders } from "./missing";
        @Module({ imports: [Orders], controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes("orders"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "a path with its version",
      dependencies: { "@nestjs/common": "^10.0.0", "@nestjs/core": "^10.0.0" },
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes("v1/users", { path: "bills/due", method: RequestMethod.GET, version: "1" }); }
        }
        const app = await NestFactory.create(AppModule);
        app.enableVersioning({ defaultVersion: "1" });
        await app.listen(3000);
      `,
      },
    },
    {
      name: "a global guard before start-up",
      files: {
        "main.ts": `
        ${NEST} ${AUTH} ${SHOP}
        @Module({ controllers: [Users] }) class AppModule {}
        const app = await NestFactory.create(AppModule);
        app.useGlobalGuards(new Auth());
        await app.listen(3000);
      `,
      },
    },
    {
      name: "a start-up that is not awaited",
      files: {
        "main.ts": `
        ${NEST} ${AUTH} ${SHOP}
        @Module({ controllers: [Users] }) class AppModule {}
        const app = await NestFactory.create(AppModule);
        app.listen(3000);
        app.useGlobalGuards(new Auth());
      `,
      },
    },
  ],
  invalid: [
    {
      name: "a guard under a wrapper",
      code: `
        ${AUTH} ${TIMED}
        @Controller("bills") class Bills {
          @Get() @Timed() @UseGuards(Auth) list() {}
        //                ^^^^^^^^^^^^^^^^ \`@UseGuards\` has no effect: \`@Timed\` replaces the method that it is stored on, so \`GET /bills\` runs without it. Put \`@Timed\` below it.
        }
      `,
    },
    {
      name: "a guard on a helper",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Get() list() { return this.load(); }
          @UseGuards(Auth) load() {}
       // ^^^^^^^^^^^^^^^^ \`@UseGuards\` has no effect: \`load\` is no route, and a direct call of it runs no filters. Put it on the route's handler, or on its controller.
        }
      `,
    },
    {
      name: "a guard in a service",
      code: `
        ${AUTH}
        @Injectable() class BillsService {
          @UseGuards(Auth) load() {}
       // ^^^^^^^^^^^^^^^^ \`@UseGuards\` has no effect: \`load\` is no route, and a direct call of it runs no filters. Put it on the route's handler, or on its controller.
        }
      `,
    },
    {
      name: "an override without the guard",
      code: `
        ${AUTH} ${ROLES}
        class Crud { @UseGuards(Auth) @Delete(":id") remove() { return 1; } }
        @Controller("bills") class Bills extends Crud {
          @Delete(":id") remove() { return super.remove(); }
        //               ^^^^^^ \`@UseGuards\` on \`Crud.remove\` has no effect: this override does not inherit it, so \`DELETE /bills/:id\` runs without it. Repeat it here.
        }
      `,
    },
    {
      name: "an override without the roles",
      code: `
        ${AUTH} ${ROLES}
        class Crud { @Roles("admin") @Delete(":id") remove() { return 1; } }
        @UseGuards(RolesGuard) @Controller("bills") class Bills extends Crud {
          @Delete(":id") remove() { return super.remove(); }
        //               ^^^^^^ \`@Roles\` on \`Crud.remove\` has no effect: this override does not inherit it, so \`DELETE /bills/:id\` runs without it. Repeat it here.
        }
      `,
    },
    {
      name: "no guard named",
      code: `
        @Controller("bills") class Bills {
          @UseGuards() @Get() list() {}
       // ^^^^^^^^^^^^ \`@UseGuards()\` has no effect: it names no guard, so it refuses nobody. Name one, or remove it.
        }
      `,
    },
    {
      name: "a class with no canActivate on 10",
      dependencies: { "@nestjs/common": "^10.0.0", "@nestjs/core": "^10.0.0" },
      code: `
        @Injectable() class Staff { check() { return false; } }
        @Controller("bills") class Bills {
          @UseGuards(Staff) @Get() list() {}
        //           ^^^^^ \`Staff\` has no effect: it has no \`canActivate\` method, so \`GET /bills\` runs without it. Add one, or bind it as what it is.
        }
      `,
    },
    {
      name: "a guard as an interceptor on 11",
      dependencies: { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0" },
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @UseInterceptors(Auth) @Get() list() {}
        //                 ^^^^ \`Auth\` has no effect: it has no \`intercept\` method, so the application does not start. Add one, or bind it as what it is.
        }
      `,
    },
    {
      name: "an uncalled factory",
      dependencies: { "@nestjs/common": "^10.0.0", "@nestjs/core": "^10.0.0" },
      code: `
        function Scoped(scope) { return class { canActivate() { return scope === "all"; } }; }
        @Controller("bills") class Bills {
          @UseGuards(Scoped) @Get() list() {}
        //           ^^^^^^ \`Scoped\` has no effect: it is a function, so \`GET /bills\` runs without it. Call it if it is a factory, or else write a class with \`canActivate\`.
        }
      `,
    },
    {
      name: "an anonymous class on 10",
      dependencies: { "@nestjs/common": "^10.0.0", "@nestjs/core": "^10.0.0" },
      code: `
        function Scoped(scope) { return class { canActivate() { return scope === "all"; } }; }
        @Controller("bills") class Bills {
          @UseGuards(Scoped("all")) @Get() list() {}
        //           ^^^^^^^^^^^^^ \`Scoped\` has no effect: Nest 10 skips a class that has no name, so \`GET /bills\` runs without it. Name the class, and wrap it in \`mixin()\`.
        }
      `,
    },
    {
      name: "a guard that is given no dependencies",
      code: `
        class Keys { has() { return true; } }
        class Keyed {
          constructor(private keys: Keys) {}
        //            ^^^^^^^^^^^^^^^^^^ The injection of \`keys\` has no effect: \`Keyed\` has no decorator, so it is given \`undefined\` and \`GET /bills\` answers 500. Add \`@Injectable()\`.
          canActivate() { return this.keys.has(); }
        }
        @Controller("bills") class Bills {
          @UseGuards(Keyed) @Get() list() {}
        }
      `,
    },
    {
      name: "roles with no guard",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Roles("admin") @Get() list() {}
       // ^^^^^^^^^^^^^^^ \`@Roles\` has no effect: no guard of \`GET /bills\` reads it, so it keeps nobody out. Bind the guard that checks it.
        }
      `,
    },
    {
      name: "roles with a guard that only authenticates",
      code: `
        ${AUTH} ${ROLES}
        class Jwt extends AuthGuard("jwt") {
          canActivate(context) { return super.canActivate(context); }
        }
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(Auth, Jwt) @Get() list() {}
       // ^^^^^^^^^^^^^^^ \`@Roles\` has no effect: no guard of \`GET /bills\` reads it, so it keeps nobody out. Bind the guard that checks it.
        }
      `,
    },
    {
      name: "a guard that reads another key",
      code: `
        const Roles = (...roles: string[]) => SetMetadata("roles", roles);
        @Injectable() class RolesGuard {
          constructor(private reflector: Reflector) {}
          canActivate(context: ExecutionContext) { return !this.reflector.get("role", context.getHandler()); }
        }
        @Controller("bills") class Bills {
          @Roles("admin") @UseGuards(RolesGuard) @Get() list() {}
       // ^^^^^^^^^^^^^^^ \`@Roles\` has no effect: no guard of \`GET /bills\` reads it, so it keeps nobody out. Bind the guard that checks it.
        }
      `,
    },
    {
      name: "a guard that is only a provider",
      files: {
        "roles.ts": `
        ${NEST}
        export const Roles = Reflector.createDecorator<string[]>();
        @Injectable() export class RolesGuard {
          constructor(private reflector: Reflector) {}
          canActivate(context: ExecutionContext) { return !this.reflector.get(Roles, context.getHandler()); }
        }
      `,
        "bills.ts": `
        ${NEST}
        import { Roles } from "./roles";
        @Controller("bills") export class Bills {
          @Roles(["admin"]) @Get() list() {}
       // ^^^^^^^^^^^^^^^^^ \`@Roles\` has no effect: no guard of \`GET /bills\` reads it, so it keeps nobody out. Bind the guard that checks it.
        }
      `,
        "main.ts": `
        ${NEST}
        import { Bills } from "./bills";
        import { RolesGuard } from "./roles";
        @Module({ controllers: [Bills], providers: [RolesGuard] }) class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "a class's mark, and a guard that reads the handler",
      code: `
        const Roles = (...roles: string[]) => SetMetadata("roles", roles);
        @Injectable() class RolesGuard {
          constructor(private reflector: Reflector) {}
          canActivate(context: ExecutionContext) { return !this.reflector.get("roles", context.getHandler()); }
        }
        @Roles("admin") @UseGuards(RolesGuard) @Controller("bills") class Bills {
     // ^^^^^^^^^^^^^^^ \`@Roles\` has no effect: \`RolesGuard\` looks for it only on the handler, so \`GET /bills\` is not checked for it. Have it call \`getAllAndOverride\` with \`[context.getHandler(), context.getClass()]\`.
          @Get() list() {}
        }
      `,
    },
    {
      name: "a guard that looks at the class first",
      code: `
        const Roles = (...roles: string[]) => SetMetadata("roles", roles);
        @Injectable() class RolesGuard {
          constructor(private reflector: Reflector) {}
          canActivate(context: ExecutionContext) { return !this.reflector.getAllAndOverride("roles", [context.getClass(), context.getHandler()]); }
        }
        @Roles("clerk") @UseGuards(RolesGuard) @Controller("bills") class Bills {
          @Roles("admin") @Get() list() {}
       // ^^^^^^^^^^^^^^^ \`@Roles\` has no effect: \`RolesGuard\` looks at the class first, so the class's value counts for \`GET /bills\`. Have it call \`getAllAndOverride\` with \`[context.getHandler(), context.getClass()]\`.
        }
      `,
    },
    {
      name: "the same mark twice",
      code: `
        ${AUTH} ${ROLES}
        @Controller("bills") class Bills {
          @Roles("clerk")
          @Roles("admin")
       // ^^^^^^^^^^^^^^^ \`@Roles\` has no effect: \`@Roles\` above it has the same key, and replaces it for \`GET /bills\`. Merge the two.
          @UseGuards(RolesGuard) @Get() list() {}
        }
      `,
    },
    {
      name: "apply without forRoutes",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn); }
        //                                     ^^^^^^^^ \`signedIn\` has no effect: \`apply()\` is given no routes, so it never runs. Add \`.forRoutes(…)\`.
        }
        ${START}
      `,
      },
    },
    {
      name: "a misspelt path",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes("user"); }
        //                                                         ^^^^^^ \`user\` in \`forRoutes\` has no effect: it matches no route. Correct the path, or remove it.
        }
        ${START}
      `,
      },
    },
    {
      name: "the global prefix in a path",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes("api/users"); }
        //                                                         ^^^^^^^^^^^ \`api/users\` in \`forRoutes\` has no effect: it matches no route, so \`signedIn\` does not run for \`GET /api/users\`. Leave out \`api\`: Nest adds the global prefix itself.
        }
        const app = await NestFactory.create(AppModule);
        app.setGlobalPrefix("api");
        await app.listen(3000);
      `,
      },
    },
    {
      name: "app.use without the global prefix",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes(Bills); }
        }
        const app = await NestFactory.create(AppModule);
        app.setGlobalPrefix("api");
        app.use("/users", signedIn);
        //      ^^^^^^^^ \`/users\` in \`use\` has no effect: it matches no route, so \`signedIn\` does not run for \`GET /api/users\`. Begin it with the global prefix, \`/api\`.
        await app.listen(3000);
      `,
      },
    },
    {
      name: "a path without its version",
      dependencies: { "@nestjs/common": "^10.0.0", "@nestjs/core": "^10.0.0" },
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes("users"); }
        //                                                         ^^^^^^^ \`users\` in \`forRoutes\` has no effect: it matches no route, so \`signedIn\` does not run for \`GET /v1/users\`. Begin it with the version, \`v1\`.
        }
        const app = await NestFactory.create(AppModule);
        app.enableVersioning({ defaultVersion: "1" });
        await app.listen(3000);
      `,
      },
    },
    {
      name: "an exact path",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes({ path: "bills", method: RequestMethod.ALL }); }
        //                                                                 ^^^^^^^ \`bills\` in \`forRoutes\` has no effect: it matches no route, so \`signedIn\` does not run for \`GET /bills/due\`. It stands for that very path only: add a wildcard for those below it.
        }
        ${START}
      `,
      },
    },
    {
      name: "the wrong method",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes({ path: "users", method: RequestMethod.POST }); }
        //                                                                 ^^^^^^^ \`users\` in \`forRoutes\` has no effect: it matches no route, so \`signedIn\` does not run for \`GET /users\`. Correct its \`method\`.
        }
        ${START}
      `,
      },
    },
    {
      name: "an exclusion of nothing",
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).exclude("bills").forRoutes("*"); }
        //                                                       ^^^^^^^ \`bills\` in \`exclude\` has no effect: it matches no route, so \`signedIn\` still runs for \`GET /bills/due\`. It stands for that very path only: add a wildcard for those below it.
        }
        ${START}
      `,
      },
    },
    {
      name: "a star in an exclusion on 10",
      dependencies: { "@nestjs/common": "^10.0.0", "@nestjs/core": "^10.0.0" },
      files: {
        "main.ts": `
        ${NEST} ${SHOP}
        @Module({ controllers: [Users, Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).exclude("bills/*").forRoutes("*"); }
        //                                                       ^^^^^^^^^ \`bills/*\` in \`exclude\` has no effect: it matches no route, so \`signedIn\` still runs for \`GET /bills/due\`. Write the wildcard as \`(.*)\` on this version of Nest.
        }
        ${START}
      `,
      },
    },
    {
      name: "a global guard after start-up",
      files: {
        "main.ts": `
        ${NEST} ${AUTH} ${SHOP}
        @Module({ controllers: [Users] }) class AppModule {}
        const app = await NestFactory.create(AppModule);
        await app.init();
        app.useGlobalGuards(new Auth());
        //  ^^^^^^^^^^^^^^^ \`useGlobalGuards\` has no effect: \`init()\` has registered the routes by then, so they run without it. Move it above \`init()\`.
        await app.listen(3000);
      `,
      },
    },
  ],
});
