import rule from "../../lib/rules/no-exposed-field.js";
import { MODEL_IMPORTS, served } from "../support/nest-models.js";
import { testRule } from "../support/rule-tester.js";

const SERIALIZER = "app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));";
const user = (members = "@Exclude() password: string;") =>
  `class User { id: number; ${members} constructor(given: Partial<User>) { Object.assign(this, given); } }`;
const SERVICE = `@Injectable() class Users {
  constructor(private readonly rows: Repository<User>) {}
  cache: User[] = [];
  one() { return this.rows.findOneBy({ id: 1 }); }
  all() { return this.rows.find(); }
  fetched(): Promise<User> { return client.get("/user"); }
  names() { return this.rows.find({ select: ["id"] }); }
  async safe(): Promise<User> { const found = await this.one(); delete found.password; return found; }
  async profile() { return { ...(await this.one()), online: true }; } }`;

const api = (setUp, members, { model = user(), before = "" } = {}) =>
  served(
    setUp,
    `${model} ${SERVICE.replaceAll("\n", " ")} ${before}
    @Controller() class Api { constructor(private readonly users: Users) {} ${members} }`,
    { name: `${members.replace(/^\s*\/\/.*/gm, "")} ${before} ${model}`.replace(/\s+/g, " ") },
  );
const interceptor = (mapper) => `class Own { intercept(context, next) { return next.handle().pipe(map(${mapper})); } }`;
const GROUPED = user(`@Expose({ groups: ["admin"] }) email: string;`);

testRule(rule, {
  prelude: MODEL_IMPORTS,
  valid: [
    api(SERIALIZER, `@Get() a() { return this.users.one(); }`),
    api(
      SERIALIZER,
      `@Get() async a() { return { user: await this.users.one(), all: [...(await this.users.all())] }; }`,
    ),
    api(SERIALIZER, `@Get() async a() { return new User({ ...(await this.users.one()) }); }`),
    api(SERIALIZER, `@Get() async a() { return { ...(await this.users.one()), password: undefined }; }`),
    api(SERIALIZER, `@Get() async a() { const { password, ...rest } = await this.users.one(); return rest; }`),
    api(
      SERIALIZER,
      `@Get() async a() { const copy = { ...(await this.users.one()) }; delete copy.password; return copy; }`,
    ),
    api(SERIALIZER, `@Get() async a() { return { ...instanceToPlain(await this.users.one()) }; }`),
    api(SERIALIZER, `@Get() @SerializeOptions({ type: User }) a() { return this.users.profile(); }`),
    api(SERIALIZER, `@Get() @SerializeOptions({ groups: ["admin"] }) a() { return this.users.profile(); }`, {
      model: GROUPED,
    }),
    api(SERIALIZER, `@Get() async a(@Res() res) { res.json(instanceToPlain(await this.users.one())); }`),
    api(SERIALIZER, `@Get() async a() { queue.send(await this.users.one()); }`),
    api("", `@Get() @UseInterceptors(ClassSerializerInterceptor) a() { return this.users.one(); }`),
    api("", `@Get("a") a() { return this.users.names(); } @Get("b") b(): Promise<User> { return this.users.safe(); }`),
    api("", `@Get() async a() { return (await this.users.all()).map(({ id }) => ({ id })); }`),
    api("", `@Get() a() { return new User({ id: 1 }); }`),
    api("", `@Get() async a(): Promise<User> { return plainToInstance(User, await this.users.one()); }`),
    api("", `@Get() async a() { const found = await this.users.one(); hide(found); return found; }`, {
      before: "function hide(it) { it.password = undefined; }",
    }),
    api("", `@Post() a(@Body() given: User) { return given; }`),
    api("", `@Get() a() { return this.users.one(); }`, {
      model: user("@Exclude({ toClassOnly: true }) role: string;"),
    }),
    api("", `@Get() a() { return this.users.one(); }`, {
      model: user("@Exclude() @Column({ select: false }) password: string;"),
    }),
    api("", `@Get() a() { return this.users.one(); }`, {
      model: user("@Exclude() password: string; toJSON() { return instanceToPlain(this); }"),
    }),
    api("", `@Get() a() { return this.users.fetched(); }`, { model: user("@Exclude() password?: string;") }),
    api("", `@Get() @UseInterceptors(Own) a() { return this.users.one(); }`, {
      before: interceptor("(data) => clean(data)"),
    }),
    api("", `@Get() a() { return this.a(); }`),
    `${user()} @Controller() class Api { @Get() a() { return new User({ password: "x" }); } }`,
  ],
  invalid: [
    {
      name: "an Express handler",
      dependencies: { express: "^5.0.0" },
      files: {
        "main.ts": `import express from "express"; import { Exclude } from "class-transformer"; ${user()}
          const app = express();
          app.get("/", (req, res) => res.json(new User({ password: "x" })));
          //                                  ^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /\` sends \`password\`, which \`User\` hides: no serializer sees what is sent by hand. Pass the instance through \`instanceToPlain\`.
          app.listen(3000);
        `,
      },
    },
    api(
      SERIALIZER,
      `
      @Get("a") async a() { const found = await this.users.one(); return { ...found, online: true }; }
      //                                                                   ^^^^^^^^ \`GET /a\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
      @Get("b") async b() { return (await this.users.all()).map((one) => ({ ...one })); }
      //                                                                    ^^^^^^ \`GET /b\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
      @Get("c") async c() { const { id, ...rest } = await this.users.fetched(); return { data: rest }; }
      //                                ^^^^^^^ \`GET /c\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
      @Get("d") async d() { return Object.assign({}, await this.users.one()); }
      //                           ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /d\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
      @Get("e") e(): User { return { id: 1, password: "x" }; }
      //                           ^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /e\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
      @Get("f") f() { return this.users.profile(); }
      //                     ^^^^^^^^^^^^^^^^^^^^ \`GET /f\` sends \`password\`, which \`User\` hides: a plain object (main.ts:1) has none of its decorators. Return an instance.
      @Get("h") h() { return { ...this.users.cache[0] }; }
      //                       ^^^^^^^^^^^^^^^^^^^^^^ \`GET /h\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
      @Get("i") async i() { return JSON.parse(JSON.stringify(await this.users.one())); }
      //                           ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /i\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
      @Get("g") async g(@Res() res) { res.status(200).json(await this.users.one()); }
      //                                                   ^^^^^^^^^^^^^^^^^^^^^^ \`GET /g\` sends \`password\`, which \`User\` hides: no serializer sees what is sent by hand. Pass the instance through \`instanceToPlain\`.
    `,
    ),
    api(
      "",
      `
      @Get("a") a() { return this.users.all(); }
      //                     ^^^^^^^^^^^^^^^^ \`GET /a\` sends \`password\`, which \`User\` hides: no serializer is bound. Bind \`ClassSerializerInterceptor\`, and return instances of the class.
      @Get("b") b() { return new User({ password: "x" }); }
      //                     ^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /b\` sends \`password\`, which \`User\` hides: no serializer is bound. Bind \`ClassSerializerInterceptor\`, and return instances of the class.
      @Get("c") @UseInterceptors(Own) c() { return this.users.fetched(); }
      //                                           ^^^^^^^^^^^^^^^^^^^^ \`GET /c\` sends \`password\`, which \`User\` hides: no serializer is bound. Bind \`ClassSerializerInterceptor\`, and return instances of the class.
    `,
      { before: interceptor("(data) => ({ data })") },
    ),
    api(
      "",
      `
      @Get() a() { return new Key("k"); }
      //                  ^^^^^^^^^^^^ \`GET /\` sends \`secret\`, which \`Key\` hides: no serializer is bound. Bind \`ClassSerializerInterceptor\`, and return instances of the class.
    `,
      { before: "class Key { @Exclude() secret: string; constructor(given: string) { this.secret = given; } }" },
    ),
    api(
      SERIALIZER,
      `
      @Get() async a() { return { ...(await this.users.one()) }; }
      //                          ^^^^^^^^^^^^^^^^^^^^^^^^^^^ \`GET /\` sends \`email\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
    `,
      { model: GROUPED },
    ),
    api(
      "",
      `
      @Get() a() { return this.users.one(); }
      //                  ^^^^^^^^^^^^^^^^ \`GET /\` sends \`id\` and \`hash\`, which \`User\` hides: no serializer is bound. Bind \`ClassSerializerInterceptor\`, and return instances of the class.
    `,
      { model: `@Exclude() ${user("@Expose() name: string; hash: string;")}` },
    ),
    `${user()}
      const admin = new User({ password: "x" });
      @Controller() class Api { @Get() a() { return { ...admin }; } }
      //                                              ^^^^^^^^ \`GET /\` sends \`password\`, which \`User\` hides: a plain object has none of its decorators. Return an instance.
    `,
  ],
});
