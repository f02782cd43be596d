import { argumentAt, type Binding } from "../../../model/binding.js";
import type { AppliedDecorator, InstalledDecorator } from "../../../source/decorators.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { Span } from "../../../source/files/source-file.js";
import { type Parameter, parametersOf } from "../../../source/syntax.js";
import { type Element, flatten, isNullish, itemsOf, stringOf, truthOf } from "../../../source/values/questions.js";
import { argumentOf, memberOfTerm, originOf, rootTerm } from "../../../source/values/terms.js";
import { type FunctionValue, type Lazy, UNDEFINED, unknown, type Value } from "../../../source/values/value.js";
import { packageOf } from "../../installed-middleware.js";
import { type Answering, ARGUMENT_CONTRACT } from "../behaviour.js";
import { argumentOfDecorator, decoratorsOf, nestNameOf } from "../decorators.js";
import type { Enhancers } from "../filters/enhancers.js";

const SOURCES = new Map<string, Binding["source"]>([
  ["Param", "path"],
  ["Query", "query"],
  ["Body", "body"],
  ["Headers", "header"],
  ["HostParam", "host"],
  ["Req", "request"],
  ["Request", "request"],
  ["Res", "response"],
  ["Response", "response"],
  ["Next", "next"],
]);

const COLLECTIONS: Partial<Record<Binding["source"], string>> = {
  path: "params",
  query: "query",
  body: "body",
  header: "headers",
};

export interface HandlerArguments {
  readonly bindings: Binding[];
  /** A stand-in for each argument. */
  readonly values: Lazy[];
  readonly answering: Answering;
}

/** Reads the parameter decorators of a method. Those of the methods that it overrides count too, by position. */
export function readArguments(methods: readonly FunctionValue[], enhancers: Enhancers): HandlerArguments {
  const bindings: Binding[] = [];
  const values: Lazy[] = [];
  const passthroughs: (boolean | undefined)[] = [];
  const request = rootTerm("request");
  const [own] = methods as [FunctionValue];
  for (let index = 0; methods.some(({ node }) => index < parametersOf(node).length); index++) {
    values.push(unknown());
    const method = methods.find(({ node }) => parametersOf(node)[index]?.decorators.length);
    const declared = method && parametersOf(method.node)[index];
    if (!method || !declared) continue;
    const parameter = parametersOf(own.node)[index];
    for (const applied of decoratorsOf(declared.decorators, method.scope, { name: method.name, index })) {
      const binding = bindingOf(applied, parameter ?? declared, parameter ? own : method, enhancers);
      if (!binding) continue;
      bindings.push(binding);
      const { source, name } = binding;
      // What a model holds is told by its type, so it need not be followed through the services.
      const isModel = source !== "path" && binding.argument.parameter.type?.type === "TSTypeReference";
      const collection = name === undefined && binding.pipes.length === 0 && !isModel ? COLLECTIONS[source] : undefined;
      if (collection) values[index] = memberOfTerm(request, collection);
      else if (source === "request" || source === "response" || source === "next")
        values[index] = source === "request" ? request : rootTerm(source);
      if (source === "response" && applied.kind === "installed")
        passthroughs.push(truthOf(propertyOf(argumentOfDecorator(applied), "passthrough")));
    }
  }
  return { bindings, values, answering: answeringOf(bindings, passthroughs) };
}

function answeringOf(bindings: readonly Binding[], passthroughs: readonly (boolean | undefined)[]): Answering {
  if (passthroughs.includes(true)) return "passthrough";
  if (passthroughs.includes(undefined)) return "unknown";
  if (bindings.some(({ source }) => source === "response" || source === "next")) return "handler";
  return bindings.some(({ source }) => source === "unknown") ? "unknown" : "framework";
}

function bindingOf(
  applied: AppliedDecorator,
  parameter: Parameter,
  { scope }: FunctionValue,
  enhancers: Enhancers,
): Binding | undefined {
  const base = {
    name: undefined,
    span: applied.span,
    declaration: applied.span,
    argument: argumentAt(parameter, scope),
    pipes: [],
  };
  if (applied.kind !== "installed" || applied.uncertain) return { ...base, source: "unknown" };
  const name = nestNameOf(applied.origin);
  if (!applied.called || applied.origin.name === "Reflect.defineMetadata")
    return name === undefined || applied.called ? { ...base, source: "unknown" } : undefined;
  if (name === undefined || (applied.origin.package === "" && !SOURCES.has(name)))
    return { ...base, source: "unknown" };
  const first = argumentOfDecorator(applied);
  const pipes = pipesOf(applied, name).map((pipe) => enhancers.filter("pipe", pipe, "route", applied.span));
  if (name === "createParamDecorator" && applied.madeBy) {
    const factory = argumentOf(applied.madeBy, 0);
    if (factory.kind !== "function") return { ...base, source: "unknown" };
    const code = enhancers.code(
      factory,
      UNDEFINED,
      [isPipe(first) ? UNDEFINED : first, rootTerm("context")],
      "argument",
      ARGUMENT_CONTRACT,
    );
    return { ...base, source: "custom", pipes, code };
  }
  const source = SOURCES.get(name) ?? "other";
  const key = stringOf(first) || undefined;
  const takesKey = source in COLLECTIONS || source === "host";
  if (takesKey && key === undefined && first.kind !== "primitive" && first.kind !== "object" && !isPipe(first))
    return { ...base, source: "unknown" };
  return {
    ...base,
    source,
    pipes,
    ...(source === "path" && refusesAbsence(pipesOf(applied, name)[0]) && { onMissing: "gets 400" }),
    ...(takesKey && key !== undefined && { name: key, span: keySpanOf(applied, first) }),
  };
}

/** The key where the route's own file has it, as opposed to inside a wrapper. */
function keySpanOf({ args, span }: InstalledDecorator, key: Value): Span {
  const candidates = [key.kind === "primitive" ? key.span : undefined, args[0]?.span];
  return candidates.find((at) => at?.file === span.file && at.start >= span.start && at.end <= span.end) ?? span;
}

/** A parsing pipe that is given as a class has no options, and so cannot be optional. */
function refusesAbsence(pipe: Element | undefined): boolean {
  return /^Parse(?:Int|Float|Bool|UUID)Pipe$/.test(nestNameOf(originOf(pipe?.value)) ?? "");
}

function isPipe(value: Value): boolean {
  if (value.kind === "term")
    return value.step === "new" || (packageOf(value) !== undefined && /Pipe$/.test(value.name));
  return value.kind === "class" || value.kind === "instance";
}

function pipesOf({ args }: InstalledDecorator, name: string): Element[] {
  if (name === "Res" || name === "Response") return [];
  return flatten(args).flatMap((element, index) => {
    const { value } = element;
    if (value.kind === "object" && isNullish(propertyOf(value, "transform")))
      return flatten(itemsOf(propertyOf(value, "pipes")));
    return value.kind === "primitive" || (index === 0 && !isPipe(value) && value.kind !== "object") ? [] : [element];
  });
}
