import { showsLive } from "./harness/index.js";

showsLive({
  name: "a route without a guard answers a stranger",
  rule: "require-guard",
  on: ["nest11"],
  app: (guard) => `
    @Injectable() class SignedIn {
      canActivate(context: ExecutionContext): boolean {
        return Boolean(context.switchToHttp().getRequest().headers.authorization);
      }
    }
    @Controller("bills") class Bills { ${guard} @Get() list(): string[] { return []; } }`,
  wrong: "",
  right: "@UseGuards(SignedIn)",
  message: "`GET /bills` is open to anyone",
  request: "GET /bills",
  fails: { status: 200 },
  answers: { status: 403 },
});
