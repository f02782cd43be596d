import type { ClassElement } from "oxc-parser";
import { isMethod } from "../../source/evaluate/classes.js";
import { contains, type Span } from "../../source/files/source-file.js";
import type { Route } from "../route.js";

/** A class's method as it is written, with its decorators, overloads and comments. */
export interface Member {
  readonly span: Span;
  /** The braces of its class, and what lies between them. */
  readonly classBody: Span;
}

const REST_OF_LINE = /(?:[ \t;]*(?:\/\/.*|\/\*(?:(?!\*\/).)*\*\/(?=[ \t]*$)|;))*/my;

function isOverload(member: ClassElement): boolean {
  return member.type === "MethodDefinition" && !member.value.body;
}

/** The method whose decorator declares a route. */
export function memberOf({ handler, span }: Route): Member | undefined {
  const body = handler?.frame.fn.home?.node.body;
  const position = body?.body.findIndex((member) => isMethod(member) && member.value === handler?.frame.node) ?? -1;
  const method = body?.body[position];
  if (!handler || !body || !method) return undefined;
  const { file } = handler.frame;
  const endOfLine = (offset: number): number => {
    REST_OF_LINE.lastIndex = offset;
    return offset + (REST_OF_LINE.exec(file.text)?.[0].length ?? 0);
  };
  const previous = body.body.slice(0, position).findLast((member) => !isOverload(member));
  const after = endOfLine(previous?.end ?? body.start + 1);
  const whole = file.span({
    start: after + file.text.slice(after, method.end).search(/\S/),
    end: endOfLine(method.end),
  });
  return contains(whole, span) ? { span: whole, classBody: file.span(body) } : undefined;
}
