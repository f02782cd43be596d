import { LIMITS } from "../limits.js";

const TEMPLATE_TEXT = /[^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)?/y;
const SKIPPED = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'?/;
/** A comma in `A<B, C>` ends nothing, since `C` may have arguments of its own. */
const END_OF_ITEM =
  /,(?<!\w<[\w\s.]{1,80},)|;(?!\s*else\b)|\n(?<=[\w$)\]}"'`]\r?\n)(?<!\b(?:else|do|new|await|typeof|void|delete|keyof)\r?\n)(?=[ \t]*(?!else\b)[\w$@])/;
const NESTING_WORD = /\b(?:if|for|while|do|new|await|yield|typeof|void|delete|keyof|extends|as)\b/;
const SIGN = /[`()[\]{}<?:=!~+\-*/%^&|.>]/;
const TOKEN = new RegExp(`(${SKIPPED.source})|(${END_OF_ITEM.source})|${NESTING_WORD.source}|${SIGN.source}`, "g");

/** A link in a chain such as `a + b` or `a.b()` takes about this much of the stack that a bracket takes. */
const LINK = 1 / 8;
const LINKS = "!~+-*/%^&|.>";

/**
 * Estimates from its tokens whether a text is nested past the limit. The native parser recurses, and a stack
 * overflow there cannot be caught: it ends the process.
 */
export function isNestedTooDeeply(text: string): boolean {
  if (text.length <= 2 * LIMITS.nesting) return false;
  const open: { depth: number; inTemplate: boolean }[] = [];
  let depth = 0;
  const skipTemplateText = (): void => {
    TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
    const isInterrupted = TEMPLATE_TEXT.exec(text)?.[0].endsWith("${");
    TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
    if (isInterrupted) open.push({ depth: ++depth, inTemplate: true });
  };
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match && depth <= LIMITS.nesting; match = TOKEN.exec(text)) {
    const token = match[0];
    if (match[1]) continue;
    if (match[2]) depth = open.at(-1)?.depth ?? 0;
    else if (token === "`") skipTemplateText();
    else if ("([{".includes(token)) open.push({ depth: ++depth, inTemplate: false });
    else if (")]}".includes(token)) {
      const closed = open.pop();
      if (closed) depth = closed.depth - 1 + LINK;
      if (closed?.inTemplate) skipTemplateText();
    } else depth += LINKS.includes(token) ? LINK : 1;
  }
  return depth > LIMITS.nesting;
}
