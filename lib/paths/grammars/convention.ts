// Convention controllers: `:id`, `?:id`, `*:rest` and `{slug}`.
import { SEGMENT } from "../expression.js";
import type { Grammar } from "./grammar.js";
import type { Scanner } from "./scanner.js";

export const convention: Grammar = {
  read(scanner) {
    while (!scanner.done) readSegment(scanner);
  },
  trailingSlash: "trimmed",
  missingSlash: "added",
  decodesUrl: true,
  repeatedName: "last",
  regExpGroups: "named",
};

function readSegment(scanner: Scanner): void {
  const slash = (scanner.take(/\/+/y) ? scanner.index : 0) - 1;
  const start = scanner.index;
  const match = scanner.take(/(?:([?*]?):([^/]+)|\{([^/{}]+)\}|(\*))(?=$|\/)/y);
  if (!match) {
    scanner.addText("/", slash);
    if (!scanner.done) scanner.takeText(/[^/]+/y);
    return;
  }
  const [, marker, colonName, bracedName, bareGlob] = match;
  const wildcard = marker === "*" || bareGlob !== undefined;
  if (wildcard && /[^/]/.test(scanner.text.slice(scanner.index))) {
    scanner.refuse("misplaced-wildcard", scanner.since(start), "a glob must be the last segment");
  }
  scanner.group(wildcard || marker === "?", () => {
    scanner.addText("/", slash);
    scanner.addValue(
      scanner.declare(colonName ?? bracedName ?? "glob", start, { wildcard }),
      wildcard ? ".+" : SEGMENT,
    );
  });
}
