import type { CallExpression, Node } from "oxc-parser";
import { functionValue } from "../../source/evaluate/expressions.js";
import { Frame } from "../../source/evaluate/frame.js";
import type { Interpreter } from "../../source/evaluate/interpreter.js";
import type { SourceFile } from "../../source/files/source-file.js";
import { type FunctionNode, isFunction, parametersOf, walk, writtenKey } from "../../source/syntax.js";
import { stepsOf } from "../../source/values/terms.js";
import { methodNameOf } from "../callees.js";
import { presumedAt, type Thrown } from "./summary.js";

/** The project's files whose text matches. */
export type Search = (pattern: RegExp) => readonly SourceFile[];

const PLAIN_METHODS =
  "filter|map|flatMap|flat|reduce|slice|concat|join|split|trim|replace|replaceAll|includes|some|every|toString|toJSON|toISOString|toLowerCase|toUpperCase|sendStatus";
/** These give no promise, or one that always resolves. */
const NEVER_REJECTS = new RegExp(
  `^(?:(?:JSON|Object|Math|Date|console)\\.\\w+|String|Number|Boolean|parseInt|parseFloat)$|\\.(?:${PLAIN_METHODS}|pathExists)$`,
);
const NEVER_REJECTING_MODULE = /^(?:node:)?timers\/promises$|^(?:delay|sleep-promise)$/;

/** How a call of code that is not read is presumed to fail. */
export function presumedOf(call: CallExpression, frame: Frame): Thrown[] {
  const callee = frame.valueOf(call.callee);
  const [origin] = callee.kind === "term" ? stepsOf(callee) : [];
  const method = methodNameOf(call);
  const isInstalled = origin?.step === "module";
  const isHarmless = isInstalled
    ? NEVER_REJECTING_MODULE.test(origin.name) || method === "pathExists"
    : NEVER_REJECTS.test(frame.file.textOf(call.callee));
  if (isOnGivenResponse(call, frame)) return [];
  return isHarmless ? [] : [{ ...presumedAt(frame.file.span(call), "call"), method: isInstalled ? undefined : method }];
}

/** A helper is walked once for all its callers, so the response that it is given is known by its name alone. */
function isOnGivenResponse({ callee }: CallExpression, frame: Frame): boolean {
  const name = /^(res|response|reply)\s*\.(?!locals)/.exec(frame.file.textOf(callee))?.[1];
  const declared = name === undefined ? undefined : frame.declarationOf(name, callee.start);
  return declared !== undefined && "rest" in declared;
}

/** The project's own methods of a name, any of which a call on an unknown object may run. Handlers are not called so. */
export function namesakesOf(name: string, search: Search, interpreter: Interpreter): Frame[] {
  if (!/^\w+$/.test(name)) return [];
  const declaration = new RegExp(
    `${name}(?<![\\w$]${name})(?:\\s*[:=]\\s*(?:async|function|\\()|\\([^()]*\\)\\s*[{:]|[(<](?<=(?:async|static) ${name}.))`,
  );
  return search(declaration).flatMap((file) => {
    const found: FunctionNode[] = [];
    if (file.program) walk(file.program, (node) => void found.push(...methodsNamed(name, node)));
    return found.map((node) => new Frame(functionValue(node, interpreter.moduleOf(file).scope, name)));
  });
}

function methodsNamed(name: string, node: Node): FunctionNode[] {
  const isMember = node.type === "MethodDefinition" || node.type === "PropertyDefinition" || node.type === "Property";
  const target = node.type === "AssignmentExpression" && node.left.type === "MemberExpression" ? node.left : undefined;
  const key = isMember ? writtenKey(node.key, node.computed) : target && writtenKey(target.property, target.computed);
  const value = isMember ? node.value : node.type === "AssignmentExpression" ? node.right : undefined;
  if (key !== name || !value || !isFunction(value) || !value.body) return [];
  return /^_?req(?:uest)?$/.test(parametersOf(value)[0]?.name ?? "") ? [] : [value];
}
