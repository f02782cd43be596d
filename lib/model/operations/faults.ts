import { dirname, join } from "node:path";
import { contained } from "../../source/contained.js";
import type { Module } from "../../source/evaluate/module.js";
import { foldersUpFrom } from "../../source/files/packages.js";
import { contains, type Span } from "../../source/files/source-file.js";
import { memoised } from "../../source/memoised.js";
import { decorationOf, refusesAbsence } from "../inputs/validators.js";
import type { Route } from "../route.js";
import { flagIn } from "../schemas/constants.js";
import { annotationOf, type PropertyAnnotation } from "../schemas/members.js";
import { allows } from "../schemas/schema.js";
import { awaited, labelOf, type ObjectShape, type Property, shapeOf } from "../shapes/index.js";
import { annotationsOf, type StatedResponse } from "./annotations.js";
import { disagrees, labelOfSchema } from "./disagreements.js";

/** An annotation that says one thing where the code says another. */
export interface AnnotationFault {
  readonly kind: "parameter" | "status" | "responseType" | "propertyType" | "required" | "optional" | "notNullable";
  readonly span: Span;
  /** The route, or the property. */
  readonly subject: string;
  readonly documented?: string;
  readonly actual?: string;
}

/** Most routes have no annotation to speak of, and are not worth reading for one. */
const MAY_BE_ANNOTATED = /@[\w$.]*(?:Api|Doc|Swagger|Response|Endpoint)/;

export function annotationFaultsOf(route: Route): AnnotationFault[] {
  if (!route.controller || !MAY_BE_ANNOTATED.test(route.span.file.text)) return [];
  return contained(() => [...parameterFaultsOf(route), ...responseFaultsOf(route)], []);
}

function parameterFaultsOf(route: Route): AnnotationFault[] {
  const { application, label: subject } = route;
  if (!application.knowsPaths) return [];
  const lacks = ({ path }: Route, wanted: string): boolean =>
    path.known && !path.parameters.some(({ name }) => name === wanted);
  return (annotationsOf(route).parameters ?? []).flatMap(({ location, name, span, onlyDocuments }) => {
    if (!onlyDocuments || location !== "path" || name === undefined || !lacks(route, name)) return [];
    // One annotation may serve several routes, of which only some have the parameter.
    const sharing = [...(application.viewOf(span.file.path)?.routes ?? [])].filter((other) =>
      annotationsOf(other).parameters?.some((one) => one.span.file === span.file && one.span.start === span.start),
    );
    return sharing.every((other) => lacks(other, name)) ? [{ kind: "parameter", span, subject, documented: name }] : [];
  });
}

function responseFaultsOf(route: Route): AnnotationFault[] {
  const { responses = [] } = annotationsOf(route);
  const successes = responses.filter(({ status, onlyDocuments }) => onlyDocuments && /^2\d\d$/.test(status));
  if (successes.length === 0 || !isAnsweredByFramework(route)) return [];
  const actual = String(route.status);
  const isDocumented = responses.some(({ status }) => status === actual || status === `${actual[0]}XX`);
  if (!isDocumented && !maySetStatus(route))
    return successes.map(({ status, span }) => ({
      kind: "status",
      span,
      subject: route.label,
      documented: status,
      actual,
    }));
  if (route.filters.some(({ kind, opaque }) => kind === "interceptor" && opaque && route.application.entry)) return [];
  const faults = successes
    .filter(({ status }) => status === actual)
    .flatMap((response) => typeFaultOf(response, route));
  return faults.length > 0 && annotationsOf(route).result ? [] : faults;
}

function isAnsweredByFramework({ handler, opaque, status, bindings }: Route): boolean {
  const takesResponse = bindings.some(
    ({ source }) => source === "response" || source === "next" || source === "unknown",
  );
  return handler !== undefined && !opaque && status !== undefined && !takesResponse;
}

function maySetStatus({ handler, filters }: Route): boolean {
  const interceptors = filters.filter(({ kind }) => kind === "interceptor").map(({ code }) => code);
  const sets = /\.(?:status|code|redirect)\(|\.statusCode\s*=[^=]/;
  const setsByRequest = handler?.ways.some((way) => way.has("status", "answer", "handoff")) ?? false;
  return setsByRequest || interceptors.some((code) => code && sets.test(code.frame.file.textOf(code.frame.node)));
}

function typeFaultOf(response: StatedResponse, { handler, label }: Route): AnnotationFault[] {
  const written = handler?.frame.node.returnType?.typeAnnotation;
  const declared = written && awaited(shapeOf(written, handler.frame.fn.scope));
  const schema = declared && response.schema;
  if (!schema || !declared || !disagrees(schema, declared)) return [];
  return [
    {
      kind: "responseType",
      span: response.typeSpan ?? response.span,
      subject: label,
      documented: labelOfSchema(schema),
      actual: labelOf(declared),
    },
  ];
}

/** One at most for each property that a class itself declares. */
export function propertyAnnotationFaultsOf(model: ObjectShape): AnnotationFault[] {
  if (!model.span?.file.text.includes("Api")) return [];
  return contained(
    () => model.properties.filter(({ owner }) => owner === model.class).flatMap((one) => faultOf(one) ?? []),
    [],
  );
}

function faultOf(property: Property): AnnotationFault | undefined {
  const annotation = annotationOf(property);
  if (!annotation || !isPlainlyRead(annotation, property)) return undefined;
  const { shape, name: subject } = property;
  const at = (...keys: string[]): Span => placeOf(annotation, keys);
  if (hasOtherType(annotation, property)) {
    const types = { documented: labelOfSchema(annotation.schema), actual: labelOf(shape) };
    return { kind: "propertyType", span: at("type", "enum", "isArray"), subject, ...types };
  }
  if (flagIn(annotation.options, "nullable") === false && allows(shape, "null"))
    return { kind: "notNullable", span: at("nullable"), subject };
  // A `?` that the validators overrule is a fault of the validators.
  const [isOptional, isDemanded] = [property.optional, refusesAbsence(property)];
  if (isOptional === isDemanded) return undefined;
  const isWrong = isOptional ? saysRequired(annotation, property) : annotation.required === false;
  return isWrong ? { kind: isOptional ? "required" : "optional", span: at("required"), subject } : undefined;
}

/** Whether an annotation is the property's own, and nothing that cannot be read may change either. */
function isPlainlyRead({ decorator, options }: PropertyAnnotation, property: Property): boolean {
  const isWhole = options.kind === "primitive" || (options.kind === "object" && !options.open);
  return isWhole && property.decorators.includes(decorator) && !decorationOf(property).hasUnknown;
}

/** The value of the first of some options that is written in the decorator, or else all of that. */
function placeOf({ decorator, options }: PropertyAnnotation, keys: readonly string[]): Span {
  const spans = keys.map((key) => (options.kind === "object" ? options.valueSpans?.get(key) : undefined));
  return spans.find((span) => span && contains(decorator.span, span)) ?? decorator.span;
}

function hasOtherType({ schema }: PropertyAnnotation, property: Property): boolean {
  // What travels differs from the declared type on purpose where it is transformed.
  if (decorationOf(property).transforms || !property.type || !disagrees(schema, property.shape)) return false;
  const onlyOmitsList = allows(property.shape, "array") && !schema.items;
  return !(onlyOmitsList && isCompletedByCompiler(property));
}

/** `@ApiProperty()` means required, unless it says otherwise. */
function saysRequired({ decorator, options, required }: PropertyAnnotation, property: Property): boolean {
  const isMentioned =
    options.kind === "object" && ["required", "selfRequired"].some((key) => options.properties.has(key));
  return required ?? (decorator.origin.name === "ApiProperty" && !isMentioned && !isCompletedByCompiler(property));
}

/** Whether the build has the plugin that fills in, from a property's type, what its annotation leaves out. */
function isCompletedByCompiler({ scope }: Property): boolean {
  return hasCompilerPlugin(scope.interpreter.moduleOf(scope.file));
}

const hasCompilerPlugin = memoised(({ scope }: Module): boolean => {
  const { disk } = scope.interpreter.workspace;
  return [...foldersUpFrom(dirname(scope.file.path))].some((folder) =>
    ["nest-cli.json", ".nest-cli.json", "project.json", "webpack.config.js"].some((name) =>
      disk.read(join(folder, name))?.includes("@nestjs/swagger"),
    ),
  );
});
