import type { Span } from "../files/source-file.js";
import { defaultStringOf, isNullish, stringOf, truthOf, whyUnknown } from "../values/questions.js";
import { originOf } from "../values/terms.js";
import {
  either,
  force,
  type Lazy,
  optionsOf,
  type Primitive,
  primitive,
  UNDEFINED,
  unknown,
  type Value,
} from "../values/value.js";
import type { Scope } from "./scope.js";

export function unary(operator: string, operand: Lazy, span: Span): Value {
  if (operator === "void") return UNDEFINED;
  const value = force(operand);
  const truth = truthOf(value);
  if (operator === "!" && truth !== undefined) return primitive(!truth, span);
  if (operator === "typeof") {
    const [type, ...others] = optionsOf(value).map(typeOf);
    if (type && others.every((other) => other === type)) return primitive(type, span);
  }
  if (value.kind === "primitive" && (operator === "-" || operator === "+")) {
    return primitive(operator === "-" ? -Number(value.value) : Number(value.value), span);
  }
  return unknown(undefined, span);
}

function typeOf(value: Value): string | undefined {
  if (value.kind === "primitive") return typeof value.value;
  if (value.kind === "function" || value.kind === "class") return "function";
  return value.kind === "term" || value.kind === "unknown" ? undefined : "object";
}

export function binary(operator: string, leftOperand: Lazy, rightOperand: Lazy, span: Span): Value {
  const [left, right] = [force(leftOperand), force(rightOperand)];
  if (/^[=!]==?$/.test(operator)) {
    const equal = areEqual(left, right, operator.length === 2);
    return equal === undefined ? unknown(undefined, span) : primitive(equal === operator.startsWith("="), span);
  }
  if (operator === "in" && left.kind === "primitive" && right.kind === "object" && !right.open) {
    return primitive(right.properties.has(String(left.value)), span);
  }
  if (left.kind !== "primitive" || right.kind !== "primitive") {
    return operator === "+" ? concatenation([left, right], span) : unknown(undefined, span);
  }
  const result = compute(operator, left.value, right.value);
  return result === undefined ? unknown(undefined, span) : primitive(result, span);
}

export function concatenation(parts: readonly Value[], span: Span): Value {
  const texts = parts.map((part) => (part.kind === "primitive" ? String(part.value) : defaultStringOf(part)));
  const vague = parts.find(({ kind }) => kind !== "primitive");
  if (!vague) return primitive(texts.join(""), span);
  const byDefault = texts.includes(undefined) ? undefined : stringOf(primitive(texts.join("")));
  return { ...unknown(whyUnknown(vague), span), byDefault };
}

export function areEqual(left: Value, right: Value, loosely = false): boolean | undefined {
  if (left.kind === "primitive" && right.kind === "primitive") {
    if (!loosely || typeof left.value === typeof right.value) return left.value === right.value;
    return isNullish(left) || isNullish(right) ? isNullish(left) && isNullish(right) : undefined;
  }
  if (left.kind === "term" && right.kind === "term") {
    // Two members of one installed enum, such as `RequestMethod.GET` and `RequestMethod.POST`.
    const areConstants =
      left.parent === right.parent &&
      [left, right].every((term) => /\.[A-Z_]+$/.test(originOf(term)?.name ?? "") && originOf(term)?.package);
    return left === right ? true : areConstants ? false : undefined;
  }
  if (isNullish(left) || isNullish(right)) return truthOf(left) === true || truthOf(right) === true ? false : undefined;
  const isVague = (value: Value): boolean =>
    value.kind === "unknown" || value.kind === "either" || value.kind === "term";
  return isVague(left) || isVague(right) ? undefined : left === right;
}

function compute(operator: string, left: Primitive["value"], right: Primitive["value"]): Primitive["value"] {
  if (typeof left === "string" || typeof right === "string") {
    return operator === "+" ? String(left) + String(right) : undefined;
  }
  return ARITHMETIC[operator]?.(Number(left), Number(right));
}

const ARITHMETIC: Partial<Record<string, (a: number, b: number) => number | boolean>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<<": (a, b) => a << b,
  "|": (a, b) => a | b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export function logical(operator: "&&" | "||" | "??", left: Lazy, right: () => Lazy, scope: Scope): Lazy {
  const options = optionsOf(left);
  const endsHere = (value: Value): boolean | undefined => {
    const truth = truthOf(value);
    if (operator === "??") return truth === undefined ? undefined : !isNullish(value);
    return truth === undefined ? undefined : truth === (operator === "||");
  };
  if (options.every((option) => endsHere(option) === true)) return left;
  if (options.every((option) => endsHere(option) === false)) return right();
  // The left side of `&&` is only ever the result when it is falsy.
  const kept = operator === "&&" ? [primitive(false)] : options.filter((option) => endsHere(option) !== false);
  const other = scope.interpreter.onCondition(right);
  return either([...kept, operator !== "&&" && other.kind === "primitive" ? { ...other, isFallback: true } : other]);
}
