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
