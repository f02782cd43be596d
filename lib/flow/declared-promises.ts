import type { CallExpression, TSSignature, TSType } from "oxc-parser";
import { constructorOf, isMethod, ownMember } from "../source/evaluate/classes.js";
import type { Frame } from "../source/evaluate/frame.js";
import type { Scope } from "../source/evaluate/scope.js";
import { typeNamed } from "../source/evaluate/types.js";
import { parametersOf, unwrap, writtenKey } from "../source/syntax.js";
import { methodNameOf, receiverOf } from "./callees.js";

export function isPromiseType(type: TSType | undefined): boolean {
  return type?.type === "TSTypeReference" && type.typeName.type === "Identifier" && type.typeName.name === "Promise";
}

/** Whether a call is to a dependency that is known by an interface, which says that the method gives a promise. */
export function isDeclaredToGivePromise(call: CallExpression, { home }: Frame): boolean {
  const receiver = unwrap(receiverOf(call) ?? call);
  if (!home || receiver.type !== "MemberExpression" || receiver.object.type !== "ThisExpression") return false;
  const key = writtenKey(receiver.property, receiver.computed) ?? "";
  const [field, constructor] = [ownMember(home, key), constructorOf(home)];
  const type =
    field && !isMethod(field)
      ? field.typeAnnotation?.typeAnnotation
      : constructor && parametersOf(constructor.node).find(({ name }) => name === key)?.type;
  const results = (type ? signaturesOf(type, home.scope) : [])
    .filter((signature) => "key" in signature && writtenKey(signature.key, signature.computed) === methodNameOf(call))
    .map(resultOf);
  return results.length > 0 && results.every(isPromiseType);
}

function signaturesOf(type: TSType, scope: Scope): readonly TSSignature[] {
  if (type.type === "TSTypeLiteral") return type.members;
  const named = type.type === "TSTypeReference" ? typeNamed(type.typeName, scope) : undefined;
  return (named?.kind === "type" ? named.nodes : []).flatMap((node) => {
    if (node.type === "TSInterfaceDeclaration") return node.body.body;
    return node.type === "TSTypeAliasDeclaration" && node.typeAnnotation.type === "TSTypeLiteral"
      ? node.typeAnnotation.members
      : [];
  });
}

function resultOf(signature: TSSignature): TSType | undefined {
  if (signature.type === "TSMethodSignature") return signature.returnType?.typeAnnotation;
  const type = signature.type === "TSPropertySignature" ? signature.typeAnnotation?.typeAnnotation : undefined;
  return type?.type === "TSFunctionType" ? type.returnType.typeAnnotation : undefined;
}
