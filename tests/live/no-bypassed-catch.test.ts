import { showsLive } from "./harness/index.js";

const rule = "no-bypassed-catch";

showsLive({
  name: "a promise that is returned without `await` rejects past the catch",
  rule,
  on: ["nest11"],
  app: (keyword) => `
    class Missing extends Error {}
    @Injectable() class Users { async load(): Promise<object> { throw new Missing(); } }
    @Controller() class Api {
      constructor(private users: Users) {}
      @Get() async show(): Promise<object> {
        try {
          return ${keyword} this.users.load();
        } catch {
          throw new NotFoundException();
        }
      }
    }`,
  wrong: "",
  right: "await",
  message: "never sees its rejection",
  request: "GET /",
  fails: { status: 500 },
  answers: { status: 404 },
});

showsLive({
  name: "a service's promise rejects past its catch",
  rule,
  on: ["nest11"],
  app: (keyword) => `
    class Missing extends Error {}
    @Injectable() class Users {
      async find(): Promise<object> { try { return ${keyword} this.load(); } catch { throw new NotFoundException(); } }
      private async load(): Promise<object> { throw new Missing(); }
    }
    @Controller() class Api {
      constructor(private users: Users) {}
      @Get() show(): Promise<object> { return this.users.find(); }
    }`,
  wrong: "",
  right: "await",
  message: "which `GET /` calls",
  request: "GET /",
  fails: { status: 500 },
  answers: { status: 404 },
});

showsLive({
  name: "an interceptor's catch does not see the handler's error",
  rule,
  on: ["nest11"],
  app: (body) => `
    import { catchError } from "rxjs";
    @Injectable() class Mapper { intercept(context: ExecutionContext, next: CallHandler) { ${body} } }
    @Controller() class Api {
      @UseInterceptors(Mapper) @Get() show(): object { throw new ConflictException(); }
    }`,
  wrong: "try { return next.handle(); } catch { throw new NotFoundException(); }",
  right: "return next.handle().pipe(catchError(() => { throw new NotFoundException(); }));",
  message: "never sees an error of the handler",
  request: "GET /",
  fails: { status: 409 },
  answers: { status: 404 },
});
