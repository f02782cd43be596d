import type { Binding } from "../../../model/binding.js";
import { checkedClassIn } from "../../../model/inputs/validators.js";
import type { Annotations, StatedBody, StatedParameter } from "../../../model/operations/annotations.js";
import type { Answer } from "../../../model/operations/answers.js";
import type { Route } from "../../../model/route.js";
import { textIn } from "../../../model/schemas/constants.js";
import { propertiesOf } from "../../../model/schemas/members.js";
import { listOf, objectOf, ofType, type Schema, unreadable } from "../../../model/schemas/schema.js";
import { isSchemaOfLibrary, schemaOfValue } from "../../../model/schemas/values.js";
import { simple } from "../../../model/shapes/build.js";
import { constantOf } from "../../../model/shapes/values.js";
import { statusOf } from "../../../model/status.js";
import { contained } from "../../../source/contained.js";
import type { AppliedDecorator } from "../../../source/decorators.js";
import { Frame } from "../../../source/evaluate/frame.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { flatten, isNullish, stringOf } from "../../../source/values/questions.js";
import { argumentOf, isCall, makerOf } from "../../../source/values/terms.js";
import { force, type Value } from "../../../source/values/value.js";
import { argumentOfDecorator, decoratorsOf, named } from "../decorators.js";
import { errorsOf } from "../errors/index.js";
import { optionOf, type Pipe, pipeOf } from "../inputs/pipes.js";
import { bodyOfException, EXCEPTION_BODY } from "./error-bodies.js";
import { resultOf } from "./results.js";
import { swaggerAnnotationsOf } from "./swagger.js";

const PARSED = new Map([
  ["ParseIntPipe", ofType("integer")],
  ["ParseFloatPipe", ofType("number")],
  ["ParseBoolPipe", ofType("boolean")],
  ["ParseUUIDPipe", ofType("string", { format: "uuid" })],
]);
const FILE: Schema = { shape: simple("binary"), optional: true };

/** What Nest's own decorators and pipes say of a route, with those of `@nestjs/swagger` put over that. */
export function annotationsOf(
  route: Route,
  onClass: readonly AppliedDecorator[],
  own: readonly AppliedDecorator[],
): Annotations {
  const documented = swaggerAnnotationsOf(onClass, own);
  const upload = uploadOf(route);
  // Without its start-up code, an application may have any global exception filter.
  const isWhole = route.application.entry !== undefined;
  const usualBody = isWhole && route.exceptionFilters.every(({ delegates }) => delegates) ? EXCEPTION_BODY : undefined;
  return {
    ...documented,
    parameters: [...route.bindings.flatMap(parametersOf), ...(documented.parameters ?? [])],
    consumes: documented.consumes ?? (upload && "multipart/form-data"),
    produces: documented.produces ?? mediaTypeOf(own),
    textType: route.application.framework.adapter === "fastify" ? "text/plain" : "text/html",
    refusalStatus: 403,
    refusalBody: usualBody,
    bodyOfError: isWhole ? bodyOfException : undefined,
    // A lint seldom asks for these.
    get body(): Annotations["body"] {
      return documented.body ?? upload ?? contained(() => validatedBodyOf(route), undefined);
    },
    get result(): Annotations["result"] {
      return contained(() => resultOf(route, [...onClass, ...own]), unreadable("reading it failed", route.span));
    },
    get inputRefusals(): Answer[] {
      return contained(() => refusalsOf(route, usualBody), []);
    },
  };
}

/** The answers with which its pipes refuse input. */
function refusalsOf({ filters, bindings, inputs }: Route, usualBody: Schema | undefined): Answer[] {
  const isValidated = inputs.some(({ validation, shape }) => validation?.runs && checkedClassIn(shape));
  const hasZodModel = inputs.some(({ shape }) => shape.kind === "schema");
  const pipes = [...filters.filter(({ kind }) => kind === "pipe"), ...bindings.flatMap(({ pipes }) => pipes)];
  const refusing = pipes
    .map((filter) => pipeOf(filter, false))
    .filter(
      ({ kind }) =>
        kind.startsWith("Parse") || (kind === "ValidationPipe" && isValidated) || (kind === "zod" && hasZodModel),
    );
  const answers = refusing.flatMap((pipe): Answer[] => {
    const status = statusOfPipe(pipe);
    const isUsual = pipe.kind !== "zod" && isNullish(propertyOf(pipe.options, "exceptionFactory"));
    return status === undefined ? [] : [{ status, schema: isUsual ? usualBody : undefined }];
  });
  return bindings.some(givenSchemaOf) ? [...answers, { status: 400 }] : answers;
}

function statusOfPipe({ kind, options }: Pipe): number | undefined {
  const [factory, status] = [propertyOf(options, "exceptionFactory"), propertyOf(options, "errorHttpStatusCode")];
  if (kind === "zod") return 400;
  if (factory.kind === "function") return errorsOf(undefined).describe(force(new Frame(factory).returned))?.status;
  return isNullish(factory) && isNullish(status) ? 400 : statusOf(status);
}

/** What the pipes of an argument say of its parameter. */
function parametersOf(binding: Binding): StatedParameter[] {
  const { source: location, name, span, pipes } = binding;
  if (location !== "path" && location !== "query") return [];
  const given = givenSchemaOf(binding);
  const stated = pipes.flatMap((filter): Pick<StatedParameter, "schema" | "required">[] => {
    const pipe = pipeOf(filter, false);
    const first = isCall(filter.value) ? argumentOf(filter.value, 0) : undefined;
    if (pipe.kind === "DefaultValuePipe")
      return [{ schema: { keywords: { default: first && constantOf(first) } }, required: false }];
    if (!pipe.kind.startsWith("Parse") || name === undefined) return [];
    const hasDefault = pipes.some((other) => pipeOf(other, false).kind === "DefaultValuePipe");
    const isChoice = pipe.kind === "ParseEnumPipe" && first?.kind === "object";
    const schema = isChoice ? schemaOfValue(first) : PARSED.get(pipe.kind);
    return [{ schema, required: !hasDefault && optionOf(pipe, "optional") === false }];
  });
  const all = given ? [{ schema: given, required: !given.optional }] : stated;
  return all.map((one) => ({ ...one, location, name, span }));
}

/** The schema in `@Body({ schema })`, or in `@Body(new SomePipe(schema))`. */
function givenSchemaOf({ argument: { parameter, scope } }: Binding): Schema | undefined {
  const applied = decoratorsOf(parameter.decorators, scope, { name: "handler", index: 0 });
  const inside = (value: Value): Value[] => {
    if (value.kind === "object") return [propertyOf(value, "schema")];
    return value.kind === "instance" ? (value.args ?? []).map(force) : isCall(value) ? [argumentOf(value, 0)] : [];
  };
  const schema = applied
    .flatMap((one) => (one.kind === "installed" ? flatten(one.args) : []))
    .flatMap(({ value }) => inside(value))
    .find(isSchemaOfLibrary);
  return schema && schemaOfValue(schema);
}

function validatedBodyOf({ bindings }: Route): StatedBody | undefined {
  const whole = bindings.find(({ source, name }) => source === "body" && name === undefined);
  const schema = whole && givenSchemaOf(whole);
  return schema && { schema, span: whole.span };
}

/** The form that `FileInterceptor` and its like take. */
function uploadOf({ filters, bindings, span }: Route): StatedBody | undefined {
  const files = filters.flatMap(({ value }): [string, Schema][] => {
    const kind = /^File(s|Fields|)Interceptor$/.exec(makerOf(value)?.name ?? "")?.[1];
    if (kind === undefined || !isCall(value)) return [];
    const names = flatten(value.call.args.slice(0, 1)).flatMap(
      (field) => stringOf(field.value) ?? textIn(field.value, "name") ?? [],
    );
    return names.map((name) => [name, kind ? { ...listOf(FILE), optional: true } : FILE]);
  });
  if (files.length === 0) return undefined;
  const fields = bindings.flatMap(({ source, name, argument: { shape, optional } }): [string, Schema][] => {
    if (source !== "body") return [];
    return name === undefined ? [...(propertiesOf({ shape })?.properties ?? [])] : [[name, { shape, optional }]];
  });
  return { schema: objectOf([...fields, ...files]), span };
}

function mediaTypeOf(own: readonly AppliedDecorator[]): string | undefined {
  if (named(own, "Sse").length > 0) return "text/event-stream";
  const header = named(own, "Header").findLast(
    (one) => stringOf(argumentOfDecorator(one))?.toLowerCase() === "content-type",
  );
  return stringOf(argumentOfDecorator(header, 1))?.split(";")[0];
}
