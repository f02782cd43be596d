import { constructorOf, lineageOf } from "../../source/evaluate/classes.js";
import { evaluateList } from "../../source/evaluate/expressions.js";
import { argumentsFor } from "../../source/evaluate/calls.js";
import { Frame } from "../../source/evaluate/frame.js";
import { makerOf, type Origin, originOf } from "../../source/values/terms.js";
import type { ClassValue, Item, Value } from "../../source/values/value.js";

/** The class of a thrown value. */
export interface ErrorType {
  readonly name: string;
  /** The class and its ancestors, nearest first: the project's own, then installed ones as `package:Name`. */
  readonly ancestry: readonly (ClassValue | string)[];
  /** False if it may have further ancestors. */
  readonly complete: boolean;
  /** The first installed class among them. */
  readonly installed: Origin | undefined;
  /** What is thrown is the class of this name, not an instance. */
  readonly lacksNew?: boolean;
}

/** The ancestors of an installed class as `package:Name`, or `undefined` if they are not known. */
export type InstalledAncestors = (origin: Origin) => readonly string[] | undefined;

const BUILT_IN_ERROR = /^(?:Type|Range|Syntax|Reference|Eval|URI|Aggregate)?Error$/;

export function typeOfClass(value: Value, ancestorsOf: InstalledAncestors): ErrorType | undefined {
  const { classes, foreignBase } = value.kind === "class" ? lineageOf(value) : { classes: [], foreignBase: value };
  const installed = originOf(foreignBase);
  if (classes.length === 0 && !installed) return undefined;
  const name = classes[0]?.name ?? installed?.name.split(".").at(-1) ?? "an error";
  if (!installed) return { name, ancestry: classes, complete: !foreignBase, installed };
  const isBuiltIn = installed.package === "" && BUILT_IN_ERROR.test(installed.name);
  const above = isBuiltIn ? [":Error"] : ancestorsOf(installed);
  const ancestry = [...classes, `${installed.package}:${installed.name}`, ...(above ?? [])];
  return { name, ancestry, complete: above !== undefined, installed };
}

export function typeOfValue(value: Value, ancestorsOf: InstalledAncestors): ErrorType | undefined {
  // An instance that is known by its declared type alone may be of any subclass.
  if (value.kind === "instance") return value.span && typeOfClass(value.class, ancestorsOf);
  if (value.kind === "term" && value.parent && value.call && makerOf(value)) {
    const type = typeOfClass(value.parent, ancestorsOf);
    return value.step === "new" || type?.complete ? type : undefined;
  }
  const plain = { ancestry: [], complete: true, installed: undefined };
  if (value.kind === "primitive" && typeof value.value === "string") return { ...plain, name: "a string" };
  if (value.kind === "object" && !value.open) return { ...plain, name: "a plain object" };
  const forgotten = value.kind === "class" || value.kind === "term" ? typeOfClass(value, ancestorsOf) : undefined;
  return forgotten?.ancestry.includes(":Error") ? { ...plain, name: forgotten.name, lacksNew: true } : undefined;
}

/** `instanceof`, or `undefined` if it cannot be told. */
export function isSubtype(type: ErrorType, of: ErrorType): boolean | undefined {
  const [wanted] = of.ancestry;
  if (wanted !== undefined && type.ancestry.includes(wanted)) return true;
  // No installed class descends from one of the project's.
  return type.complete || (typeof wanted === "object" && type.installed) ? false : undefined;
}

/** The arguments that reach the installed class at the base of a new error, through each `super(…)`. */
export function baseArgumentsOf(value: Value): readonly Item[] | undefined {
  if (value.kind === "term") return value.call?.args;
  if (value.kind !== "instance") return undefined;
  let args: readonly Item[] | undefined = value.args?.map((arg) => ({ value: arg }));
  for (const owner of lineageOf(value.class).classes) {
    const constructor = constructorOf(owner);
    if (!constructor || !args || constructor.node.body?.type !== "BlockStatement") continue;
    const frame: Frame = new Frame(constructor, value, argumentsFor(constructor, args));
    const [call] = constructor.node.body.body.flatMap((node) =>
      node.type === "ExpressionStatement" &&
      node.expression.type === "CallExpression" &&
      node.expression.callee.type === "Super"
        ? [node.expression]
        : [],
    );
    args = call && evaluateList(call.arguments, frame);
  }
  return args;
}
