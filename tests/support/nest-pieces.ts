/** Puts the members of one Nest class, which start on a line of their own, into a file. */
export const prelude = `
  import { ArgumentsHost, CallHandler, Catch, Controller, ExecutionContext, ForbiddenException, Get, HttpCode,
    HttpStatus, NestInterceptor, NestMiddleware, Next, NotFoundException, Post, Query, Req, Res, UseInterceptors,
    ClassSerializerInterceptor, Redirect } from "@nestjs/common";
  import { BaseExceptionFilter } from "@nestjs/core";
  import { catchError, lastValueFrom, map, of, shareReplay, tap, throwError } from "rxjs";
  import { createReadStream } from "node:fs";
  import { db, tools } from "some-package";
`;

export const controller = (members) => `@Controller("books") class Books {${members}}`;
export const guard = (members) => `class Staff {${members}}`;
export const middleware = (members) => `class Auth implements NestMiddleware {${members}}`;
export const interceptor = (members) => `class Timing implements NestInterceptor {${members}}`;
export const exceptionFilter = (members) => `@Catch() class Errors {${members}}`;

export function nest(major, adapter = "express") {
  const names = ["common", "core", `platform-${adapter}`];
  return Object.fromEntries(names.map((name) => [`@nestjs/${name}`, `^${major}.0.0`]));
}

/** For live tests: `GET /books`, whose handler logs that it ran. */
export const loggingBooks = (decorators = "") => `
  @Controller("books")
  class Books {
    @Get() ${decorators} async all(): Promise<string> {
      console.log("handled");
      await new Promise((resolve) => setTimeout(resolve, 5));
      return "all";
    }
  }
`;

/** The same behind one middleware. */
export const booksBehind = (body) => `
  ${loggingBooks()}
  @Injectable() class Auth implements NestMiddleware { use(req: any, res: any, next: any): any { ${body} } }
  @Module({ controllers: [Books] })
  class AppModule { configure(consumer: MiddlewareConsumer): void { consumer.apply(Auth).forRoutes(Books); } }
`;
