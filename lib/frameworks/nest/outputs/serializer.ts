import type { CallExpression, Node } from "oxc-parser";
import { methodNameOf } from "../../../flow/callees.js";
import type { Filter } from "../../../model/filter.js";
import type { Serializer } from "../../../model/inputs/input.js";
import { groupsIn } from "../../../model/outputs/hidden-fields.js";
import type { Route } from "../../../model/route.js";
import type { AppliedDecorator } from "../../../source/decorators.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import type { SourceFile } from "../../../source/files/source-file.js";
import { memoised } from "../../../source/memoised.js";
import { walk } from "../../../source/syntax.js";
import { isNullish } from "../../../source/values/questions.js";
import { argumentOf, isCall, makerOf, originOf } from "../../../source/values/terms.js";
import { UNDEFINED } from "../../../source/values/value.js";
import { argumentOfDecorator, named, nestNameOf } from "../decorators.js";
import { isMeantForNeighbour } from "../start-up/shared-controllers.js";

/** With one of these the serializer also takes fields out of plain objects. */
const RESHAPING_OPTIONS = ["type", "strategy", "excludeExtraneousValues", "excludePrefixes"];
const LEAVES_RESULT_ALONE = /^(?:tap|catchError|timeout|finalize)$/;
const TAKES_RESULT_APART = /ToPlain|ValueFrom|toPromise|subscribe\(|\bdelete\s|\.\.\.\w+\s*\}\s*(?:\)\s*)?=/;
/** What an interceptor may call while it puts a result in an envelope. */
const HARMLESS_CALL =
  /^(?:Date\.now|console\.\w+)$|\b(?:log(?:ger)?\.\w+|toISOString|switchToHttp|getRe(?:quest|sponse))$/i;

/** Whether `ClassSerializerInterceptor` sees what a handler returns. `applied` are its class's decorators, then its own. */
export function serializerOf(route: Route, applied: readonly AppliedDecorator[]): Serializer | undefined {
  const interceptors = route.filters.filter(({ kind }) => kind === "interceptor");
  const sendsItself = route.bindings.some(({ source }) => source === "next" || source === "unknown");
  if (sendsItself || named(applied, "Render").length + named(applied, "Redirect").length > 0) return undefined;
  if (interceptors.some((filter) => !isSerializer(filter) && mayReshape(filter))) return undefined;
  if (isMeantForNeighbour(route, isSerializer)) return undefined;
  const bound = interceptors.find(isSerializer);
  // Where the application is not known, it may well bind one.
  if (!bound && route.application.entry)
    return { runs: false, advice: "Bind `ClassSerializerInterceptor`, and return instances of the class." };
  const defaults = bound && isCall(bound.value) ? argumentOf(bound.value, 1) : UNDEFINED;
  const own = argumentOfDecorator(named(applied, "SerializeOptions").at(-1));
  const reshapes = [defaults, own].some((given) => RESHAPING_OPTIONS.some((key) => !isNullish(propertyOf(given, key))));
  return {
    runs: true,
    coversPlainObjects: reshapes,
    groups: groupsIn(isNullish(propertyOf(own, "groups")) ? defaults : own),
  };
}

function isSerializer({ value }: Filter): boolean {
  return nestNameOf(originOf(value) ?? makerOf(value)) === "ClassSerializerInterceptor";
}

/** Whether an interceptor may take fields out of a result. */
const mayReshape = memoised(({ opaque, value, code }: Filter): boolean => {
  if (value.kind === "instance" && lineageOf(value.class).foreignBase) return true;
  if (!code) return opaque || /erializ/.test((originOf(value) ?? makerOf(value))?.name ?? "");
  const { node, file } = code.frame;
  const operators = callsIn(node).flatMap((call) => (methodNameOf(call) === "pipe" ? call.arguments : []));
  return TAKES_RESULT_APART.test(file.textOf(node)) || !operators.every((operator) => isHarmless(operator, file));
});

/** Whether an operator at most puts a result in an envelope. */
function isHarmless(operator: Node, file: SourceFile): boolean {
  if (operator.type !== "CallExpression") return false;
  const [name, [callback]] = [file.textOf(operator.callee), operator.arguments];
  if (name !== "map" || callback?.type !== "ArrowFunctionExpression") return LEAVES_RESULT_ALONE.test(name);
  return callsIn(callback).every(({ callee }) => HARMLESS_CALL.test(file.textOf(callee)));
}

function callsIn(root: Node): CallExpression[] {
  const calls: CallExpression[] = [];
  walk(root, (node) => {
    if (node.type === "CallExpression") calls.push(node);
  });
  return calls;
}
