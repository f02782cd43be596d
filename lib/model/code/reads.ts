import type { Absence } from "../../flow/absence.js";
import type { Access } from "../../flow/accesses.js";
import type { Span } from "../../source/files/source-file.js";
import { stringOf } from "../../source/values/questions.js";
import { argumentOf, isCall } from "../../source/values/terms.js";
import type { CallTerm, Term } from "../../source/values/value.js";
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
  /** @internal Those of them that are passed by themselves, and not just as parts of the request. */
  readonly singledOut?: ReadonlySet<Source>;
  /** @internal The sources that it replaces, or adds values to under names that are not known. */
  readonly altered?: ReadonlySet<Source>;
  /** @internal Where it takes a whole source from the request, as in `request.body`. */
  readonly opened?: readonly Omit<Read, "name">[];
}

export function requestUseOf(accesses: readonly Access[], dialect: Dialect): RequestUse {
  const use = new UseCollector(dialect);
  for (const access of accesses) {
    if (access.kind === "passed") use.pass(access.term, access.altered);
    else if (isCall(access.term)) use.call(access.term, access);
    else if (access.term.parent) use.member(access.term.parent, access);
  }
  const { reads, writes, passed, singledOut, altered, opened } = use;
  return { reads, writes, passed, singledOut, altered, opened };
}

class UseCollector {
  readonly reads: Read[] = [];
  readonly writes: Read[] = [];
  readonly opened: Omit<Read, "name">[] = [];
  readonly passed = new Set<Source>();
  readonly singledOut = new Set<Source>();
  readonly altered = new Set<Source>();

  constructor(private readonly dialect: Dialect) {}

  pass(term: Term, alters = false): void {
    const isRequest = entryOf(this.dialect.reaches, meaningOf(term, this.dialect))?.includes("request");
    for (const source of isRequest ? Object.values(this.dialect.collections) : [this.sourceOf(term)]) {
      if (!source) continue;
      this.passed.add(source);
      if (!isRequest) this.singledOut.add(source);
      if (alters) this.altered.add(source);
    }
  }

  call(term: CallTerm, { span, entry, absence, conditional }: Access): void {
    const trail = trailOf(term, this.dialect);
    const source = entryOf(this.dialect.getters, trail);
    const name = stringOf(argumentOf(term, 0));
    const whole = term.call.args.length === 0 ? this.sourceOf(term) : undefined;
    if (whole) this.opened.push({ source: whole, span, entry, absence, conditional });
    else if (source && name !== undefined) {
      const key = term.call.args[0]?.span ?? span;
      this.reads.push({ source, name, span: key, entry: entry === span ? key : entry, absence, conditional });
    } else if (source) {
      this.passed.add(source);
      this.singledOut.add(source);
    } else if (name === "param" || name === "params") {
      // A validator's copy of the parameters, as in `valid("param")`.
      this.passed.add("path");
    } else if (term.parent.parent && isStrange(trail, this.dialect)) this.pass(term.parent.parent);
  }

  member(owner: Term, { kind, term, span, entry, absence, conditional }: Access): void {
    const place = { span, entry, absence, conditional };
    const [source, whole] = [this.sourceOf(owner), this.sourceOf(term)];
    if (whole && kind === "written") this.pass(term, true);
    else if (whole) this.opened.push({ ...place, source: whole });
    else if (source && !(term.name in Object.prototype)) {
      (kind === "read" ? this.reads : this.writes).push({ ...place, source, name: term.name });
    }
  }

  private sourceOf(term: Term): Source | undefined {
    // With a key, a getter gives one value and not them all.
    const isAlias = entryOf(this.dialect.aliases, trailOf(term, this.dialect)) === "request";
    if (isCall(term) && term.call.args.length > 0 && !isAlias) return undefined;
    return entryOf(this.dialect.collections, meaningOf(term, this.dialect));
  }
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
