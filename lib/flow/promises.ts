import type { CallExpression, Node } from "oxc-parser";
import { lineageOf } from "../source/evaluate/classes.js";
import type { Frame } from "../source/evaluate/frame.js";
import { changesIn } from "../source/evaluate/locals.js";
import { isFunction, returnedBy, unwrap } from "../source/syntax.js";
import { makerOf, stepsOf } from "../source/values/terms.js";
import type { Value } from "../source/values/value.js";
import { frameCalledBy, methodNameOf, receiverOf } from "./callees.js";
import { isDeclaredToGivePromise, isPromiseType } from "./declared-promises.js";

const HOPS = 8;

/** The expression that a variable stands for, if it is given nothing else. Any other node stands for itself. */
export function sourceOf(written: Node, frame: Frame): Node {
  let node = unwrap(written);
  for (let hops = 0; node.type === "Identifier" && hops < HOPS; hops++) {
    const local = frame.declarationOf(node.name, node.start);
    if (!local || !("initial" in local) || !local.initial || local.pattern.type !== "Identifier") break;
    if (changesIn(frame.node).assigned.has(node.name)) break;
    node = unwrap(local.initial);
  }
  return node;
}

// Installed functions whose result is a promise when they are given no callback.
const INSTALLED_ASYNC =
  /^(?:fetch|Promise\.\w+|(?:bcrypt|bcryptjs|argon2)\.(?:compare|verify|hash)|.*\.(?:verify|sign)Async)$/;

// The same by module, for the names that lead from it to the function.
const ASYNC_EXPORTS = new Map([
  ["fs", /^promises\.(?!watch|glob)\w+$/],
  ["fs/promises", /^(?!watch|glob)\w+$/],
  ["rxjs", /^(?:first|last)ValueFrom$/],
  ["axios", /^(?:(?:create|AxiosInstance)\.)?(?:get|post|put|patch|delete|head|request)$/],
  ["mongoose", /\.exec$|^Model\.(?:create|insertMany)$/],
  [
    "typeorm",
    /^(?:Repository|EntityManager)\.(?:find\w*|save|insert|update|upsert|delete|remove|softDelete|count\w*|exists\w*|query)$|\.get(?:One|Many|Raw|Count)\w*$/,
  ],
  ["@prisma/client", /^PrismaClient\.\w+\.(?:find|create|update|upsert|delete|count|aggregate|groupBy)\w*$/],
]);

/** Whether an expression is certainly a promise. */
export function isPromise(written: Node, frame: Frame, hops = 0): boolean {
  const node = sourceOf(written, frame);
  if (node.type === "NewExpression") return frame.file.textOf(node.callee) === "Promise";
  if (node.type !== "CallExpression" || hops > HOPS) return false;
  const called = frameCalledBy(node, frame);
  if (called) return returnsPromise(called, hops + 1);
  const receiver = receiverOf(node);
  if (receiver && /^(?:then|catch|finally)$/.test(methodNameOf(node) ?? "")) {
    return methodNameOf(node) === "then" || isPromise(receiver, frame, hops + 1);
  }
  if (isDeclaredToGivePromise(node, frame) || isPassportCheck(node, frame)) return true;
  if (node.arguments.some(isFunction)) return false;
  return INSTALLED_ASYNC.test(frame.file.textOf(node.callee)) || isAsyncExport(frame.valueOf(node.callee));
}

/** `super.canActivate()` in a guard that extends Passport's. */
function isPassportCheck(call: CallExpression, { home }: Frame): boolean {
  if (!home || receiverOf(call)?.type !== "Super" || methodNameOf(call) !== "canActivate") return false;
  const { foreignBase } = lineageOf(home);
  return foreignBase !== undefined && makerOf(foreignBase)?.package === "@nestjs/passport";
}

function isAsyncExport(callee: Value): boolean {
  if (callee.kind !== "term") return false;
  const [module, ...steps] = stepsOf(callee);
  const trail = steps.flatMap(({ name }) => name || []).join(".");
  return module?.step === "module" && (ASYNC_EXPORTS.get(module.name.replace(/^node:/, ""))?.test(trail) ?? false);
}

export function returnsPromise(frame: Frame, hops = 0): boolean {
  const { node } = frame;
  if (node.generator) return false;
  if (node.async) return true;
  const declared = node.returnType?.typeAnnotation;
  if (declared) return isPromiseType(declared);
  const returned = returnedBy(node);
  return returned.length > 0 && returned.every((value) => value !== null && isPromise(value, frame, hops));
}
