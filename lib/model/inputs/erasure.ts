import type { Scope } from "../../source/evaluate/scope.js";
import { textOf } from "../../source/files/source-file.js";
import type { Argument } from "../binding.js";
import { emittedTypeOf } from "../shapes/emitted.js";
import { alternativesOf, present } from "../shapes/index.js";
import type { Remedy, Unvalidated } from "./input.js";

/** Why the class in an argument's type is lost at run time, so that nothing can validate against it. */
export function erasureOf({ parameter, scope, shape, type }: Argument): Unvalidated | undefined {
  const { kind } = emittedTypeOf(parameter.type, scope);
  if (!type || (kind !== "Array" && kind !== "Object" && kind !== "Function")) return undefined;
  const written = textOf(type).replace(/\s+/g, " ");
  if (kind === "Function") {
    const name = /[\w$]+/.exec(written)?.[0] ?? written;
    const cause = `\`${name}\` is imported as a type, which leaves no class at run time`;
    return { runs: false, cause, advice: "Import it without `type`.", repair: valueImportOf(name, scope) };
  }
  const cause = `\`${written}\` is only \`${kind}\` at run time`;
  const inner = present(shape);
  if (inner.kind === "array" || inner.kind === "tuple")
    return { runs: false, cause, advice: "Put the array in a class of its own, under `@ValidateNested()`." };
  if (alternativesOf(inner).length > 1) return { runs: false, cause, advice: "Declare it as one class." };
  if (inner !== shape)
    return { runs: false, cause, advice: "Declare it as the class alone, with `?` if it is optional." };
  const isClass = inner.kind === "object" && inner.class !== undefined;
  return { runs: false, cause, advice: isClass ? "Declare it as the class itself." : "Declare it as a class." };
}

/** Takes `type` off an import, and keeps it on the other names of the same declaration. */
function valueImportOf(name: string, { interpreter, file }: Scope): Remedy["repair"] {
  const declaration = file.program?.body
    .filter((node) => node.type === "ImportDeclaration")
    .find(({ specifiers }) => specifiers.some(({ local }) => local.name === name));
  const own = interpreter.moduleOf(file).table.imports.get(name)?.node;
  if (!declaration || !own) return undefined;
  const isOnAll = declaration.importKind === "type";
  const holder = isOnAll ? declaration : own;
  const keyword = /\btype\s*/.exec(file.textOf(holder));
  if (!keyword) return undefined;
  const start = holder.start + keyword.index;
  const others = isOnAll ? declaration.specifiers.filter((specifier) => specifier !== own) : [];
  return {
    title: `Import \`${name}\` as a value.`,
    edits: [
      { span: file.span({ start, end: start + keyword[0].length }), text: "" },
      ...others.map((other) => ({ span: file.span({ start: other.start, end: other.start }), text: "type " })),
    ],
  };
}
