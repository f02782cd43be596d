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

/** Within a line only well-known tags count, since prose names decorators and people in the same way. */
const TAG_START =
  /^[ \t]*@(?=\w)|(?<=\s)@(?=(?:deprecated|example|default|format|pattern|param|returns?|m(?:in|ax)(?:imum|Length|Items))\b)/m;
const LINK = /\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g;

function asText(_: string, target: string, label: string): string {
  if (label === "") return target;
  return target.includes("://") ? `[${label}](${target})` : label;
}

/** The doc comment that stands right before a span, or before the keywords that lead up to it. */
export function docCommentBefore({ file, start }: Span): DocComment | undefined {
  const keywords = MODIFIERS.exec(file.text.slice(Math.max(0, start - LOOK_BACK), start))?.[0] ?? "";
  const before = file.text.slice(0, start - keywords.length).trimEnd();
  if (!before.endsWith("*/")) return undefined;
  const opening = before.lastIndexOf("/**", before.length - 4);
  const inside = before.slice(opening + 3, -2);
  if (opening < 0 || inside.includes("*/")) return undefined;
  const lines = inside.split(/\r\n?|\n/).map((line) => line.replace(/^\s*\* ?/, "").trimEnd());
  const [text = "", ...tags] = lines.join("\n").replace(LINK, asText).split(TAG_START);
  return {
    text: text.trim(),
    tags: tags.map((tag) => {
      const name = /^[\w-]+/.exec(tag)?.[0] ?? "";
      return { name, text: tag.slice(name.length).trim() };
    }),
  };
}
