import type { Act, Observer } from "../../flow/ways/index.js";
import { force, primitive, type Term } from "../../source/values/value.js";
import { type Deed, type Dialect, entryOf, meaningOf, type Sign, trailOf } from "../dialect.js";

const IS_SENT = /^(?:headers?Sent|sent|finished|finalized|writableEnded|writableFinished)$/;
const IS_OVER = /^(?:writable|destroyed|closed|aborted|respond)$/;
const RESPONSE_HANDOFF: Deed = { kind: "handoff", of: "response" };

export function observerOf(dialect: Dialect, recordsTestedPromises: boolean): Observer {
  return {
    recordsTestedPromises,
    judge(act) {
      const deeds = deedsOf(act, dialect);
      return deeds.length === 0 ? "ignore" : deeds.some(({ kind }) => kind === "throw") ? "throw" : "record";
    },
    follows: (term) => reachOf(term, dialect).length > 0 || isMethod(term, dialect),
    valueOf(term) {
      const constant = entryOf(dialect.constants ?? {}, meaningOf(term, dialect));
      if (constant !== undefined) return primitive(constant);
      const isGiven = /^(?:request|response|next|context|chain)$/.test(meaningOf(term, dialect));
      return isGiven ? "present" : undefined;
    },
  };
}

/** What an act means in a dialect. */
export function deedsOf(act: Act, dialect: Dialect): readonly (Deed | Sign)[] {
  switch (act.kind) {
    case "catch":
    case "tested-promise":
      return [act];
    case "call":
      return deedsOfCall(act.term, dialect) ?? handoffsOf(act.term.parent.parent, dialect);
    case "assign":
      return entryOf(dialect.deeds, `${trailOf(act.term, dialect)}=`)?.([act.value]) ?? [];
    case "await":
      return act.term.call && meaningOf(act.term, dialect) === "response" ? [{ kind: "await" }] : [];
    case "test":
      return deedsOfTest(act.term, act.truth, dialect);
    case "pass": {
      const trail = `${act.receiver?.name}(${meaningOf(act.term, dialect)})`;
      const known = act.receiver && entryOf(dialect.receivers ?? {}, trail)?.(act.receiver.otherArgs());
      return known ?? handoffsOf(act.term, dialect);
    }
    case "callback":
      return act.terms.flatMap((term) => handoffsOf(term, dialect));
  }
}

/** `undefined` for a call that the dialect does not know. */
export function deedsOfCall(term: Term, dialect: Dialect): readonly Deed[] | undefined {
  const trail = trailOf(term, dialect);
  const deeds = entryOf(dialect.deeds, trail)?.((term.call?.args ?? []).map(({ value }) => force(value)));
  const isKnown = entryOf(dialect.aliases, trail) ?? entryOf(dialect.getters, trail) ?? entryOf(dialect.reaches, trail);
  return deeds ?? (isKnown ? [] : undefined);
}

/** Code that asks after the state of the response is taken to cope with what it finds. */
function deedsOfTest(term: Term, truth: boolean | undefined, dialect: Dialect): readonly (Deed | Sign)[] {
  if (term.step === "member" && IS_SENT.test(term.name) && isPartOfResponse(term, dialect)) {
    return [truth === false ? { kind: "unsent" } : RESPONSE_HANDOFF];
  }
  const isSettable = entryOf(dialect.deeds, `${trailOf(term, dialect)}=`) !== undefined;
  return isSettable || IS_OVER.test(term.name) ? [RESPONSE_HANDOFF] : handoffsOf(term, dialect);
}

function isPartOfResponse({ parent }: Term, dialect: Dialect): boolean {
  return parent !== undefined && reachOf(parent, dialect).includes("response");
}

function reachOf(term: Term, dialect: Dialect): Dialect["reaches"][string] {
  return entryOf(dialect.reaches, meaningOf(term, dialect)) ?? [];
}

/** A method that is taken from its object, as in `res.json.bind(res)`, can do what the object can. */
function isMethod(term: Term, dialect: Dialect): boolean {
  return term.step === "member" && entryOf(dialect.deeds, `${meaningOf(term, dialect)}()`) !== undefined;
}

function handoffsOf(term: Term | undefined, dialect: Dialect): Deed[] {
  if (!term) return [];
  const reach = reachOf(term, dialect);
  if (reach.length === 0 && isMethod(term, dialect)) return handoffsOf(term.parent, dialect);
  return reach.flatMap((of): Deed[] => (of === "request" ? [] : [{ kind: "handoff", of }]));
}
