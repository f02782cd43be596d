import { ANY_SEGMENT, type Outline, outlinesOf } from "./outline.js";
import type { Pattern } from "./pattern.js";

class Branch {
  readonly children = new Map<Outline["segments"][number], Branch>();
  /** The entries whose outline ends here. */
  readonly closed: number[] = [];
  /** The entries whose outline allows anything from here on. */
  readonly open: number[] = [];
}

/** A trie of segments, which finds the patterns that one may overlap with without visiting the others. */
export class PatternIndex<Item> {
  readonly #root = new Branch();
  readonly #items: Item[] = [];

  add(pattern: Pattern, item: Item): void {
    const entry = this.#items.push(item) - 1;
    for (const { segments, open } of outlinesOf(pattern)) {
      let branch = this.#root;
      for (const segment of segments) {
        const child = branch.children.get(segment) ?? new Branch();
        branch.children.set(segment, child);
        branch = child;
      }
      (open ? branch.open : branch.closed).push(entry);
    }
  }

  /** In the order of adding: every item whose pattern may overlap with this one, and possibly a few more. */
  candidates(pattern: Pattern): Item[] {
    const entries = new Set<number>();
    for (const outline of outlinesOf(pattern)) collect(this.#root, outline, 0, entries);
    return [...entries].sort((a, b) => a - b).map((entry) => this.#items[entry] as Item);
  }
}

function collect(branch: Branch, outline: Outline, depth: number, entries: Set<number>): void {
  const segment = outline.segments[depth];
  for (const entry of branch.open) entries.add(entry);
  if (segment === undefined) {
    for (const entry of branch.closed) entries.add(entry);
    if (!outline.open) return;
  }
  const children =
    typeof segment === "string"
      ? [branch.children.get(segment), branch.children.get(ANY_SEGMENT)]
      : branch.children.values();
  for (const child of children) if (child) collect(child, outline, depth + 1, entries);
}
