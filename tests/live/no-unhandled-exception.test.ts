import { showsLive } from "./harness/index.js";

const rule = "no-unhandled-exception";

const orders = (decorator, more = "") => `
  class OutOfStock extends Error {}
  ${more}
  @Injectable() class Stock { async reserve(): Promise<object> { throw new OutOfStock(); } }
  @Controller("orders") class Orders {
    constructor(private stock: Stock) {}
    ${decorator} @Post() create(): Promise<object> { return this.stock.reserve(); }
  }`;
const CONFLICTS = `
  @Catch(OutOfStock) class Conflicts {
    catch(error: OutOfStock, host: ArgumentsHost): void { host.switchToHttp().getResponse().status(409).send({}); }
  }`;
const unmapped = {
  rule,
  message: "`POST /orders` answers 500 when `Stock.reserve` throws `OutOfStock`",
  request: "POST /orders",
  fails: { status: 500 },
  answers: { status: 409 },
};

showsLive({
  ...unmapped,
  name: "a domain error that no filter maps is a 500",
  on: ["nest10", "nest11", "nest12-fastify"],
  app: (decorator) => orders(decorator, CONFLICTS),
  wrong: "",
  right: "@UseFilters(Conflicts)",
});

showsLive({
  ...unmapped,
  name: "Nest's base filter maps nothing",
  on: ["nest11"],
  app: (filter) => orders(`@UseFilters(${filter})`, CONFLICTS),
  wrong: "BaseExceptionFilter",
  right: "Conflicts",
});

showsLive({
  ...unmapped,
  name: "an interceptor that throws the error again does not take it",
  on: ["nest11"],
  app: (thrown) =>
    orders(
      "@UseInterceptors(Maps)",
      `class Maps {
        intercept(context: ExecutionContext, next: CallHandler) {
          return next.handle().pipe(catchError((error) => throwError(() => ${thrown})));
        }
      }`,
    ),
  wrong: "error",
  right: "(error instanceof OutOfStock ? new ConflictException() : error)",
});

const missing = { rule, request: "GET /", fails: { status: 500 }, answers: { status: 404 } };

showsLive({
  ...missing,
  name: "an exception class without `new` is a 500",
  on: ["nest11"],
  app: (thrown) => `@Controller() class Users { @Get() show(): object { throw ${thrown}; } }`,
  wrong: "NotFoundException",
  right: "new NotFoundException()",
  message: "throws the class `NotFoundException` itself",
});

showsLive({
  ...missing,
  name: "a status property is read up to Nest 11, if it is `statusCode`",
  on: ["nest10", "nest11"],
  app: (key) => `
    class Missing extends Error { ${key} = 404; }
    @Controller() class Users { @Get() show(): object { throw new Missing("no"); } }`,
  wrong: "status",
  right: "statusCode",
  message: "throws `Missing`",
});

showsLive({
  ...missing,
  name: "`statusCode` alone is not enough on Nest 12",
  on: ["nest12"],
  app: (base) => `
    class Missing extends ${base} { statusCode = 404; }
    @Controller() class Users { @Get() show(): object { throw new Missing("no"); } }`,
  wrong: "Error",
  right: "NotFoundException",
  message: "throws `Missing`",
});

showsLive({
  ...missing,
  name: "a guard's domain error is a 500",
  on: ["nest11"],
  app: (base) => `
    class Missing extends ${base} {}
    class Tenant { canActivate(): boolean { throw new Missing(); } }
    @Controller() class Users { @UseGuards(Tenant) @Get() show(): object { return {}; } }`,
  wrong: "Error",
  right: "NotFoundException",
  message: "throws `Missing`",
});
