// The two halves of `parseSync`, which the package exports without types.
declare module "oxc-parser/src-js/bindings" {
  import type { Comment, OxcError, ParserOptions } from "oxc-parser";

  /** Each getter converts its part, and can be used once. */
  export function parseSync(
    filename: string,
    text: string,
    options: ParserOptions,
  ): { readonly program: string; readonly comments: Comment[]; readonly errors: OxcError[] };
}

declare module "oxc-parser/src-js/wrap" {
  import type { Program } from "oxc-parser";

  export function jsonParseAst(json: string): Program;
}
