import type { Absence } from "../../flow/absence.js";
import type { Access } from "../../flow/accesses.js";
import type { Span } from "../../source/files/source-file.js";
import { stringOf } from "../../source/values/questions.js";
import { argumentOf, isCall } from "../../source/values/terms.js";
import { type Dialect, entryOf, meaningOf, type Source, trailOf } from "../dialect.js";

/** One place where code reads a named value of the request. */
export interface Read {
  readonly source: Source;
  readonly name: string;
  /** The name as it is written, perhaps in another function. */
  readonly span: Span;
  /** The same, or the call by which this code gets there. */
  readonly entry: Span;
  /** What the code does if there is no such value. */
  readonly absence: Absence;
  /** Not every request gets as far as this read. */
  readonly conditional: boolean;
}

export interface RequestUse {
  readonly reads: readonly Read[];
  readonly writes: readonly Pick<Read, "source" | "name" | "span">[];
  /** The sources that go, whole, to code that is not followed, which may read or write any of their values. */
  readonly passed: ReadonlySet<Source>;
}

export function requestUseOf(accesses: readonly Access[], dialect: Dialect): RequestUse {
  const use = { reads: [] as Read[], writes: [] as Read[], passed: new Set<Source>() };
  const passAll = (trail: string): void => {
    const whole = entryOf(dialect.reaches, trail)?.includes("request");
    const sources = whole ? Object.values(dialect.collections) : [entryOf(dialect.collections, trail)];
    for (const source of sources) if (source) use.passed.add(source);
  };
  for (const { kind, term, span, entry, absence, conditional } of accesses) {
    const trail = trailOf(term, dialect);
    const place = { span, entry, absence, conditional };
    if (kind === "passed") passAll(meaningOf(term, dialect));
    else if (isCall(term)) {
      const source = entryOf(dialect.getters, trail);
      const name = stringOf(argumentOf(term, 0));
      const written = term.call.args[0]?.span ?? span;
      if (source && name !== undefined)
        use.reads.push({ ...place, source, name, span: written, entry: entry === span ? written : entry });
      else if (source && (term.call.args.length > 0 || !entryOf(dialect.aliases, trail))) use.passed.add(source);
      else if (!source && term.parent.parent && isStrange(trail, dialect))
        passAll(meaningOf(term.parent.parent, dialect));
    } else if (term.parent) {
      const source = entryOf(dialect.collections, meaningOf(term.parent, dialect));
      const isCollection = entryOf(dialect.collections, meaningOf(term, dialect)) !== undefined;
      if (kind === "written" && isCollection) passAll(meaningOf(term, dialect));
      if (source && !isCollection && !(term.name in Object.prototype)) {
        (kind === "read" ? use.reads : use.writes).push({ ...place, source, name: term.name });
      }
    }
  }
  return use;
}

/** A call that the dialect does not know, on something other than the request or response themselves. */
function isStrange(trail: string, dialect: Dialect): boolean {
  return (
    !/^(?:request|response)\.\w+\(\)$/.test(trail) &&
    !entryOf(dialect.aliases, trail) &&
    !entryOf(dialect.deeds, trail) &&
    !entryOf(dialect.reaches, trail)
  );
}
