import rule from "../../lib/rules/require-guard.js";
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
      name: "a guard on the method",
      code: `
        ${AUTH}
        @Controller("bills") class Bills {
          @UseGuards(Auth) @Get() list() {}
        }
      `,
    },
    {
      name: "a guard on the class",
      code: `
        @UseGuards(AuthGuard("jwt")) @Controller("bills") class Bills {
          @Get() list() {}
        }
      `,
    },
    {
      name: "a composed guard",
      code: `
        ${AUTH}
        const Staff = () => applyDecorators(UseGuards(Auth));
        @Controller("bills") class Bills {
          @Staff() @Get() list() {}
        }
      `,
    },
    {
      name: "a global guard",
      files: {
        "main.ts": `
        ${NEST}
        ${AUTH}
        @Controller("bills") class Bills {
          @Get() list() {}
        }
        @Module({ controllers: [Bills], providers: [{ provide: APP_GUARD, useClass: Auth }] }) class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "authentication middleware",
      files: {
        "main.ts": `
        ${NEST}
        function signedIn(req, res, next) {
          if (!req.headers.authorization) throw new UnauthorizedException();
          next();
        }
        @Controller("bills") class Bills {
          @Get() list() {}
        }
        @Module({ controllers: [Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).forRoutes("bills"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "middleware that cannot be read",
      files: {
        "main.ts": `
        ${NEST}
        import gate from "some-gate";
        @Controller("bills") class Bills {
          @Get() list() {}
        }
        @Module({ controllers: [Bills] }) class AppModule {
          configure(consumer) { consumer.apply(gate()).forRoutes("*"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "a decorator that cannot be read",
      code: `
        import { Secured } from "./missing";
        @Controller("bills") class Bills {
          @Secured() @Get() list() {}
        }
      `,
    },
    {
      name: "a public mark",
      code: `
        const Public = () => SetMetadata("open", true);
        @Controller("bills") class Bills {
          @Public() @Get() list() {}
        }
      `,
    },
    {
      name: "a public key",
      code: `
        @Controller("bills") class Bills {
          @SetMetadata("isPublic", true) @Get() list() {}
        }
      `,
    },
    {
      name: "a mark that the options name",
      options: [{ public: ["Open"] }],
      code: `
        const Open = () => SetMetadata("open", true);
        @Controller("bills") class Bills {
          @Open() @Get() list() {}
        }
      `,
    },
    {
      name: "a route that the options allow",
      options: [{ allow: ["GET /bil*"] }],
      code: `
        @Controller("bills") class Bills {
          @Get() list() {}
        }
      `,
    },
    {
      name: "a preflight route",
      dependencies: { express: "^5.0.0" },
      files: {
        "main.js": `
        import express from "express";
        const app = express();
        function signedIn(req, res, next) { req.headers.authorization ? next() : res.sendStatus(401); }
        app.options("/bills", (req, res) => res.sendStatus(204));
        app.listen(3000);
      `,
      },
    },
    {
      name: "a router's middleware",
      dependencies: { express: "^5.0.0" },
      files: {
        "main.js": `
        import express from "express";
        const app = express();
        function signedIn(req, res, next) { req.headers.authorization ? next() : res.sendStatus(401); }
        app.use(signedIn);
        app.get("/bills", (req, res) => res.json([]));
        app.listen(3000);
      `,
      },
    },
  ],
  invalid: [
    {
      name: "no guard",
      code: `
        @Controller("bills") class Bills {
          @Get() list() {}
       // ^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        }
      `,
    },
    {
      name: "a mark that is not named",
      code: `
        const Open = () => SetMetadata("open", true);
        @Controller("bills") class Bills {
          @Open() @Get() list() {}
        //        ^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        }
      `,
    },
    {
      name: "a throttler",
      code: `
        @Controller("bills") class Bills {
          @UseGuards(ThrottlerGuard) @Get() list() {}
        //                           ^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        }
      `,
    },
    {
      name: "a global subclass of the throttler",
      files: {
        "main.ts": `
        ${NEST}
        class Limits extends ThrottlerGuard {}
        @Controller("bills") class Bills {
          @Get() list() {}
       // ^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        }
        @Module({ controllers: [Bills], providers: [{ provide: APP_GUARD, useClass: Limits }] }) class AppModule {}
        ${START}
      `,
      },
    },
    {
      name: "middleware that only logs",
      files: {
        "main.ts": `
        ${NEST}
        function log(req, res, next) { console.log(req.user); next(); }
        @Controller("bills") class Bills {
          @Get() list() {}
       // ^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        }
        @Module({ controllers: [Bills] }) class AppModule {
          configure(consumer) { consumer.apply(log).forRoutes("*"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "a route that authentication leaves out",
      files: {
        "main.ts": `
        ${NEST}
        function signedIn(req, res, next) {
          if (!req.headers.authorization) throw new UnauthorizedException();
          next();
        }
        @Controller("bills") class Bills {
          @Get() list() {}
       // ^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        }
        @Module({ controllers: [Bills] }) class AppModule {
          configure(consumer) { consumer.apply(signedIn).exclude("bills").forRoutes("*"); }
        }
        ${START}
      `,
      },
    },
    {
      name: "another method than the one allowed",
      options: [{ allow: ["POST /bills"] }],
      code: `
        @Controller("bills") class Bills {
          @Get() list() {}
       // ^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        }
      `,
    },
    {
      name: "a route without the middleware",
      dependencies: { express: "^5.0.0" },
      files: {
        "main.js": `
        import express from "express";
        const app = express();
        function signedIn(req, res, next) { req.headers.authorization ? next() : res.sendStatus(401); }
        app.post("/bills", signedIn, (req, res) => res.json([]));
        app.get("/bills", (req, res) => res.json([]));
     // ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /bills\` is open to anyone: no filter asks for credentials. Guard it, or mark it as public.
        app.listen(3000);
      `,
      },
    },
  ],
});
