import type {
  Declaration,
  ModuleExportName,
  Node,
  Program,
  TSInterfaceDeclaration,
  TSTypeAliasDeclaration,
} from "oxc-parser";
import { namesIn } from "../syntax.js";

/** A name taken from another module. `*` is the whole module, and `=` what `require` gives. */
export interface Import {
  readonly specifier: string;
  readonly name: string;
  readonly typeOnly: boolean;
  readonly node: Node;
}

export type TypeNode = TSInterfaceDeclaration | TSTypeAliasDeclaration;

/** What a file imports, exports and declares as types, as it is written. */
export interface ModuleTable {
  readonly imports: Map<string, Import>;
  /** Each export is a local name, or another module's. */
  readonly exports: Map<string, string | Import>;
  readonly starExports: string[];
  readonly types: Map<string, TypeNode[]>;
}

/** The variable that holds `export default <expression>`. */
export const DEFAULT_EXPORT = "*default*";

const tables = new WeakMap<Program, ModuleTable>();

export function tableOf(program: Program | undefined): ModuleTable {
  const table: ModuleTable = { imports: new Map(), exports: new Map(), starExports: [], types: new Map() };
  if (!program) return table;
  const known = tables.get(program);
  if (known) return known;
  for (const statement of program.body) enter(statement, table);
  tables.set(program, table);
  return table;
}

function enter(node: Node, table: ModuleTable): void {
  switch (node.type) {
    case "ImportDeclaration":
      for (const part of node.specifiers) {
        const named = part.type === "ImportSpecifier";
        table.imports.set(part.local.name, {
          specifier: node.source.value,
          name: named ? nameOf(part.imported) : part.type === "ImportDefaultSpecifier" ? "default" : "*",
          typeOnly: node.importKind === "type" || (named && part.importKind === "type"),
          node: part,
        });
      }
      return;
    case "TSImportEqualsDeclaration":
      if (node.moduleReference.type !== "TSExternalModuleReference") return;
      table.imports.set(node.id.name, {
        specifier: node.moduleReference.expression.value,
        name: "=",
        typeOnly: false,
        node,
      });
      return;
    case "ExportAllDeclaration":
      if (!node.exported) table.starExports.push(node.source.value);
      else table.exports.set(nameOf(node.exported), { specifier: node.source.value, name: "*", typeOnly: false, node });
      return;
    case "ExportNamedDeclaration":
      if (node.declaration) enter(node.declaration, table);
      for (const name of node.declaration ? declaredBy(node.declaration) : []) table.exports.set(name, name);
      for (const part of node.specifiers) {
        const name = nameOf(part.local);
        const typeOnly = node.exportKind === "type" || part.exportKind === "type";
        table.exports.set(
          nameOf(part.exported),
          node.source ? { specifier: node.source.value, name, typeOnly, node: part } : name,
        );
      }
      return;
    case "ExportDefaultDeclaration": {
      const { declaration } = node;
      enter(declaration, table);
      const id = declaration.type.endsWith("Declaration") && "id" in declaration ? declaration.id : undefined;
      table.exports.set("default", declaration.type === "Identifier" ? declaration.name : (id?.name ?? DEFAULT_EXPORT));
      return;
    }
    case "TSInterfaceDeclaration":
    case "TSTypeAliasDeclaration":
      table.types.set(node.id.name, [...(table.types.get(node.id.name) ?? []), node]);
      return;
    default:
  }
}

export function declaredBy(declaration: Declaration): string[] {
  if (declaration.type !== "VariableDeclaration") return namesIn(declaration.id);
  return declaration.declarations.flatMap(({ id }) => namesIn(id));
}

function nameOf(node: ModuleExportName): string {
  return node.type === "Identifier" ? node.name : node.value;
}
