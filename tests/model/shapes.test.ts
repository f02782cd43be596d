import path from "node:path";
import { describe, expect, it } from "vitest";
import { shapeOf } from "../../lib/model/shapes/index.js";
import { Interpreter } from "../../lib/source/evaluate/interpreter.js";
import { Workspace } from "../../lib/source/files/workspace.js";
import { temporaryProject } from "../support/files.js";

function read(type: string, declarations = "", files = {}): any {
  const workspace = new Workspace();
  const folder = temporaryProject({ ...files, "main.ts": `${declarations}\nlet subject: ${type};` });
  const file: any = workspace.file(path.join(folder, "main.ts"));
  const { typeAnnotation } = file.program.body.at(-1).declarations[0].id.typeAnnotation;
  return shapeOf(typeAnnotation, new Interpreter(workspace).moduleOf(file).scope);
}

/** A shape written out, with a name in place of each that encloses itself. */
function written(shape, around = []) {
  if (around.includes(shape)) return shape.name;
  const inner = (part) => written(part, [...around, shape]);
  switch (shape.kind) {
    case "literal":
      return JSON.stringify(shape.value);
    case "enum":
      return `enum(${[...shape.members.values()]})`;
    case "array":
      return `${inner(shape.items)}[]`;
    case "tuple":
      return `[${shape.elements.map((one) => inner(one.shape) + (one.optional ? "?" : ""))}${shape.rest ? `,...${inner(shape.rest)}` : ""}]`;
    case "union":
      return `(${shape.options.map(inner).join("|")})`;
    case "intersection":
      return shape.parts.map(inner).join("&");
    case "promise":
      return `promise(${inner(shape.result)})`;
    case "object":
      return `{${[
        ...shape.properties.map((one) => `${one.name}${one.optional ? "?" : ""}:${inner(one.shape)}`),
        ...(shape.additional ? [`*:${inner(shape.additional)}`] : []),
        ...(shape.complete ? [] : ["..."]),
      ]}}`;
    default:
      return shape.kind;
  }
}

const MAPPED = `
  import { IntersectionType, OmitType, PartialType, PickType } from "@nestjs/mapped-types";
  class A { a: string; b: number }
`;

describe("shapes", () => {
  it.each([
    ["string | null | undefined", "", "(string|null|undefined)"],
    ["'a' | -1 | true", "", '("a"|-1|true)'],
    ["readonly Date[]", "", "date[]"],
    ["[a: string, b?: number, ...c: boolean[]]", "", "[string,number?,...boolean]"],
    ["[string, number?]", "", "[string,number?]"],
    ["Promise<Array<bigint>>", "", "promise(bigint[])"],
    ["Observable<void>", "import { Observable } from 'rxjs';", "promise(undefined)"],
    ["Record<string, number>", "", "{*:number}"],
    ["Record<E, number>", "enum E { A = 'a', B = 'b' }", "{a:number,b:number}"],
    ["E | E.B", "enum E { A, B }", "(enum(0,1)|1)"],
    ["(typeof X)[number]", "const X = ['a', 'b'] as const;", '("a"|"b")'],
    ["X", "const X = { a: 1, b: 2 } as const; type X = (typeof X)[keyof typeof X];", "(1|2)"],
    ["B", "interface A { a: 1 } interface B extends A { b?: 2; m(): void } interface B { c: 3 }", "{a:1,b?:2,c:3}"],
    ["Omit<Partial<A>, 'a'> & Required<Pick<A, 'c'>>", "type A = { a: 1; b: 2; c?: 3 };", "{b?:2,c?:3}&{c:3}"],
    ["Exclude<A, 'a'>", "type A = 'a' | 'b';", '"b"'],
    ["{ [K in keyof A]: A[K] | null }", "type A = { a?: string };", "{a?:(string|null)}"],
    ["string & { brand: 'id' }", "", "string"],
    ["Page<string>", "interface Page<T, N = number> { items: T[]; n: N }", "{items:string[],n:number}"],
    ["Tree<1>", "interface Tree<T> { value: T; children: Tree<T>[] }", "{value:1,children:Tree<1>[]}"],
    ["Json", "type Json = string | Json[] | { [key: string]: Json };", "(string|Json[]|{*:Json})"],
    ["B", "class A<T> { a: T } class B extends A<Date> { n = 1; static s = 1; #p; m() {} }", "{a:date,n:number}"],
    ["A", "class A { constructor(readonly a: string, b: number, public c?: Date) {} }", "{a:string,c?:date}"],
    ["B", `${MAPPED} class B extends PartialType(OmitType(A, ['a'] as const)) { c: 1 }`, "{b?:number,c:1}"],
    ["B", `${MAPPED} class B extends IntersectionType(PickType(A, ['a']), class { z: 1 }) {}`, "{a:string,z:1}"],
    ["A", "import { Base } from 'orm'; class A extends Base { a: 1 }", "{a:1,...}"],
    ["z.infer<typeof S>", "import { z } from 'zod'; const S = z.string();", "schema"],
    ["A", "import { createZodDto } from 'nestjs-zod'; class A extends createZodDto(S) {}", "schema"],
    ["A", "type A = B; type B = A;", "unknown"],
    ["A", "class A extends B { a: 1 } class B extends A {}", "{a:1,...}"],
    ["string extends number ? 1 : 2", "", "unknown"],
  ])("reads %s after %s", (type, declarations, expected) => {
    expect(written(read(type, declarations))).toBe(expected);
  });

  it("ends a generic type that expands for ever", () => {
    expect(written(read("A<1>", "interface A<T> { next: A<T[]> }"))).toContain("next:unknown");
  });

  it("says why a type is unknown", () => {
    expect(read("User", "import { User } from 'orm';").reason).toBe("it comes from `orm`");
    expect(read("User", "import { User } from './gone';").reason).toBe("the import `./gone` does not resolve");
  });

  it("follows imports, and keeps names, comments, defaults and decorators", () => {
    const shape = read("Page<Order>", "import type { Order, Page } from './index';", {
      "index.ts": "export * from './order'; export interface Page<T> { first: T }",
      "order.ts": `
        import { applyDecorators } from "@nestjs/common";
        import { IsInt, Min } from "class-validator";
        const Count = () => applyDecorators(IsInt(), Min(1));
        /** A purchase. */
        export class Order {
          /**
           * How many.
           * @example 3
           */
          @Count() count = 1;
        }`,
    });
    const order = shape.properties[0].shape;
    const [count] = order.properties;
    expect([shape.name, order.name, order.doc.text]).toEqual(["Page<Order>", "Order", "A purchase."]);
    expect(count.doc).toEqual({ text: "How many.", tags: [{ name: "example", text: "3" }] });
    expect(count.default).toEqual({ value: 1 });
    expect(count.decorators.map(({ origin }) => origin.name)).toEqual(["IsInt", "Min"]);
  });
});
