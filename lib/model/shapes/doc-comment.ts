import type { Span } from "../../source/files/source-file.js";

export interface DocComment {
  /** What stands before the first tag. */
  readonly text: string;
  /** Each `@name text`, in order. */
  readonly tags: readonly { readonly name: string; readonly text: string }[];
}

const MODIFIERS = /(?:\b(?:export|default|declare|abstract|public|protected|private|readonly|async|const)\s+)*$/;
/** No run of modifiers is longer than this. */
const LOOK_BACK = 80;

/** The doc comment that stands right before a span, or before the keywords that lead up to it. */
export function docCommentBefore({ file, start }: Span): DocComment | undefined {
  const keywords = MODIFIERS.exec(file.text.slice(Math.max(0, start - LOOK_BACK), start))?.[0] ?? "";
  const before = file.text.slice(0, start - keywords.length).trimEnd();
  if (!before.endsWith("*/")) return undefined;
  const opening = before.lastIndexOf("/**", before.length - 4);
  const inside = before.slice(opening + 3, -2);
  if (opening < 0 || inside.includes("*/")) return undefined;
  const lines = inside.split(/\r?\n/).map((line) => line.replace(/^\s*\* ?/, "").trimEnd());
  const [text = "", ...tags] = lines.join("\n").split(/^[ \t]*@(?=\w)/m);
  return {
    text: text.trim(),
    tags: tags.map((tag) => {
      const name = /^[\w-]+/.exec(tag)?.[0] ?? "";
      return { name, text: tag.slice(name.length).trim() };
    }),
  };
}
