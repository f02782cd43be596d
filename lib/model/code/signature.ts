import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";

export interface Signature {
  readonly returnType: Span | undefined;
}

export function signatureOf({ node, file }: Frame): Signature {
  return { returnType: node.returnType ? file.span(node.returnType.typeAnnotation) : undefined };
}
