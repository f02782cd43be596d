import { expect, test } from "vitest";
import { api, documentIn, nestApi, NUMBER, object, ref, sent, STRING, taken } from "./document.js";

async function returning(type, declarations = "", files = {}) {
  const read = await documentIn(nestApi(api(`@Get() get(): ${type} { return load(); }`, declarations), { files }));
  return { ...read, schema: sent(read.operation("GET /")) };
}

async function taking(declarations) {
  const read = await documentIn(nestApi(api(`@Post() post(@Body() body: Model) {}`, declarations)));
  expect(taken(read.operation("POST /"))).toEqual(ref("Model"));
  return read;
}

const USER = "interface User { id: number; name?: string }";
const user = object({ id: NUMBER, name: STRING }, ["id"]);

test.for([
  ["Promise<number[]>", { type: "array", items: NUMBER }],
  ["Date", { type: "string", format: "date-time" }],
  ["number | null", { type: ["number", "null"] }],
  ["1 | 2 | null", { type: ["number", "null"], enum: [1, 2, null] }],
  ["true", { type: "boolean", const: true }],
  ["number | boolean", { anyOf: [NUMBER, { type: "boolean" }] }],
  ["User | null", { anyOf: [ref("User"), { type: "null" }] }],
  ["User | undefined", ref("User")],
  ["Record<string, User>", { type: "object", additionalProperties: ref("User") }],
  ["[string, number?]", { type: "array", minItems: 1, maxItems: 2, prefixItems: [STRING, NUMBER] }],
  ["Partial<User>", object(user.properties, [])],
  [`Pick<User, "id">`, object({ id: NUMBER })],
  [`Omit<User, "id">`, object({ name: STRING }, [])],
  ["User & { age: number }", { allOf: [ref("User"), object({ age: NUMBER })] }],
  ["{ a: string | undefined; __proto__: number }", object({ a: STRING, ["__proto__"]: NUMBER }, ["__proto__"])],
  ["unknown", {}],
])("%s", async ([type, expected]) => {
  const { schema, notes } = await returning(type, USER);
  expect(schema).toEqual(expected);
  expect(notes).toEqual([]);
});

test("enums, aliases and generics are named, and may hold themselves", async () => {
  const { schema, models } = await returning(
    "Page<Tree[]>",
    `enum Colour { Red = "red", Blue = "blue" } type Size = "s" | "m";
    /** One page. */ class Page<T> { data: T; }
    interface Tree { colour: Colour; size: Size; children: Tree[] }`,
  );
  expect(schema).toEqual(ref("Page_TreeArray"));
  expect(models).toEqual({
    Colour: { type: "string", enum: ["red", "blue"] },
    Size: { type: "string", enum: ["s", "m"] },
    Page_TreeArray: { ...object({ data: { type: "array", items: ref("Tree") } }), description: "One page." },
    Tree: object({ colour: ref("Colour"), size: ref("Size"), children: { type: "array", items: ref("Tree") } }),
  });
});

test("a type that holds itself by way of a helper, or grows without end, is finite", async () => {
  const { models, notes } = await returning(
    "[Node, Nest<number>]",
    "interface Node { next: Partial<Node> } interface Nest<T> { inner: Nest<T[]> }",
  );
  expect(models.Model).toEqual(object({ next: ref("Model") }, []));
  expect(notes).toEqual(["api.ts:1: A schema is left open, because it expands without end."]);
});

test("models with one name are numbered by their files, whichever is met first", async () => {
  const files = { "a.ts": "export interface User { a: string }", "b.ts": "export interface User { b: string }" };
  const { schema, models } = await returning(
    "[B, A]",
    `import { User as A } from "./a"; import { User as B } from "./b";`,
    files,
  );
  expect(schema.prefixItems).toEqual([ref("User_2"), ref("User")]);
  expect(models).toEqual({ User: object({ a: STRING }), User_2: object({ b: STRING }) });
});

test("what cannot be read is open, and has a line", async () => {
  const { models, notes } = await returning(
    "Bill",
    `import { Money, Base } from "money";\nclass Bill extends Base {\ntotal: Money }`,
  );
  expect(models.Bill).toEqual({ ...object({ total: {} }), additionalProperties: {} });
  expect(notes).toEqual([
    "api.ts:2: A schema is left open, because it inherits from a type that cannot be read.",
    "api.ts:3: A schema is left open, because it comes from `money`.",
  ]);
});

test("validators, defaults and doc comments become keywords", async () => {
  const { models } = await taking(`class Model {
    /** How many. */
    @IsInt() @Min(1) @Max(9) count = 1;
    @IsEmail() @IsNotEmpty() readonly email: string;
    @IsOptional() @Length(2, 4) @Matches(/^a/) code: string;
    @Matches(/^a/i) word: string;
    @IsIn(["a", "b"]) letter: string | null;
    @ArrayMaxSize(3) @IsUUID(4, { each: true }) ids: string[];
    /**
     * @minimum 5
     * @deprecated
     */
    old?: number;
  }`);
  expect(models.Model.properties).toEqual({
    count: { type: "integer", minimum: 1, maximum: 9, default: 1, description: "How many." },
    email: { type: "string", format: "email", minLength: 1 },
    code: { type: "string", minLength: 2, maxLength: 4, pattern: "^a" },
    word: STRING,
    letter: { type: ["string", "null"], enum: ["a", "b", null] },
    ids: { type: "array", maxItems: 3, items: { type: "string", format: "uuid" } },
    old: { type: "number", minimum: 5, deprecated: true },
  });
  expect(models.Model.required).toEqual(["email", "word", "letter", "ids"]);
});

test("hidden, read-only and write-only fields", async () => {
  const { models } = await returning(
    "[Account, Card]",
    `class Account {
      readonly id: number;
      @Exclude() hash: string;
      @ApiHideProperty() audit: string;
      @Exclude({ toPlainOnly: true }) password: string;
      @Expose({ name: "full_name" }) get fullName(): string { return ""; }
      get initials(): string { return ""; }
    }
    @Exclude() class Card { @Expose() last4: string; number: string }`,
  );
  expect(models).toEqual({
    Account: object(
      {
        id: { ...NUMBER, readOnly: true },
        password: { ...STRING, writeOnly: true },
        full_name: { ...STRING, readOnly: true },
      },
      ["id", "full_name"],
    ),
    Card: object({ last4: STRING }),
  });
});

test("`@ApiProperty` is put over what is inferred", async () => {
  const { models, notes } = await taking(`import { Money } from "money"; enum Role { Admin = "admin", Guest = "guest" }
    @ApiSchema({ name: "Label" }) class Tag { name: string }
    class Model {
      @ApiProperty({ type: String, example: "1.50", description: "In euros." }) price: Money;
      @ApiPropertyOptional({ type: () => [Tag] }) tags: unknown;
      @ApiProperty({ enum: Role, isArray: true }) roles: string[];
      @ApiProperty({ type: Number, nullable: true, minimum: 0, exclusiveMinimum: true }) @IsInt() age: number;
      @ApiProperty({ readOnly: true, required: true }) id?: string;
    }`);
  expect(models.Model).toEqual(
    object(
      {
        price: { type: "string", examples: ["1.50"], description: "In euros." },
        tags: { type: "array", items: ref("Label") },
        roles: { type: "array", items: { type: "string", enum: ["admin", "guest"] } },
        age: { type: ["integer", "null"], exclusiveMinimum: 0 },
        id: { type: "string", readOnly: true },
      },
      ["price", "roles", "age", "id"],
    ),
  );
  expect(notes).toEqual([]);
});

test("a mapped class has the properties of its source", async () => {
  const { models } = await taking(`class User { @ApiProperty({ required: true }) @IsEmail() email: string; age: number }
    class Model extends PartialType(PickType(User, ["email"])) {}`);
  expect(models).toEqual({ Model: object({ email: { type: "string", format: "email" } }, []) });
});

test("a zod schema is read", async () => {
  const { models, notes } = await taking(`
    const base = z.object({ id: z.number().int().positive(), secret: z.string() });
    class Old extends createZodDto(z.object({})) {}
    const tree = z.object({ next: z.lazy(() => tree).optional() });
    class Model extends createZodDto(base.omit({ secret: true }).extend({
      email: z.email().max(40).describe("Where to write."),
      kind: z.enum(["a", "b"]).default("a"),
      tags: z.string().trim().array().min(1).nullish(),
      either: z.union([z.literal(1), z.record(z.string(), z.boolean())]),
      page: z.string().transform(Number),
      copy: base.shape.id,
      old: Old.schema.optional(),
      odd: z.custom(),
      tree,
    })) {}`);
  expect(models.Model).toEqual(
    object(
      {
        id: { type: "integer", exclusiveMinimum: 0 },
        email: { type: "string", format: "email", maxLength: 40, description: "Where to write." },
        kind: { type: "string", enum: ["a", "b"], default: "a" },
        tags: { type: ["array", "null"], minItems: 1, items: STRING },
        either: {
          anyOf: [
            { type: "number", const: 1 },
            { type: "object", additionalProperties: { type: "boolean" } },
          ],
        },
        page: STRING,
        copy: { type: "integer", exclusiveMinimum: 0 },
        old: { type: "object" },
        odd: {},
        tree: object({ next: {} }, []),
      },
      ["id", "email", "either", "page", "copy", "odd", "tree"],
    ),
  );
  expect(notes.map((note) => note.split("because ")[1])).toEqual([
    "it is defined in terms of itself.",
    "zod's `custom` is not known.",
  ]);
});

test("a recursive union with null keeps its name", async () => {
  const { schema, models } = await returning("{ data?: Json | undefined }", "type Json = string | null | Json[];");
  expect(schema).toEqual(object({ data: ref("Json") }, []));
  expect(models).toEqual({ Json: { anyOf: [STRING, { type: "array", items: ref("Json") }, { type: "null" }] } });
});

test("the type Exclude is read beside the decorator of that name", async () => {
  expect((await returning("Exclude<1 | 2, 1>")).schema).toEqual({ type: "number", const: 2 });
});

test("a Map is left open, with the reason", async () => {
  const { schema, notes } = await returning("Map<string, number>");
  expect([schema, notes]).toEqual([{}, ["api.ts:1: A schema is left open, because a `Map` has no form in JSON."]]);
});

test("an annotation that repeats an enum leaves it its name", async () => {
  const { models } = await taking(`enum State { Open = "open", Paid = "paid" }
    class Model {
      @ApiProperty({ enum: State, description: "Now" }) state: State;
      @ApiProperty({ enum: State, isArray: true }) past: State[];
      @ApiProperty({ enum: ["open", "x"] }) other: State;
    }`);
  expect(models.Model.properties).toEqual({
    state: { ...ref("State"), description: "Now" },
    past: { type: "array", items: ref("State") },
    other: { type: "string", enum: ["open", "x"] },
  });
});

test("links in a doc comment become text", async () => {
  const { models } = await taking(
    "/** See {@link Bill}, {@link Bill | bills}, {@link https://example.com this}. */ class Model {}",
  );
  expect(models.Model.description).toBe("See Bill, bills, [this](https://example.com).");
});

test("tags may share a line", async () => {
  const { models } = await taking("class Model { /** Ask @staff. @minimum 1 @maximum 5 */ stars: number }");
  expect(models.Model.properties.stars).toEqual({ ...NUMBER, description: "Ask @staff.", minimum: 1, maximum: 5 });
});

test("a generic base controller has the types that its heir gives it", async () => {
  const { operation, notes } = await documentIn(
    nestApi(`interface Bill { id: number } interface Page<T> { items: T[] }
      abstract class Crud<In, Out> {
        @Get() list(): Promise<Page<Out>> { return load(); }
        @Post() create(@Body() body: In): Out { return load(); }
      }
      abstract class Plain<T> extends Crud<Partial<T>, T> {}
      @Controller() export class Api extends Plain<Bill> {}`),
  );
  const create = operation("POST /");
  expect([sent(operation("GET /")), taken(create), sent(create, 201), notes]).toEqual([
    ref("Page_Bill"),
    object({ id: NUMBER }, []),
    ref("Bill"),
    [],
  ]);
});
