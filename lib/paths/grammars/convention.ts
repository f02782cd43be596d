// Convention controllers: `:id`, `?:id`, `*:rest`, and `{slug}`, which may share its segment with text.
import { SEGMENT } from "../expression.js";
import type { PathParameter } from "../pattern.js";
import type { Grammar } from "./grammar.js";
import type { Scanner } from "./scanner.js";

const NAME = /^[A-Za-z_$][\w$]*/;

export const convention: Grammar = {
  read(scanner) {
    while (!scanner.done) readSegment(scanner);
  },
  trailingSlash: "trimmed",
  missingSlash: "added",
  decodesUrl: true,
  repeatedName: "refused",
  regExpGroups: "named",
  anchorsRegExp: true,
};

function readSegment(scanner: Scanner): void {
  const slash = (scanner.take(/\/+/y) ? scanner.index : 0) - 1;
  const start = scanner.index;
  const match = scanner.take(/([?*]?):([^/]*)|(\*)(?=$|\/)/y);
  if (!match) {
    scanner.addText("/", slash);
    return readTemplate(scanner);
  }
  const [, marker, name = "glob", bareGlob] = match;
  const wildcard = marker === "*" || bareGlob !== undefined;
  if (wildcard && /[^/]/.test(scanner.text.slice(scanner.index))) {
    scanner.refuse("misplaced-wildcard", scanner.since(start), "a glob must be the last segment");
  }
  scanner.group(wildcard || marker === "?" || /^\w+\?$/.test(name), () => {
    scanner.addText("/", slash);
    scanner.addValue(declare(scanner, name, start, wildcard), wildcard ? ".+" : SEGMENT);
  });
}

function readTemplate(scanner: Scanner): void {
  while (!scanner.done && scanner.text[scanner.index] !== "/") {
    const start = scanner.index;
    const name = scanner.take(/\{([^/{}]*)\}/y)?.[1];
    if (name !== undefined) scanner.addValue(declare(scanner, name, start, false), "[^/]+?");
    else if (scanner.take(/[{}]/y))
      scanner.refuse("invalid-syntax", scanner.since(start), "this brace has no partner in its segment");
    else scanner.takeText(/[^/{}]+/y);
  }
}

function declare(scanner: Scanner, written: string, start: number, wildcard: boolean): PathParameter {
  const name = NAME.exec(written)?.[0];
  const span = scanner.since(start);
  if (written === "") {
    scanner.refuse("missing-name", span, "a parameter needs a name");
  } else if (scanner.text.slice(start, scanner.index) === `:${name}?`) {
    scanner.refuse("foreign-syntax", span, `this router writes an optional parameter as \`?:${name}\``, `?:${name}`);
  } else if (written !== name) {
    scanner.refuse(
      "misread-name",
      span,
      `this router takes all of \`${written}\` as a name, and it is not a valid one`,
    );
  }
  return scanner.declare(name ?? written, start, { wildcard });
}
