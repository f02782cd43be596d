import type { Scope } from "../../source/evaluate/scope.js";
import type { Span } from "../../source/files/source-file.js";

/** The edits that import a name into a file, which are none if it is there already. */
export function importEdits(name: string, from: string, { interpreter, file }: Scope): { span: Span; text: string }[] {
  if (interpreter.moduleOf(file).table.imports.has(name)) return [];
  const at = (offset: number): Span => file.span({ start: offset, end: offset });
  const imports = file.program?.body.filter((node) => node.type === "ImportDeclaration") ?? [];
  const neighbour = imports
    .filter(({ source, importKind }) => source.value === from && importKind !== "type")
    .flatMap(({ specifiers }) => specifiers)
    .findLast(({ type }) => type === "ImportSpecifier");
  if (neighbour) return [{ span: at(neighbour.end), text: `, ${name}` }];
  const last = imports.at(-1);
  const quote = last ? file.text.charAt(last.source.start) : '"';
  const statement = `import { ${name} } from ${quote}${from}${quote};`;
  return [last ? { span: at(last.end), text: `\n${statement}` } : { span: at(0), text: `${statement}\n` }];
}
