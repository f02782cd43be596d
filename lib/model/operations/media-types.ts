import type { CallExpression } from "oxc-parser";
import { methodNameOf } from "../../flow/callees.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { walk } from "../../source/syntax.js";
import { stringOf } from "../../source/values/questions.js";
import { entryOf } from "../dialect.js";

const BY_EXTENSION: Readonly<Record<string, string>> = {
  text: "text/plain",
  txt: "text/plain",
  html: "text/html",
  csv: "text/csv",
  json: "application/json",
  xml: "application/xml",
  pdf: "application/pdf",
  png: "image/png",
};

/** The media type that code gives to an answer, in the chain that sends it or in a statement before that. */
export function mediaTypeSetFor(answer: Span, frame: Frame): string | undefined {
  if (answer.file !== frame.file) return undefined;
  const found: { end: number; type: string }[] = [];
  walk(frame.node, (node, parent) => {
    const isAround = node.start <= answer.start && node.end >= answer.end;
    const isBranch = node.type.endsWith("Statement") && node.type !== "ExpressionStatement";
    const isOtherArm = node.type === "ExpressionStatement" && parent?.type === "IfStatement";
    if (node.start >= answer.end || (!isAround && (isBranch || isOtherArm || node.type === "SwitchCase"))) return false;
    const type = node.type === "CallExpression" ? mediaTypeSetBy(node, frame) : undefined;
    if (type) found.push({ end: node.end, type });
    return true;
  });
  return found.sort((a, b) => a.end - b.end).at(-1)?.type;
}

/** `type("csv")`, or `set("Content-Type", "text/csv")`. */
function mediaTypeSetBy(call: CallExpression, frame: Frame): string | undefined {
  const method = methodNameOf(call) ?? "";
  if (!/^(?:type|contentType|set|setHeader|header)$/.test(method)) return undefined;
  const [first, second] = call.arguments.map((argument) => stringOf(frame.valueOf(argument)));
  const isHeader = !/type$/i.test(method);
  if (isHeader && (first?.toLowerCase() !== "content-type" || call.arguments.length < 2)) return undefined;
  const given = (isHeader ? second : first)?.split(";")[0]?.trim() ?? "";
  return given.includes("/") ? given : (entryOf(BY_EXTENSION, given.replace(/^\./, "")) ?? "*/*");
}
