import { showsLive } from "./harness/index.js";

const LIST = `list(): string { return "listed"; }`;
const USERS = `@Controller("users") class Users { @Get() ${LIST} }`;
const TIMED = `
  const Timed = (): MethodDecorator => (target, key, descriptor: PropertyDescriptor) => {
    const original = descriptor.value;
    descriptor.value = function (...args: unknown[]) { return original.apply(this, args); };
  };`;
const root = (metadata) => `@Module({ ${metadata} }) class AppModule {}`;
const MISSING = { status: 404 };
const REFUSED = { startupError: true };

for (const [message, wrong, fails] of [
  ["only its top verb decorator", `@Controller("users") class Users { @Post() @Get() ${LIST} }`, MISSING],
  ["is static", `@Controller("users") class Users { @Get() static ${LIST} }`, MISSING],
  ["named by a symbol", `const KEY = Symbol(); @Controller("users") class Users { @Get() [KEY](): void {} }`, MISSING],
  ["throws when its class is defined", `@Controller("users") class Users { @Get() list = () => "listed"; }`, REFUSED],
  ["replaces the method", `${TIMED} @Controller("users") class Users { @Timed() @Get() ${LIST} }`, MISSING],
  ["overrides", `class Base { @Get() ${LIST} } @Controller("users") class Users extends Base { ${LIST} }`, MISSING],
  ["no module lists it", USERS + root("providers: [Users]"), MISSING],
  ["no module imports it", `${USERS} @Module({ controllers: [Users] }) class UsersModule {} ${root("")}`, MISSING],
  ["listed in `imports`", USERS + root("imports: [Users]"), REFUSED],
  ["without `@Controller`", `class Users { @Get("users") ${LIST} } ${root("controllers: [Users]")}`, REFUSED],
] as const) {
  showsLive({
    name: message,
    rule: "no-ignored-route",
    on: fails === REFUSED ? ["nest10", "nest12"] : "nest11",
    wrong,
    right: USERS,
    message,
    request: "GET /users",
    fails,
    answers: { status: 200, body: "listed" },
  });
}
