import { errorHandlersIn } from "../../../flow/errors/observables.js";
import type { Code } from "../../../model/code/code.js";
import type { Filter } from "../../../model/filter.js";
import { contained } from "../../../source/contained.js";
import type { FunctionValue } from "../../../source/values/value.js";

/** Whether an interceptor takes an error of the handler's. One that only looks at it and throws it again does not. */
export function takenByInterceptor(code: Code | undefined, opaque: boolean): Filter["takes"] {
  if (opaque || !code) return () => (opaque ? undefined : false);
  let handlers: readonly FunctionValue[] | "unknown" | undefined;
  return (error) => {
    handlers ??= contained(() => errorHandlersIn(code.frame), "unknown");
    if (handlers === "unknown") return undefined;
    return handlers.every((handler) => code.setting.errors.passesThrough(handler, error)) ? false : undefined;
  };
}
