import type { Node, TSType } from "oxc-parser";
import { contained } from "../../source/contained.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Scope } from "../../source/evaluate/scope.js";
import { typeNamed } from "../../source/evaluate/types.js";
import type { Span } from "../../source/files/source-file.js";
import { walk } from "../../source/syntax.js";
import { evidentResultOf } from "./evident-type.js";

/** How a function is declared. */
export interface Signature {
  /** It is in a TypeScript file, and is no callback, nor otherwise typed by what surrounds it. */
  readonly declaresOwnTypes: boolean;
  readonly returnType: Span | undefined;
  /** The `any` that its return type comes to, perhaps inside a promise. */
  readonly anyResult: Span | undefined;
  /** Where a return type would go. Absent for an arrow function without parentheses. */
  readonly returnTypeSlot: Span | undefined;
  /** The return type that its body plainly shows, in names that its own file knows. */
  evidentReturnType(): string | undefined;
}

const MAX_DEPTH = 8;

export function signatureOf(frame: Frame): Signature {
  const { node, file, fn } = frame;
  const declared = node.returnType?.typeAnnotation;
  const loose = declared && contained(() => anyIn(declared, fn.scope), undefined);
  return {
    declaresOwnTypes: file.isTypeScript && (fn.home !== undefined || standsAlone(frame)),
    returnType: declared && file.span(declared),
    anyResult: loose && file.span(loose),
    returnTypeSlot: slotOf(frame),
    evidentReturnType: () => contained(() => evidentResultOf(frame), undefined),
  };
}

function anyIn(type: TSType, scope: Scope, depth = 0): TSType | undefined {
  if (type.type === "TSAnyKeyword") return type;
  if (type.type === "TSUnionType") return type.types.map((part) => anyIn(part, scope, depth)).find(Boolean);
  if (type.type !== "TSTypeReference" || depth > MAX_DEPTH) return undefined;
  const inner = type.typeArguments?.params[0];
  if (inner && /^(?:Promise|PromiseLike|Observable)$/.test(scope.file.textOf(type.typeName))) {
    return anyIn(inner, scope, depth + 1);
  }
  // An alias in another file is not worth parsing that file for.
  if (!scope.interpreter.moduleOf(scope.file).table.types.has(scope.file.textOf(type.typeName))) return undefined;
  const named = typeNamed(type.typeName, scope);
  const alias = named.kind === "type" ? named.nodes[0] : undefined;
  return alias?.type === "TSTypeAliasDeclaration" && anyIn(alias.typeAnnotation, scope, depth + 1) ? type : undefined;
}

function standsAlone({ node, file }: Frame): boolean {
  if (node.type === "FunctionDeclaration" || !file.program) return true;
  const around: Node[] = [];
  walk(file.program, (outer) => {
    const encloses = outer !== node && outer.start <= node.start && node.end <= outer.end;
    if (encloses) around.push(outer);
    return encloses || outer.type === "Program" || outer.type.startsWith("Export");
  });
  const holder = around.findLast(({ type }) => type !== "Property" && type !== "ObjectExpression");
  if (holder?.type === "VariableDeclarator") return !holder.id.typeAnnotation;
  if (holder?.type === "PropertyDefinition") return !holder.typeAnnotation;
  return holder?.type === "MethodDefinition" || holder?.type === "ExportDefaultDeclaration";
}

function slotOf({ node, file }: Frame): Span | undefined {
  const from = node.params.at(-1)?.end ?? node.typeParameters?.end ?? node.start;
  const head = file.text.slice(from, node.body?.start ?? node.end);
  const closing = head.replace(/\/\*[^]*?\*\/|\/\/.*/g, (comment) => " ".repeat(comment.length)).indexOf(")");
  return closing < 0 ? undefined : file.span({ start: from + closing + 1, end: from + closing + 1 });
}
