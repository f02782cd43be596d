import type { TSType } from "oxc-parser";
import type { Scope } from "../../source/evaluate/scope.js";
import { readType } from "./read-type.js";
import type { Shape } from "./shape.js";

export { type DocComment, docCommentBefore } from "./doc-comment.js";
export { alternativesOf, awaited, constantsOf, labelOf, membersOf, present } from "./questions.js";
export { shapeOfClass } from "./references.js";
export type * from "./shape.js";

/** The shape of a type that is written in a scope. */
export function shapeOf(type: TSType, scope: Scope): Shape {
  return readType(type, { scope });
}
