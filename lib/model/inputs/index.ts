import { contained } from "../../source/contained.js";
import { memoised } from "../../source/memoised.js";
import type { Route } from "../route.js";
import type { Input } from "./input.js";

export type { Input, InputFacts, Remedy } from "./input.js";
export { type Mismatch, mismatchesOf } from "./mismatches.js";
export { mayDeclareModels, type Model, modelsIn } from "./models.js";
export type { PropertyFault } from "./property-fault.js";
export { type UnvalidatedInput, unvalidatedInputsOf } from "./unvalidated.js";

export const inputsOf = memoised((route: Route): readonly Input[] =>
  contained(() => route.readInputs?.(route) ?? [], []),
);
