import path from "node:path";
import ts from "typescript";

export const COMPILER_OPTIONS = {
  target: "ES2022",
  module: "CommonJS",
  strict: true,
  esModuleInterop: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

/**
 * Compiles to CommonJS, as one program: file by file, the metadata for an imported enum, alias or `import type`
 * would differ from what `tsc` emits. Packages and the standard library are left unread, which keeps it quick.
 */
export function compile(files: Record<string, string>, overrides = {}) {
  const { options } = ts.convertCompilerOptionsFromJson(
    { ...COMPILER_OPTIONS, ...overrides, allowJs: true, noLib: true, types: [], rootDir: "/in", outDir: "/out" },
    "/",
  );
  const read = (file) => files[path.posix.relative("/in", file)];
  const output: Record<string, string> = {};
  const program = ts.createProgram({
    options,
    rootNames: Object.keys(files).flatMap((name) => (/\.c?[jt]s$/.test(name) ? `/in/${name}` : [])),
    host: {
      fileExists: (file) => read(file) !== undefined,
      readFile: read,
      getSourceFile: (file, version) => ts.createSourceFile(file, read(file), version, true),
      writeFile: (file, text) => (output[path.posix.relative("/out", file)] = text),
      getDefaultLibFileName: () => "lib.d.ts",
      getCurrentDirectory: () => "/in",
      getCanonicalFileName: (file) => file,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => "\n",
    },
  });
  const [problem] = program.getSyntacticDiagnostics();
  if (problem)
    throw new Error(`${problem.file.fileName}: ${ts.flattenDiagnosticMessageText(problem.messageText, "\n")}`);
  program.emit();
  return output;
}
