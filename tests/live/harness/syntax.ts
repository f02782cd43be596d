import path from "node:path";
import ts from "typescript";

export function parse(name: string, text: string) {
  return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
}

/** The names that a file uses and declares nowhere. */
export function freeNames(file: ts.SourceFile) {
  const used = new Set<string>();
  const declared = new Set<string>();
  const visit = (node) => {
    if (ts.isIdentifier(node)) {
      const parent: any = node.parent;
      const isMember =
        ts.isPropertyAccessExpression(parent) ||
        ts.isPropertyAssignment(parent) ||
        ts.isClassElement(parent) ||
        ts.isTypeElement(parent) ||
        ts.isEnumMember(parent);
      if (parent.name !== node || ts.isShorthandPropertyAssignment(parent)) {
        if (parent.propertyName !== node && !(ts.isQualifiedName(parent) && parent.right === node)) used.add(node.text);
      } else if (!isMember) declared.add(node.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return [...used].filter((name) => !declared.has(name));
}

export function exportedNames(file: ts.SourceFile): string[] {
  return file.statements
    .filter((statement: any) => statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword))
    .flatMap((statement: any) => statement.declarationList?.declarations ?? [statement])
    .flatMap((declaration) => declaration.name?.text ?? []);
}

/** The top-level classes of these files, in order, that are not abstract. */
export function concreteClasses(files: Record<string, string>) {
  return Object.entries(files)
    .filter(([name]) => name.endsWith(".ts"))
    .flatMap(([name, text]) => parse(name, text).statements.filter(ts.isClassDeclaration))
    .filter((node) => node.name && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract))
    .map((node) => ({
      name: node.name.text,
      isInReach:
        node.getSourceFile().fileName === "main.ts" || exportedNames(node.getSourceFile()).includes(node.name.text),
      decorators: (ts.getDecorators(node) ?? []).map((decorator) => /\w+/.exec(decorator.getText())[0]),
    }));
}

/**
 * Imports each free name from the file that exports it, or else from the module that `moduleOf` gives.
 * The imports join the first line, so that line numbers stay as they were written.
 */
export function addImports(files: Record<string, string>, moduleOf: (name: string) => string | undefined) {
  const parsed = Object.keys(files)
    .filter((name) => name.endsWith(".ts"))
    .map((name) => parse(name, files[name]));
  const completed = parsed.map((file) => {
    const namesByModule = new Map<string, string[]>();
    for (const name of freeNames(file)) {
      const home = parsed.find((other) => exportedNames(other).includes(name))?.fileName;
      const relative = home && path.posix.relative(path.posix.dirname(file.fileName), home).replace(/\.ts$/, "");
      const from = relative ? relative.replace(/^(?!\.\.\/)/, "./") : moduleOf(name);
      if (from) namesByModule.set(from, [...(namesByModule.get(from) ?? []), name]);
    }
    const imports = [...namesByModule].map(([from, names]) => `import { ${names.join(", ")} } from "${from}"; `);
    return [file.fileName, imports.join("") + file.text];
  });
  return { ...files, ...Object.fromEntries(completed) };
}
