/** Finds the items whose paths may meet a route's, by the plain text with which each begins. */
export class HeadIndex<Item> {
  private readonly exactly = new Map<string, number[]>();
  private readonly beginningWith = new Map<string, number[]>();

  constructor(
    private readonly items: readonly Item[],
    headsOf: (item: Item) => readonly string[],
  ) {
    for (const [position, item] of items.entries()) {
      for (const head of headsOf(item)) {
        enter(this.exactly, head, position);
        for (const start of startsOf(head)) enter(this.beginningWith, start, position);
      }
    }
  }

  /** In their first order. */
  near(head: string): Item[] {
    const shorter = startsOf(head).flatMap((start) => this.exactly.get(start) ?? []);
    const positions = new Set([...shorter, ...(this.beginningWith.get(head) ?? [])]);
    return [...positions].sort((a, b) => a - b).map((position) => this.items[position] as Item);
  }
}

function startsOf(head: string): string[] {
  return Array.from({ length: head.length + 1 }, (_, length) => head.slice(0, length));
}

function enter(index: Map<string, number[]>, key: string, position: number): void {
  const positions = index.get(key);
  if (positions) positions.push(position);
  else index.set(key, [position]);
}
