import { isTracked } from "../../flow/tracking.js";
import { type Action, type Exit, type Observer, waysThrough } from "../../flow/ways/index.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { isCall, stepsOf } from "../../source/values/terms.js";
import { force, type Term, type Value } from "../../source/values/value.js";
import { type Deed, type Dialect, type Effect, entryOf, meaningOf, trailOf } from "../dialect.js";
import type { ErrorValue, HttpErrors } from "./failures.js";

/** What a `return` gives: the `response` object unsent, the result of an `answer` or of `next`, or something else. */
export type Returned =
  | { readonly kind: "nothing" | "false" | "true" | "response" | "answer" | "next" | "value" | "unknown" }
  | { readonly kind: "error"; readonly error: ErrorValue };

/** One way through a function: what it does to the exchange, in order, and how it ends. */
export class Way {
  readonly exit: "return" | "throw" | "end";
  /** The statement that ends it, or the closing brace. */
  readonly span: Span;
  private result?: Returned;

  /** @internal */
  constructor(
    readonly effects: readonly Effect[],
    /** False if no request may be able to take it. */
    readonly possible: boolean,
    private readonly ending: Exit,
    private readonly describe: (value: Value) => Returned,
  ) {
    this.exit = ending.kind;
    this.span = ending.span;
  }

  /** The expression that is returned or thrown. */
  get valueSpan(): Span | undefined {
    const { expression } = this.ending;
    return expression?.frame.file.span(expression.node);
  }

  /** @internal */
  get value(): Value | undefined {
    const { expression } = this.ending;
    return expression?.frame.valueOf(expression.node);
  }

  get returned(): Returned {
    const value = this.exit === "return" ? this.value : undefined;
    return (this.result ??= value ? this.describe(value) : { kind: "nothing" });
  }

  all<Kind extends Effect["kind"]>(kind: Kind): (Effect & { kind: Kind })[] {
    return this.effects.filter((effect): effect is Effect & { kind: Kind } => effect.kind === kind);
  }

  /** The status that has been set by the time of an effect, itself included. */
  statusAt(last: Effect): number | "unknown" | undefined {
    const until = this.effects.slice(0, this.effects.indexOf(last) + 1);
    return until
      .map((effect) =>
        effect.kind === "handoff" && effect.of === "response"
          ? "unknown"
          : "status" in effect
            ? effect.status
            : undefined,
      )
      .findLast((status) => status !== undefined);
  }
}

export function waysOf(frame: Frame, dialect: Dialect, errors: HttpErrors): Way[] | undefined {
  const describe = (value: Value): Returned => returnedOf(value, dialect, errors);
  return waysThrough(frame, observerOf(dialect))?.map(
    ({ effects, possible, exit }) => new Way(effects, possible, exit, describe),
  );
}

function observerOf(dialect: Dialect): Observer<Effect> {
  return (action) =>
    deedsOf(action, dialect).map((deed) => ({
      ...deed,
      span: action.span,
      ...(action.kind === "call" && { use: action.use }),
    }));
}

function deedsOf(action: Action, dialect: Dialect): readonly Deed[] {
  switch (action.kind) {
    case "catch":
      return [{ kind: "catch" }];
    case "call":
      return deedsOfCall(action.term, dialect) ?? handoffsOf(action.term.parent.parent, dialect);
    case "assign":
      return entryOf(dialect.deeds, `${trailOf(action.term, dialect)}=`)?.([action.value]) ?? [];
    case "test":
      // Code that asks whether the response is under way copes with both cases.
      return /^(?:headers?Sent|sent|finished|finalized|writable\w*|destroyed|closed)$/.test(action.term.name)
        ? [{ kind: "handoff", of: "response" }]
        : [];
    case "pass": {
      const { term } = action;
      const isMethod = term.step === "member" && entryOf(dialect.deeds, `${meaningOf(term, dialect)}()`) !== undefined;
      return handoffsOf(isMethod && !entryOf(dialect.reaches, meaningOf(term, dialect)) ? term.parent : term, dialect);
    }
  }
}

function deedsOfCall(term: Term, dialect: Dialect): readonly Deed[] | undefined {
  const trail = trailOf(term, dialect);
  const deeds = entryOf(dialect.deeds, trail)?.((term.call?.args ?? []).map(({ value }) => force(value)));
  const isKnown = entryOf(dialect.aliases, trail) ?? entryOf(dialect.getters, trail) ?? entryOf(dialect.reaches, trail);
  return deeds ?? (isKnown ? [] : undefined);
}

function handoffsOf(term: Term | undefined, dialect: Dialect): Deed[] {
  const reaches = term ? (entryOf(dialect.reaches, meaningOf(term, dialect)) ?? []) : [];
  return reaches.flatMap((of) => (of === "request" ? [] : [{ kind: "handoff", of } as const]));
}

function returnedOf(value: Value, dialect: Dialect, errors: HttpErrors): Returned {
  if (value.kind === "either") {
    const [first, ...rest] = value.options.map((option) => returnedOf(option, dialect, errors));
    return first && rest.every(({ kind }) => kind === first.kind) ? first : { kind: "unknown" };
  }
  if (value.kind === "primitive") {
    return {
      kind: value.value === undefined ? "nothing" : typeof value.value === "boolean" ? `${value.value}` : "value",
    };
  }
  if (isTracked(value)) {
    const deeds = stepsOf(value).flatMap((step) => (isCall(step) ? (deedsOfCall(step, dialect) ?? []) : []));
    const done = deeds.find(({ kind }) => kind === "answer" || kind === "next");
    if (done) return { kind: done.kind === "answer" ? "answer" : "next" };
    return { kind: meaningOf(value, dialect) === "response" ? "response" : "unknown" };
  }
  const error = errors.describe(value);
  if (error?.isError) return { kind: "error", error };
  return { kind: value.kind === "object" || value.kind === "array" || value.kind === "instance" ? "value" : "unknown" };
}
