import { Frame } from "../../source/evaluate/frame.js";
import { LIMITS } from "../../source/limits.js";
import type { FunctionNode } from "../../source/syntax.js";
import { force, type FunctionValue, unknown, type Value } from "../../source/values/value.js";
import type { Catching } from "./catches.js";
import { walkBody } from "./statements.js";
import { emptySummary, type Summary } from "./summary.js";
import type { InstalledAncestors } from "./types.js";

interface Entry {
  readonly self: Value | undefined;
  readonly flags: string;
  summary: Summary;
  /** Its place in the chain of calls that is being followed, or that of the caller in it that it depends on. */
  pending: number | undefined;
}

/** Works out how functions fail. Each is walked once, however many routes reach it. */
export class ErrorAnalysis {
  private readonly entries = new WeakMap<FunctionValue, Entry[]>();
  private readonly provisional: (() => void)[] = [];
  private readonly underWay = new Map<FunctionNode, number>();
  private depth = 0;
  private shallowest = Infinity;

  constructor(readonly ancestorsOf: InstalledAncestors) {}

  /** For one particular call, such as a handler's. */
  summarise(frame: Frame, catching?: Catching): Summary {
    if (this.depth >= LIMITS.callDepth || this.underWay.has(frame.node)) {
      this.shallowest = Math.min(this.shallowest, this.underWay.get(frame.node) ?? 0);
      return emptySummary();
    }
    this.underWay.set(frame.node, this.depth++);
    try {
      return walkBody(frame, this, catching);
    } finally {
      this.underWay.delete(frame.node);
      if (--this.depth === 0) this.forgetProvisional(0);
    }
  }

  /** For any call of the same function with the same boolean arguments. */
  summariseShared({ fn, self: given, args }: Frame, flagged: readonly number[]): Summary {
    const self = given.kind === "instance" || given.kind === "class" || given.kind === "object" ? given : undefined;
    const constants = args.map((arg, index) => (flagged.includes(index) ? force(arg) : unknown()));
    const flags = constants.map((value) => (value.kind === "primitive" ? String(value.value) : "")).join();
    const entries = this.entries.get(fn) ?? [];
    const known = entries.find((entry) => entry.self === self && entry.flags === flags);
    if (known) {
      this.shallowest = Math.min(this.shallowest, known.pending ?? Infinity);
      return known.summary;
    }
    const place = this.depth;
    const entry: Entry = { self, flags, summary: emptySummary(), pending: place };
    this.entries.set(fn, [...entries, entry]);
    const [outer, mark] = [this.shallowest, this.provisional.length];
    this.shallowest = Infinity;
    entry.summary = this.summarise(new Frame({ ...fn, bound: undefined }, self, constants));
    // A summary made inside a cycle of calls lacks what its callers add, so it lasts only until the cycle closes.
    entry.pending = this.shallowest < place ? this.shallowest : undefined;
    if (entry.pending === undefined) this.forgetProvisional(mark);
    else
      this.provisional.push(() =>
        this.entries.set(
          fn,
          (this.entries.get(fn) ?? []).filter((other) => other !== entry),
        ),
      );
    this.shallowest = Math.min(outer, entry.pending ?? Infinity);
    return entry.summary;
  }

  private forgetProvisional(from: number): void {
    for (const forget of this.provisional.splice(from)) forget();
  }
}
