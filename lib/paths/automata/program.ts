// Regular expressions are compiled to automata, which can be compared, and which run in polynomial time.
import type { AST } from "@eslint-community/regexpp";
import { parseExpression } from "./syntax.js";

/** Counted repetition multiplies states. An expression that needs more than this is unknown. */
export const MAX_STATES = 20_000;

interface CharacterSet {
  has(character: string): boolean;
  /** The characters outside printable ASCII at which membership may change. */
  landmarks: readonly string[];
}

export type State = { id: number } & (
  | { kind: "character"; set: CharacterSet; next: State }
  /** Tries its branches in order. */
  | { kind: "choice"; branches: State[] }
  /** Notes the position: in a group's own slot where it begins, and in the next one where it ends. */
  | { kind: "save"; slot: number; next: State }
  | { kind: "start" | "end"; next: State }
  | { kind: "lookahead"; negate: boolean; body: State; next: State }
  | { kind: "accept" }
);

export interface Program {
  entry: State;
  sets: ReadonlySet<CharacterSet>;
  /** The capturing groups, in the order in which they are written. */
  groups: readonly { name: string | null; slot: number }[];
}

class Unsupported extends Error {}

/** Undefined for an expression that is invalid or too large, or that looks behind or refers back. */
export function compile(source: string, flags: string): Program | undefined {
  const tree = parseExpression(source, flags);
  if (!tree) return undefined;
  try {
    return new Compiler(flags.replace(/[^isuv]/g, "")).compile(tree);
  } catch (error) {
    if (error instanceof Unsupported || error instanceof RangeError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Builds from the end backwards: each method takes the state that follows, and returns the one that leads there. */
class Compiler {
  readonly #flags: string;
  readonly #sets = new Set<CharacterSet>();
  readonly #groups = new Set<AST.CapturingGroup>();
  #size = 0;

  constructor(flags: string) {
    this.#flags = flags;
  }

  compile(tree: AST.Pattern): Program {
    const entry = this.#alternatives(tree.alternatives, { id: this.#id(), kind: "accept" });
    const groups = [...this.#groups].map(({ name, start }) => ({ name, slot: 2 * start }));
    return { entry, sets: this.#sets, groups: groups.sort((a, b) => a.slot - b.slot) };
  }

  #id(): number {
    if (this.#size >= MAX_STATES) throw new Unsupported();
    return this.#size++;
  }

  #alternatives(alternatives: readonly AST.Alternative[], next: State): State {
    const branches = alternatives.map(({ elements }) =>
      elements.reduceRight((following, element) => this.#element(element, following), next),
    );
    return { id: this.#id(), kind: "choice", branches };
  }

  #element(node: AST.Element, next: State): State {
    switch (node.type) {
      case "Group":
        if (node.modifiers) throw new Unsupported();
        return this.#alternatives(node.alternatives, next);
      case "CapturingGroup":
        return this.#capture(node, next);
      case "Quantifier":
        return this.#repeat(node, next);
      case "Assertion":
        return this.#assertion(node, next);
      case "Backreference":
        throw new Unsupported();
      default: {
        const set = characterSet(node, this.#flags);
        this.#sets.add(set);
        return { id: this.#id(), kind: "character", set, next };
      }
    }
  }

  #capture(node: AST.CapturingGroup, next: State): State {
    this.#groups.add(node);
    const slot = 2 * node.start;
    const inside = this.#alternatives(node.alternatives, { id: this.#id(), kind: "save", slot: slot + 1, next });
    return { id: this.#id(), kind: "save", slot, next: inside };
  }

  #repeat({ element, min, max, greedy }: AST.Quantifier, next: State): State {
    if (min > MAX_STATES || max === 0) throw new Unsupported();
    const ordered = (again: State): State[] => (greedy ? [again, next] : [next, again]);
    let state = next;
    if (max === Infinity) {
      const branches: State[] = [];
      state = { id: this.#id(), kind: "choice", branches };
      branches.push(...ordered(this.#element(element, state)));
    } else {
      for (let count = min; count < max; count++) {
        state = { id: this.#id(), kind: "choice", branches: ordered(this.#element(element, state)) };
      }
    }
    for (let count = 0; count < min; count++) state = this.#element(element, state);
    return state;
  }

  #assertion(node: AST.Assertion, next: State): State {
    if (node.kind === "start" || node.kind === "end") return { id: this.#id(), kind: node.kind, next };
    if (node.kind !== "lookahead") throw new Unsupported();
    const body = this.#alternatives(node.alternatives, { id: this.#id(), kind: "accept" });
    return { id: this.#id(), kind: "lookahead", negate: node.negate, body, next };
  }
}

type SetNode = AST.Character | AST.CharacterClass | AST.CharacterSet | AST.ExpressionCharacterClass;

const characterSets = new Map<string, CharacterSet>();

/** The engine's own RegExp decides membership, which is safe since it sees one class and one character. */
function characterSet(node: SetNode, flags: string): CharacterSet {
  const source =
    node.type === "Character" && node.value <= 0xffff ? `\\u${node.value.toString(16).padStart(4, "0")}` : node.raw;
  const key = `${flags}/${source}`;
  let set = characterSets.get(key);
  if (!set) {
    const regExp = new RegExp(source, flags);
    const answers = new Map<string, boolean>();
    const has = (character: string): boolean => {
      let answer = answers.get(character);
      if (answer === undefined) answers.set(character, (answer = regExp.test(character)));
      return answer;
    };
    const landmarks = boundaries(node).filter((code) => code < 0x20 || code > 0x7e);
    set = { has, landmarks: landmarks.map((code) => String.fromCharCode(code)) };
    characterSets.set(key, set);
  }
  return set;
}

function boundaries(node: AST.Node): number[] {
  if (node.type === "Character") return [node.value];
  if (node.type === "CharacterClassRange") return [node.min.value, node.max.value, node.max.value + 1];
  return node.type === "CharacterClass" ? node.elements.flatMap(boundaries) : [];
}
