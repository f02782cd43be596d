import type { Node, TSType } from "oxc-parser";
import { methodNameOf } from "../../../flow/callees.js";
import type { Binding } from "../../../model/binding.js";
import type { Annotations, StatedBody, StatedResponse } from "../../../model/operations/annotations.js";
import type { Route } from "../../../model/route.js";
import { stringsIn } from "../../../model/schemas/constants.js";
import { listOf, objectOf, type Schema } from "../../../model/schemas/schema.js";
import { simple } from "../../../model/shapes/build.js";
import { awaited, constantsOf, shapeOf } from "../../../model/shapes/index.js";
import { constantOf } from "../../../model/shapes/values.js";
import { statusOf } from "../../../model/status.js";
import type { Frame } from "../../../source/evaluate/frame.js";
import type { Scope } from "../../../source/evaluate/scope.js";
import { returnedBy, walk } from "../../../source/syntax.js";
import { stringOf } from "../../../source/values/questions.js";
import type { Action } from "../actions.js";
import { argumentOfUse, named, type Use } from "../decorators/uses.js";

const STATUS = /^(?:[1-5](?:\d\d|XX)|default)$/;

export function annotationsOf(route: Route, action: Action): Annotations {
  const { classUses, uses } = action;
  const all = [...classUses, ...uses];
  const textOf = (name: string): string | undefined => stringOf(argumentOfUse(named(all, name).at(-1)));
  const form = bodyOfFields(route, action, /^(?:FormField|UploadedFiles?)$/);
  const isValidated =
    form !== undefined || route.bindings.some(({ source }) => /^(?:path|query|header|body)$/.test(source));
  return {
    hidden: named(all, "Hidden").length > 0,
    deprecated: named(all, "Deprecated").length > 0 || undefined,
    operationId: textOf("OperationId"),
    tags: named(all, "Tags").flatMap(({ args }) => args.flatMap(({ value }) => stringOf(value) ?? [])),
    security: securityOf(action),
    extensions: Object.fromEntries(
      named(uses, "Extension").flatMap((use) => {
        const [key, value] = [stringOf(argumentOfUse(use)), constantOf(argumentOfUse(use, 1))];
        return key === undefined || value === undefined ? [] : [[key, value]];
      }),
    ),
    responses: [
      ...(isValidated ? [{ status: "400", span: route.span }] : []),
      ...statusesSetBy(route),
      ...route.bindings.flatMap(respondersOf),
      ...[...named(all, "Response"), ...named(uses, "SuccessResponse")].flatMap((use) => responseOf(use, action)),
    ],
    body: form ?? bodyOfFields(route, action, /^BodyProp$/),
    consumes: textOf("Consumes") ?? (form && "multipart/form-data"),
    produces: textOf("Produces"),
    status: statusAlwaysSetBy(route),
    emptyStatus: named(uses, "SuccessResponse").length > 0 ? undefined : 204,
  };
}

/** What a method says replaces what its class says. */
function securityOf({ classUses, uses }: Action): Annotations["security"] {
  if (named(uses, "NoSecurity").length > 0) return [];
  const own = named(uses, "Security");
  const requirements = (own.length > 0 ? own : named(classUses, "Security")).flatMap((use) => {
    const first = argumentOfUse(use);
    if (first.kind === "object")
      return [Object.fromEntries([...first.properties].map(([key, scopes]) => [key, stringsIn(scopes)]))];
    const scheme = stringOf(first);
    return scheme === undefined ? [] : [{ [scheme]: stringsIn(argumentOfUse(use, 1)) }];
  });
  return requirements.length > 0 ? requirements : undefined;
}

/** `@Response<Problem>(404, "No such user")` */
function responseOf(use: Use, { method, family }: Action): StatedResponse[] {
  const code = argumentOfUse(use);
  const status = String(statusOf(code) ?? stringOf(code));
  const onClasses = family.generations.flatMap(({ owner }) =>
    owner.node.decorators.map((node) => ({ node, scope: owner.scope })),
  );
  const { node, scope } =
    [...method.member.decorators.map((one) => ({ node: one, scope: method.fn.scope })), ...onClasses].find(
      (one) => one.scope.file === use.span.file && one.node.start === use.span.start,
    ) ?? {};
  const type = node?.expression.type === "CallExpression" ? node.expression.typeArguments?.params[0] : undefined;
  // The type argument of `@SuccessResponse` is that of the headers.
  const schema = use.name === "Response" && type && scope ? bodyTyped(type, scope) : undefined;
  return STATUS.test(status) ? [{ status, schema, description: stringOf(argumentOfUse(use, 1)), span: use.span }] : [];
}

function bodyTyped(type: TSType, scope: Scope): Schema | undefined {
  const shape = awaited(shapeOf(type, scope));
  return shape.kind === "undefined" ? undefined : { shape };
}

/** `@Res() notFound: TsoaResponse<404, Problem>` */
function respondersOf({ argument: { parameter, scope }, span }: Binding): StatedResponse[] {
  const { type } = parameter;
  if (type?.type !== "TSTypeReference" || !scope.file.textOf(type.typeName).endsWith("TsoaResponse")) return [];
  const [codes, body] = type.typeArguments?.params ?? [];
  const statuses = (codes && constantsOf(shapeOf(codes, scope))?.map(String)) ?? [];
  return statuses
    .filter((status) => STATUS.test(status))
    .map((status) => ({ status, span, schema: body && bodyTyped(body, scope) }));
}

/** `this.setStatus(201)` */
function statusSetAt(node: Node, frame: Frame): number | undefined {
  const given = node.type === "CallExpression" && methodNameOf(node) === "setStatus" ? node.arguments[0] : undefined;
  return given && statusOf(frame.valueOf(given));
}

function statusAlwaysSetBy({ handler }: Route): number | undefined {
  const body = handler?.frame.node.body;
  if (!handler || body?.type !== "BlockStatement") return undefined;
  const firstExit = Math.min(...returnedBy(handler.frame.node).map((node) => node?.start ?? 0));
  const statuses = body.body.map((one) =>
    one.type === "ExpressionStatement" && one.end <= firstExit ? statusSetAt(one.expression, handler.frame) : undefined,
  );
  return statuses.findLast(Boolean);
}

function statusesSetBy({ handler }: Route): StatedResponse[] {
  if (!handler) return [];
  const { frame } = handler;
  const declared = frame.node.returnType?.typeAnnotation;
  const found: StatedResponse[] = [];
  walk(frame.node, (node) => {
    const status = String(statusSetAt(node, frame));
    const schema = declared && status < "300" ? bodyTyped(declared, frame.fn.scope) : undefined;
    if (STATUS.test(status)) found.push({ status, schema, span: frame.file.span(node) });
  });
  return found;
}

/** A body of which each argument with one of these decorators is a member. */
function bodyOfFields(
  { bindings, span }: Route,
  { parameterUses }: Action,
  decorators: RegExp,
): StatedBody | undefined {
  const file: Schema = { shape: simple("binary") };
  const fields = bindings.flatMap(({ argument }, index): [string, Schema][] => {
    const use = parameterUses[index]?.find(({ name }) => decorators.test(name));
    const name = stringOf(argumentOfUse(use)) ?? argument.name;
    if (!use || name === undefined) return [];
    const schema =
      use.name === "UploadedFile" ? file : use.name === "UploadedFiles" ? listOf(file) : { shape: argument.shape };
    return [[name, { ...schema, optional: argument.optional }]];
  });
  const required = fields.some(([, { optional }]) => !optional);
  return fields.length > 0 ? { schema: objectOf(fields), required, span } : undefined;
}
