import { type Absence, absenceOfParameter, allowsFor, combine } from "../../flow/absence.js";
import { contains, type Span } from "../../source/files/source-file.js";
import type { Binding } from "../binding.js";
import type { Code } from "../code/code.js";
import type { Read } from "../code/reads.js";
import { present } from "../shapes/index.js";
import { bindingsOf, type Consumer, isHandler } from "./consumers.js";
import { isRequired, propertiesOf } from "./members.js";

/** One name that a consumer asks for. */
export interface Demand {
  readonly name: string;
  /** An `implicit` name is looked up in the path first, and elsewhere after that. */
  readonly source: "path" | "host" | "query" | "implicit";
  /** A `call` reads it in another function. */
  readonly form: "binding" | "read" | "call" | "type" | "schema";
  readonly span: Span;
  /** Where a `call` reads it. */
  readonly origin?: Span;
  readonly absence: Absence;
  readonly conditional: boolean;
  readonly binding?: Binding;
}

function isJudged(source: string): source is "path" | "host" | "query" {
  return source === "path" || source === "host" || source === "query";
}

export function demandsOf(consumer: Consumer): Demand[] {
  const bindings = bindingsOf(consumer);
  const declared = [
    ...bindings.flatMap((binding) => demandsOfBinding(binding, consumer)),
    ...(isHandler(consumer) ? (consumer.route.declaredParameters?.() ?? []) : [])
      .filter(({ required, by }) => required || by === "schema")
      .map(({ name, span, required, by }): Demand => {
        return { name, span, source: "path", form: by, absence: required ? "refuses" : "tests", conditional: false };
      }),
  ];
  // A read that follows from a wrong declaration is no second fault.
  const isExplained = ({ source, name }: Read): boolean =>
    (source === "path" && bindings.some(hasOwnMembers)) ||
    declared.some((demand) => demand.source === source && demand.name === name);
  const reads = consumer.code?.request.reads.filter((read) => !isExplained(read)) ?? [];
  return [...declared, ...demandsOfReads(reads, consumer)];
}

export function takesAllParameters({ source, name }: Binding): boolean {
  return source === "path" && name === undefined;
}

/** A pipe that neither validates nor parses may turn the value into anything. */
export function isReshaped({ pipes }: Binding): boolean {
  return pipes.some(({ name }) => !/^(?:ValidationPipe|Parse[A-Z]\w*Pipe)$/.test(name));
}

/** Whether what is read from an argument that takes all parameters may be something other than a parameter. */
function hasOwnMembers(binding: Binding): boolean {
  if (!takesAllParameters(binding)) return false;
  const shape = present(binding.argument.shape);
  return shape.kind === "object" ? shape.class !== undefined : shape.kind !== "any";
}

function demandsOfBinding(binding: Binding, { code, route }: Consumer): Demand[] {
  const { name, span, argument } = binding;
  const source = binding.implicit ? "implicit" : binding.source;
  if (name !== undefined && (source === "implicit" || isJudged(source))) {
    return [
      {
        name,
        source,
        form: "binding",
        span,
        conditional: false,
        binding,
        // It follows the value through calls, and matters only once a route fails to supply it.
        get absence(): Absence {
          return absenceOf(binding, code);
        },
      },
    ];
  }
  if (name !== undefined || !isJudged(source) || isReshaped(binding)) return [];
  // A query model matters only if it may have taken the place of a parameter.
  if (source === "query" && route.path.parameters.length === 0) return [];
  const annotation = argument.type ?? argument.span;
  return propertiesOf(argument.shape)
    .filter(isRequired)
    .map((member) => ({
      name: member.name,
      source,
      form: "type",
      // A named type may be right for other routes.
      span: contains(annotation, member.span) ? member.span : annotation,
      absence: "unchecked",
      conditional: false,
    }));
}

function absenceOf(binding: Binding, code: Code | undefined): Absence {
  if (binding.onMissing !== undefined) return "refuses";
  if (isReshaped(binding) || !code) return "fallback";
  return absenceOfParameter(binding.argument.parameter, code.frame);
}

/** One demand for each name, at its first read. A test of it anywhere counts for all of its reads. */
function demandsOfReads(reads: readonly Read[], consumer: Consumer): Demand[] {
  const { code, filter, argument, route } = consumer;
  const homes = [code?.extent, filter?.span, argument?.declaration].filter((span) => span !== undefined);
  const ofArgument = argument && absenceOf({ ...argument, onMissing: undefined }, route.handler);
  return reads.flatMap((read): Demand[] => {
    const { source, name, span, entry } = read;
    if (!isJudged(source)) return [];
    const alike = reads.filter((other) => other.source === source && other.name === name);
    if (alike[0] !== read) return [];
    const inCode = combine(alike.map(({ absence }) => absence));
    const absence = inCode === "unchecked" && ofArgument && allowsFor(ofArgument) ? "tests" : inCode;
    const conditional = alike.every((other) => other.conditional);
    const isAtHome = homes.some((home) => contains(home, span));
    const place = isAtHome ? ({ form: "read", span } as const) : ({ form: "call", span: entry, origin: span } as const);
    return [{ ...place, name, source, absence, conditional }];
  });
}
