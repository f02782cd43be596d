import type { Filter } from "../../../model/filter.js";
import type { Input } from "../../../model/inputs/input.js";
import type { Route } from "../../../model/route.js";
import { type SourceText, textOf } from "../../../source/files/source-file.js";
import { memoised } from "../../../source/memoised.js";

/** It begins with the word that both forms share, which makes a search of every file quicker. */
const OWN_QUERY_PARSER =
  /query(?: parser(?<=["']query parser)["']\s*,(?!\s*["'])|stringParser\b(?<=\bquerystringParser))/;
const WRITES: Record<Input["source"], RegExp> = {
  path: writeTo("params"),
  query: writeTo("query"),
  body: writeTo("body"),
  header: writeTo("headers"),
  host: writeTo("hosts"),
};

/** `x.query = …`, `x.query.page = …`, `x.query[key] = …`, or the same by way of `Object`. */
function writeTo(property: string): RegExp {
  const assignment = String.raw`\.${property}(?:\.\w+|\[[^\]\n]+\])?\s*=[^=>]`;
  return new RegExp(String.raw`${assignment}|(?:assign|defineProperty)\([^)]*\b${property}\b`);
}

/** Whether something may put other values in a source before the pipes see it. */
export function mayBeRewritten(source: Input["source"], { filters, application }: Route): boolean {
  if (source === "query" && application.sources?.filesMatching(OWN_QUERY_PARSER).length) return true;
  return filters.some((filter) => filter.kind !== "pipe" && rewrittenBy(filter).has(source));
}

const writtenIn = memoised(({ text }: SourceText): string[] =>
  Object.entries(WRITES).flatMap(([source, write]) => (write.test(text) ? source : [])),
);

const rewrittenBy = memoised(({ code, opaque, span }: Filter): ReadonlySet<string> => {
  // Its whole file counts, since the write may be in a helper.
  const sources = new Set(code ? writtenIn(code.extent.file) : []);
  if (opaque && /quer|bool/i.test(textOf(span))) sources.add("query");
  return sources;
});
