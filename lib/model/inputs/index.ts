import { contained } from "../../source/contained.js";
import type { Route } from "../route.js";
import type { Input } from "./input.js";

export type { Input, InputFacts, Remedy } from "./input.js";
export { type Mismatch, mismatchesOf } from "./mismatches.js";
export { mayDeclareModels, type Model, modelsIn } from "./models.js";
export type { PropertyFault } from "./property-fault.js";
export { type UnvalidatedInput, unvalidatedInputsOf } from "./unvalidated.js";

const inputsByRoute = new WeakMap<Route, readonly Input[]>();

export function inputsOf(route: Route): readonly Input[] {
  let inputs = inputsByRoute.get(route);
  if (!inputs) inputsByRoute.set(route, (inputs = contained(() => route.readInputs?.(route) ?? [], [])));
  return inputs;
}
