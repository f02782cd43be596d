import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";

export interface LintOptions {
  /** Turned on as an error. */
  rule?: string;
  options?: unknown[];
  /** ESLint's `settings`, as in `{ routewise: { … } }`. */
  settings?: Record<string, unknown>;
  /** Whether the rules of `recommended` run too. */
  recommended?: boolean;
}

/** Lints `text` as the file at this absolute path. Throws if it does not parse. */
export async function lintText(text: string, file: string, { rule, options = [], settings, recommended }: LintOptions) {
  const { default: plugin } = await import("../../lib/index.js");
  const config: any = {
    files: ["**/*.{js,cjs,mjs,jsx,ts,cts,mts,tsx}"],
    languageOptions: { parser },
    plugins: { routewise: plugin },
    settings: settings ?? {},
    rules: {
      ...(recommended && plugin.configs.recommended.rules),
      ...(rule && { [`routewise/${rule}`]: ["error", ...options] }),
    },
  };
  const messages = new Linter({ cwd: path.dirname(file) }).verify(text, config, file);
  const fatal = messages.find((message) => message.fatal);
  if (fatal) throw new Error(`${path.basename(file)}:${fatal.line} ${fatal.message}`);
  return messages;
}
