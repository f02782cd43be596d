import { contained } from "../../source/contained.js";
import { contains, type Span, textOf } from "../../source/files/source-file.js";
import type { Route } from "../route.js";
import { alternativesOf, labelOf, membersOf, present, type Shape } from "../shapes/index.js";
import { allowsForNaN, convertsByItself } from "./coping.js";
import type { Arrival, Input, Remedy } from "./input.js";
import { excludes, itemShapeOf } from "./value-types.js";

/** A value that does not reach a handler as it is declared. */
export type Mismatch = Remedy & { readonly span: Span; readonly name: string } & (
    | {
        /** It has another `type`; or it is declared as a list, and is none when it is given `once`. */
        readonly kind: "type" | "once";
        readonly declared: string;
        readonly isBoolean: boolean;
        readonly arrival: Arrival;
      }
    | { readonly kind: "absent"; readonly outcome: string }
    | { readonly kind: "obstacle"; readonly cause: string }
  );

export function mismatchesOf(route: Route): Mismatch[] {
  return contained(() => findMismatches(route), []);
}

function findMismatches(route: Route): Mismatch[] {
  const inputs = route.inputs.filter(({ source, name }) => source !== "path" || !name || isInPath(name, route));
  const stated = inputs.flatMap((input): Mismatch[] => {
    if (input.obstacle) return [{ ...input.obstacle, kind: "obstacle", name: input.name ?? input.source }];
    const wrong = wrongTypesOf(input, route);
    return wrong.length > 0 ? wrong : absenceOf(input, route);
  });
  return [...stated, ...requiredSegmentsOf(route)];
}

function isInPath(name: string, { path }: Route): boolean {
  return !path.known || path.parameters.some((parameter) => parameter.name === name);
}

function isOptionalSegment(name: string | undefined, { path }: Route): boolean {
  return path.parameters.findLast((parameter) => parameter.name === name)?.optional ?? false;
}

function wrongTypesOf(input: Input, route: Route): Mismatch[] {
  const { arrives: arrival, argument, source, span } = input;
  if (!arrival) return [];
  const isWhole = input.name === undefined;
  const parts = isWhole
    ? membersOf(present(input.shape)).properties.filter(({ name }) => source !== "path" || isInPath(name, route))
    : [{ name: input.name, shape: input.shape, type: undefined, scope: undefined }];
  return parts.flatMap(({ name, shape, type, scope }): Mismatch[] => {
    const isList = source === "path" && route.path.parameters.some((one) => one.name === name && one.array);
    if ((isWhole && isList) || !contradicts(arrival.as, shape)) return [];
    const variable = isWhole ? undefined : argument?.name;
    const handler = arrival.as === "json" ? undefined : route.handler;
    if (handler && convertsByItself(handler, variable ?? name, variable === undefined)) return [];
    const written = type && scope.file.span(type);
    return [
      {
        kind: source === "query" && arrival.as === "string" && itemShapeOf(shape) ? "once" : "type",
        span: written && contains(span, written) ? written : span,
        declared: argument?.type && !isWhole ? textOf(argument.type).replace(/\s+/g, " ") : labelOf(shape),
        isBoolean: present(shape).kind === "boolean",
        name,
        arrival,
        advice: arrival.advice,
        repair: arrival.repair,
      },
    ];
  });
}

function contradicts(arrives: Arrival["as"], declared: Shape): boolean {
  if (arrives === "joined" || arrives === "json") return true;
  if (arrives !== "strings") return excludes(declared, arrives);
  const items = itemShapeOf(declared);
  return items ? excludes(items, "string") : excludes(declared, "array");
}

function isOptional({ whenAbsent, argument, shape }: Input): boolean {
  return whenAbsent?.hasDefault || argument?.optional || alternativesOf(shape).some(({ kind }) => kind === "undefined");
}

function absenceOf(input: Input, route: Route): Mismatch[] {
  const { whenAbsent, source, name, argument, span } = input;
  if (!whenAbsent || name === undefined) return [];
  if (!(source === "path" ? isOptionalSegment(name, route) : isOptional(input))) return [];
  if (whenAbsent.isNaN && route.handler && argument?.name && allowsForNaN(route.handler, argument.name)) return [];
  const { outcome, advice, repair } = whenAbsent;
  return [{ kind: "absent", span: argument?.span ?? span, name, outcome, advice, repair }];
}

/** The arguments that the framework itself requires, though the path may go without them. */
function requiredSegmentsOf(route: Route): Mismatch[] {
  const isStated = (name: string): boolean =>
    route.inputs.some((input) => input.source === "path" && input.name === name && input.whenAbsent);
  return route.bindings.flatMap(({ source, name, onMissing, argument, pipes }): Mismatch[] => {
    if (source !== "path" || name === undefined || !onMissing || pipes.length > 0) return [];
    // Whoever requires the rest of a path means it to be there.
    const isRest = !argument.optional && route.path.parameters.some((one) => one.name === name && one.wildcard);
    if (!isOptionalSegment(name, route) || isRest || isStated(name)) return [];
    const advice = argument.optional
      ? "Give the path without it a route of its own."
      : "Make the argument optional, or the segment required.";
    return [{ kind: "absent", span: argument.span, name, outcome: onMissing, advice }];
  });
}
