import type { Binding } from "../../../model/binding.js";
import type { RouteFacts } from "../../../model/route.js";
import { textOf } from "../../../source/files/source-file.js";
import type { Action } from "../actions.js";
import { bindingsOf, type Invocation } from "../bindings.js";
import type { Use } from "../decorators/uses.js";
import { ROUTING_CONTROLLERS } from "./description.js";

const REACHES_FURTHER = /\b(?:params|response|res|context)\b/;

/** Koa's objects are not those of the dialect, and a decorator of the project's may read anything. */
export function refine(binding: Binding, use: Use | undefined, { parameterUses }: Invocation, isKoa: boolean): Binding {
  const { source, name } = binding;
  if (!use) return { ...binding, source: parameterUses.length > 0 ? "other" : "unknown" };
  const [options] = use.args;
  const isCustom =
    use.name === "createParamDecorator" && (!options?.span || REACHES_FURTHER.test(textOf(options.span)));
  if (isCustom || use.name === "Ctx" || (isKoa && (source === "request" || source === "response")))
    return { ...binding, source: "unknown" };
  return source === "path" && name !== undefined ? { ...binding, onMissing: "gets 400" } : binding;
}

/** Whether the decorators of an action's arguments are those of an ancestor, which do not count. */
export function losesArguments({ method, parameterUses }: Action): boolean {
  return parameterUses.length === 0 && method.parameterUses.some((uses) => uses.length > 0);
}

/** Values are passed side by side, so an argument without a decorator leaves the last one with none. */
export function starvedUseOf({ parameterUses }: Action): Use | undefined {
  const last = parameterUses.findLastIndex((uses) => uses.length > 0);
  const isShifted = parameterUses.slice(0, Math.max(0, last)).some((uses) => uses.length === 0);
  const isClear = parameterUses.every((uses) => uses.length <= 1 && uses.every(({ meaning }) => meaning !== "unknown"));
  return isShifted && isClear ? parameterUses[last]?.[0] : undefined;
}

export const REDECLARE = "An inherited method loses the decorators of its arguments: declare it again in the subclass.";
export const UNSHIFT = "Give each argument before it a decorator, or remove those that have none.";

/** The bindings that an action declares and is not given. */
export function withheldFrom(action: Action, { path, bindings }: RouteFacts): Partial<RouteFacts> {
  const { method, options } = action;
  const starved = starvedUseOf(action);
  if (!starved && !losesArguments(action)) return {};
  const declared = bindingsOf(
    { method, parameterUses: method.parameterUses, options, path, given: 0 },
    ROUTING_CONTROLLERS,
  );
  const isWithheld = ({ source, declaration }: Binding): boolean =>
    source === "path" && (!starved || declaration.start === starved.span.start);
  return {
    bindings: declared.map((binding, index) =>
      isWithheld(binding) ? binding : { ...(bindings[index] ?? binding), source: "unknown", name: undefined },
    ),
    withheld: { pieces: path.pieces, remedy: starved ? UNSHIFT : REDECLARE },
    readInputs: undefined,
  };
}
