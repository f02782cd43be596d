import { contained } from "../../source/contained.js";
import type { Span } from "../../source/files/source-file.js";
import type { Route } from "../route.js";
import { present, type Shape } from "../shapes/index.js";
import { mentions } from "./coping.js";
import type { Unvalidated } from "./input.js";
import { typeArgumentFor } from "./type-arguments.js";
import { checkedClassIn } from "./validators.js";

/** An input with validators or a schema that never run. */
export interface UnvalidatedInput extends Pick<Unvalidated, "cause" | "advice" | "repair"> {
  readonly span: Span;
  /** The class that declares them. Absent for a schema that is given by itself. */
  readonly model: string | undefined;
}

const CALLS_VALIDATOR = /(?<![.\w])(?:validate|validateOrReject|validateSync)\(/;
const PARSES = /\.(?:parse|safeParse)(?:Async)?\(/;

export function unvalidatedInputsOf(route: Route): UnvalidatedInput[] {
  return contained(() => findUnvalidated(route), []);
}

function findUnvalidated(route: Route): UnvalidatedInput[] {
  return route.inputs.flatMap((input): UnvalidatedInput[] => {
    const { validation, span } = input;
    if (validation?.runs !== false) return [];
    const { cause, advice, repair, schema } = validation;
    if (schema) return isParsedByHand(route) ? [] : [{ span: schema, model: undefined, cause, advice, repair }];
    const model = modelOf((input.argument && typeArgumentFor(input.argument, route)) ?? input.shape);
    return model && !isValidatedByHand(model, route) ? [{ span, model, cause, advice, repair }] : [];
  });
}

function modelOf(shape: Shape): string | undefined {
  const inner = present(shape);
  const held = inner.kind === "array" ? inner.items : inner;
  return held.kind === "schema" ? held.class?.name : checkedClassIn(shape);
}

function isParsedByHand({ handler }: Route): boolean {
  return handler !== undefined && PARSES.test(handler.frame.file.textOf(handler.extent).replaceAll("JSON.parse", ""));
}

/** Whether the handler, a filter or a service may run the validators of a class by itself. */
function isValidatedByHand(model: string, route: Route): boolean {
  const { handler, filters, application } = route;
  const name = model.replace(/<.*/s, "");
  if (handler && (mentions(handler, name) || CALLS_VALIDATOR.test(handler.frame.file.textOf(handler.extent))))
    return true;
  const validates = (text: string): boolean => text.includes("class-validator") && CALLS_VALIDATOR.test(text);
  if (filters.some(({ code }) => code && validates(code.extent.file.text))) return true;
  const isMade = new RegExp(`(?:[(,]\\s*|\\bnew )${name.replaceAll("$", "\\$")}\\s*[,()]`);
  const others = application.sources?.filesMatching(CALLS_VALIDATOR) ?? [];
  return isParsedByHand(route) || others.some(({ text }) => validates(text) && isMade.test(text));
}
