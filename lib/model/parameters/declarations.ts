import { textOf } from "../../source/files/source-file.js";
import { namesIn, parametersOf } from "../../source/syntax.js";
import type { Route } from "../route.js";
import { isReshaped, takesAllParameters } from "./demands.js";
import type { ArgumentOption } from "./facts.js";
import { insideQuotes, type ParameterFault, renaming } from "./fault.js";
import { isPrimitive } from "./members.js";
import { isAlike, nearestTo } from "./nearest.js";
import { supplyOf } from "./supply.js";
import { unreadParametersOf } from "./usage.js";

/** The faults that a route's declaration has whatever its path is. */
export function declarationFaultsOf(route: Route): ParameterFault[] {
  return [...keylessFaultsOf(route), ...strayOptionsOf(route)];
}

function keylessFaultsOf(route: Route): ParameterFault[] {
  return route.bindings.flatMap((binding): ParameterFault[] => {
    const { declaration: span, argument, onMissing } = binding;
    if (!takesAllParameters(binding) || isReshaped(binding) || !isPrimitive(argument.shape)) return [];
    const { name = "" } = argument;
    const { path } = supplyOf(route);
    const nearest = nearestTo(name, path) ?? (path.length === 1 ? path[0] : undefined);
    const [head, rest] = /^(@[\w$.]+\()\s*(?:(\)$)|[\w$])/.exec(textOf(span))?.slice(1) ?? [];
    const at = span.start + (head?.length ?? 0);
    const quote = /from '/.test(span.file.text) ? "'" : '"';
    const text = `${quote}${nearest}${quote}${rest ? "" : ", "}`;
    const repair = head && nearest ? { span: { ...span, start: at, end: at }, text } : undefined;
    return [{ kind: "keyless", form: "binding", source: "path", route, name, span, onMissing, nearest, repair }];
  });
}

function strayOptionsOf(route: Route): ParameterFault[] {
  const { handler, argumentOptions = [] } = route;
  if (!handler) return [];
  const names = parametersOf(handler.frame.node).flatMap(({ pattern }) => namesIn(pattern));
  // Where the path and an option agree on a name, it is the argument that is misnamed.
  const isOfMisnamed = ({ option, argument }: ArgumentOption): boolean =>
    /^(?:config|converters)$/.test(option) &&
    unreadParametersOf(route).some(({ name }) => name === argument) &&
    route.bindings.some(({ source, name = "" }) => source === "query" && isAlike(name, argument));
  return argumentOptions
    .filter((option) => !names.includes(option.argument) && !isOfMisnamed(option))
    .map(({ option, argument: name, span: written }) => {
      const nearest = nearestTo(name, names);
      const repair = nearest === undefined ? undefined : renaming(written, name, nearest, true);
      const span = insideQuotes(written, name);
      return { kind: "stray", form: "binding", source: option, route, name, span, nearest, repair };
    });
}
