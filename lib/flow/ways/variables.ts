import type { Node } from "oxc-parser";
import { changesIn } from "../../source/evaluate/locals.js";
import { namesIn, unwrap, writtenKey } from "../../source/syntax.js";
import { isPromise } from "../promises.js";
import { walkTest } from "./conditions.js";
import { plainTruthOf } from "./constants.js";
import { walkExpression } from "./expressions.js";
import { passAll } from "./passing.js";
import { merge, type State, withFact, withoutFactsOn, withPivots } from "./state.js";
import { areRelated, factOn, subjectsOf } from "./subjects.js";
import { coercesPromise, isEverAwaited, promiseFactOn } from "./tested-promises.js";
import type { Walk } from "./walk.js";

/** Declares or sets variables, and keeps what is known of their values. */
export function assignVariable(pattern: Node, written: Node | null, states: State[], walk: Walk): State[] {
  const { frame } = walk;
  const name = pattern.type === "Identifier" ? pattern.name : undefined;
  if (!written) return name ? states.map((state) => withTruth(state, name, false)) : states;
  const value = unwrap(written);
  if (name && walk.observer.recordsTestedPromises && coercesPromise(value, frame)) {
    const [yes, no] = walkTest(value, states, walk);
    return [...yes.map((state) => withTruth(state, name, true)), ...no.map((state) => withTruth(state, name, false))];
  }
  if (name && value.type === "ConditionalExpression") {
    const [yes, no] = walkTest(value.test, states, walk);
    return merge([
      ...assignVariable(pattern, value.consequent, yes, walk),
      ...assignVariable(pattern, value.alternate, no, walk),
    ]);
  }
  const isOuter = namesIn(pattern).some((assigned) => !frame.declarationOf(assigned, pattern.start));
  const after = passAll(isOuter ? [value] : [], walkExpression(value, states, walk, "kept"), walk);
  if (!name) return after.map((state) => unpack(pattern, value, state, walk));
  const known = after.map((state) => learnFrom(value, name, state, walk));
  const isReassigned = changesIn(frame.node).assigned.has(name) && !isOuter;
  const isPending = walk.observer.recordsTestedPromises && isReassigned && isPromise(value, frame);
  if (!isPending || isEverAwaited(name, frame)) return known;
  return known.map((state) => withFact(state, promiseFactOn(name), { truth: true, subjects: [] }));
}

function withTruth(state: State, path: string, truth: boolean): State {
  return withFact(withoutFactsOn(state, path), path, { truth, subjects: [path] });
}

/** Makes what is known of a value, and of its properties, known of the variable or property that it is given to. */
export function learnFrom(value: Node, path: string, state: State, { frame }: Walk): State {
  const truth = plainTruthOf(value);
  if (truth !== undefined) return withTruth(state, path, truth);
  const isTied = [...state.pivots].some((pivot) => subjectsOf(value, frame).some((one) => areRelated(one, pivot)));
  const after = copyFacts(factOn(value, frame), path, state);
  return isTied ? withPivots(after, [path]) : after;
}

function copyFacts(from: string, to: string, state: State): State {
  let after = withoutFactsOn(state, to);
  for (const [text, fact] of state.facts) {
    if (text === from || text.startsWith(`${from}.`))
      after = withFact(after, to + text.slice(from.length), { ...fact, subjects: [to] });
  }
  return state.pivots.has(from) ? withPivots(after, [to]) : after;
}

function unpack(pattern: Node, value: Node, state: State, { frame }: Walk): State {
  const source = factOn(value, frame);
  let after = namesIn(pattern).reduce(withoutFactsOn, state);
  for (const property of pattern.type === "ObjectPattern" ? pattern.properties : []) {
    if (property.type === "Property" && property.value.type === "Identifier")
      after = copyFacts(`${source}.${writtenKey(property.key, property.computed)}`, property.value.name, after);
  }
  return state.pivots.has(source) ? withPivots(after, namesIn(pattern)) : after;
}
