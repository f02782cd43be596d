import type { Node } from "oxc-parser";
import type { Code } from "../../../model/code/code.js";
import type { Route } from "../../../model/route.js";
import { schemaOfMapping, schemaOfResult } from "../../../model/schemas/expressions.js";
import { listOf, ofType, type Schema, unreadable } from "../../../model/schemas/schema.js";
import { schemaOfValue } from "../../../model/schemas/values.js";
import { simple } from "../../../model/shapes/build.js";
import type { AppliedDecorator } from "../../../source/decorators.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { textOf } from "../../../source/files/source-file.js";
import { returnedBy } from "../../../source/syntax.js";
import { isNullish } from "../../../source/values/questions.js";
import { argumentOfDecorator, named } from "../decorators.js";

const MAPS_RESULT = /(?<![.\w])(?:map|mergeMap|switchMap|concatMap)\(/;

/** What is sent, where a decorator or an interceptor makes something else of the handler's result. */
export function resultOf({ filters, handler }: Route, applied: readonly AppliedDecorator[]): Schema | undefined {
  if (named(applied, "Redirect").length > 0) return { shape: simple("undefined") };
  if (named(applied, "Render").length + named(applied, "Sse").length > 0) return ofType("string");
  const declared = handler?.signature.returnType;
  let result = serializedAs(applied, declared && textOf(declared));
  if (handler?.contract.result !== "body") return result;
  for (const { kind, code, name, span, uncertain } of filters.toReversed()) {
    if (kind !== "interceptor" || !code || !MAPS_RESULT.test(textOf(code.extent))) continue;
    const mapped = uncertain ? undefined : mappedBy(code, result ?? schemaOfResult(handler.frame));
    result = mapped ?? unreadable(`\`${name}\` makes something else of the result`, span);
  }
  return result;
}

/** What an interceptor makes of a result, if its one way out is `return ….pipe(map(callback))`. */
function mappedBy({ frame }: Code, result: Schema): Schema | undefined {
  const [returned, another] = returnedBy(frame.node);
  if (another !== undefined || returned?.type !== "CallExpression") return undefined;
  const maps = (node: Node): boolean => MAPS_RESULT.test(frame.file.textOf(node));
  const [operator, second] = returned.arguments.filter(maps);
  if (second || maps(returned.callee) || operator?.type !== "CallExpression") return undefined;
  const [written] = operator.arguments;
  const callback = written && frame.file.textOf(operator.callee) === "map" ? frame.valueOf(written) : undefined;
  const mapped = callback?.kind === "function" ? schemaOfMapping(callback, result) : undefined;
  return mapped?.properties ? mapped : undefined;
}

/** The model that a serializer is told to send. `declared` is the handler's return type, as it is written. */
function serializedAs(applied: readonly AppliedDecorator[], declared: string | undefined): Schema | undefined {
  const byZod = applied.findLast(
    (one) => one.kind === "installed" && /^Zod(?:SerializerDto|Response)$/.test(one.origin.name),
  );
  const given = argumentOfDecorator(byZod?.kind === "installed" ? byZod : named(applied, "SerializeOptions").at(-1));
  const type = given.kind === "object" ? propertyOf(given, "type") : given;
  if (isNullish(type)) return undefined;
  const model = schemaOfValue(type);
  if (byZod) return model;
  // class-transformer applies its type to each item of a list.
  if (declared === undefined) return { anyOf: [model, listOf(model)] };
  return /\[\]>?$|^(?:Promise<)?Array</.test(declared) ? listOf(model) : model;
}
