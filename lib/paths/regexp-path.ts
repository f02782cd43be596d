import { capturingGroups } from "./automata/syntax.js";
import { ANYTHING } from "./expression.js";
import { GRAMMARS } from "./grammars/index.js";
import { parsePath } from "./parse-path.js";
import type { Part, PathParameter, Pattern, Routing } from "./pattern.js";

const REST: Part = {
  kind: "optional",
  parts: [
    { kind: "text", text: "/", start: -1, end: 0 },
    { kind: "value", source: ANYTHING, spansSegments: true },
  ],
};

/** A RegExp route, mounted under a path. Its text is that path followed by the RegExp's literal. */
export function regExpPath(source: string, flags: string, routing: Routing, prefix = ""): Pattern {
  const mount = parsePath(prefix.replace(/\/$/, ""), routing);
  const offset = mount.text.length + 1;
  const kept = GRAMMARS[routing.grammar].regExpGroups;
  let number = 0;

  const groups = capturingGroups(source, flags).map((group): PathParameter | undefined => {
    if (kept !== "all" && kept !== (group.name === null ? "numbered" : "named")) return undefined;
    return {
      name: group.name ?? String(number++),
      optional: group.optional,
      wildcard: false,
      array: false,
      constraint: group.source,
      start: offset + group.start,
      end: offset + group.end,
    };
  });

  return {
    text: `${mount.text}/${source}/${flags}`,
    routing,
    parameters: [...mount.parameters, ...groups.filter((group) => group !== undefined)],
    problems: mount.problems,
    parts: [...mount.parts, REST],
    expression: `${mount.expression}(?:/${ANYTHING})?`,
    exact: false,
    regExp: { prefix: mount, source, flags, groups },
  };
}
