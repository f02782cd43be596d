import type { Linter } from "eslint";
import { SourceFile } from "../source/files/source-file.js";

/**
 * Gives ESLint a program with nothing in it but its comments, among which are those that turn rules off. The rules
 * work from the model, so a whole tree would only cost the time that it takes to load TypeScript and run it.
 */
export const commentParser: Linter.Parser = {
  meta: { name: "routewise/comments" },
  parse(text: string, { filePath }: { filePath: string }) {
    const file = new SourceFile(filePath, text);
    const placed = (start: number, end: number): object => ({
      range: [start, end],
      loc: { start: file.positionAt(start), end: file.positionAt(end) },
    });
    const comments = text.includes("eslint") ? file.comments : [];
    return {
      type: "Program",
      sourceType: "module",
      body: [],
      tokens: [],
      comments: comments.map(({ type, value, start, end }) => ({ type, value, ...placed(start, end) })),
      ...placed(0, text.length),
    };
  },
};
