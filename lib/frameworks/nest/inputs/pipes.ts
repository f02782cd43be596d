import type { Filter } from "../../../model/filter.js";
import { constructorOf, lineageOf, ownMember } from "../../../source/evaluate/classes.js";
import { Frame } from "../../../source/evaluate/frame.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { memoised } from "../../../source/memoised.js";
import { parametersOf, walk } from "../../../source/syntax.js";
import { truthOf } from "../../../source/values/questions.js";
import { argumentOf, isCall, makerOf, originOf } from "../../../source/values/terms.js";
import { force, type Instance, type Lazy, UNDEFINED, unknown, type Value } from "../../../source/values/value.js";
import { isNest, nestNameOf } from "../decorators.js";

/** A pipe, by what it is known to do. */
export interface Pipe {
  /**
   * The name of one of Nest's own. `zod` validates the classes that are made of a schema, and nothing else.
   * `hidden` stands for the global pipes of an application that is not found.
   */
  readonly kind: (typeof OWN_PIPES)[number] | "zod" | "hidden" | "unknown";
  readonly options: Value;
  readonly filter: Filter;
}

const OWN_PIPES = [
  "ValidationPipe",
  "StandardSchemaValidationPipe",
  "DefaultValuePipe",
  "ParseIntPipe",
  "ParseFloatPipe",
  "ParseBoolPipe",
  "ParseDatePipe",
  "ParseArrayPipe",
  "ParseUUIDPipe",
  "ParseEnumPipe",
] as const;

const ZOD_PACKAGES = new Set(["nestjs-zod", "@anatine/zod-nestjs"]);
/** A subclass that has one of these decides for itself what is validated, and how. */
const DECISIVE_METHODS = ["transform", "toValidate", "validate", "transformPrimitive", "toEmptyIfNil"];
const SETS_OPTIONS = /\bthis\.(?:validatorOptions|transformOptions|isTransformEnabled|expectedType)\b/;

const identified = memoised((filter: Filter): Pipe => ({ ...identify(filter.value), filter }));

export function pipeOf(filter: Filter, isAlone: boolean): Pipe {
  if (isAlone && filter.level === "global" && filter.value.kind === "unknown")
    return { kind: "hidden", options: unknown(), filter };
  return identified(filter);
}

export function optionOf({ options }: Pipe, ...keys: string[]): boolean | undefined {
  return truthOf(propertyOf(options, ...keys));
}

function identify(value: Value): Omit<Pipe, "filter"> {
  const unreadable = { kind: "unknown", options: unknown() } as const;
  if (value.kind === "instance") {
    const options = optionsOfSubclass(value);
    return options ? { kind: "ValidationPipe", options } : unreadable;
  }
  const made = isCall(value) ? value : undefined;
  const origin = made ? makerOf(made) : originOf(value);
  if (origin && ZOD_PACKAGES.has(origin.package)) {
    const hasOwnSchema = origin.name === "ZodValidationPipe" && made !== undefined && made.call.args.length > 0;
    return /ZodValidationPipe$/.test(origin.name) && !hasOwnSchema ? { kind: "zod", options: UNDEFINED } : unreadable;
  }
  // It only translates the messages.
  const isTranslating = origin?.package === "nestjs-i18n" && origin.name === "I18nValidationPipe";
  const kind = isTranslating ? "ValidationPipe" : OWN_PIPES.find((name) => name === nestNameOf(origin));
  if (!kind) return unreadable;
  return { kind, options: made ? argumentOf(made, kind === "ParseEnumPipe" ? 1 : 0) : UNDEFINED };
}

/** What a subclass of `ValidationPipe` hands to it, if it changes nothing else that matters. */
function optionsOfSubclass(instance: Instance): Value | undefined {
  const { classes, foreignBase } = lineageOf(instance.class);
  if (!foreignBase || !isNest(foreignBase, "ValidationPipe")) return undefined;
  // The container gives nothing to a class without a constructor, and what it likes to one with it.
  let args: readonly Lazy[] | undefined = instance.args;
  for (const owner of classes) {
    const decides = DECISIVE_METHODS.some((name) => ownMember(owner, name));
    if (decides || SETS_OPTIONS.test(owner.scope.file.textOf(owner.node))) return undefined;
    const constructor = constructorOf(owner);
    if (!constructor) continue;
    const given = args;
    const padded = parametersOf(constructor.node).map((_, index) => (given ? (given[index] ?? UNDEFINED) : unknown()));
    args = argumentsOfSuper(new Frame(constructor, instance, padded));
  }
  return force(args?.[0] ?? UNDEFINED);
}

function argumentsOfSuper(frame: Frame): Value[] {
  const calls: Value[][] = [];
  walk(frame.node, (node) => {
    if (node.type === "CallExpression" && node.callee.type === "Super")
      calls.push(node.arguments.map((argument) => frame.valueOf(argument)));
  });
  return calls.length === 1 && calls[0] ? calls[0] : [unknown()];
}
