import { Frame } from "../../source/evaluate/frame.js";
import type { Interpreter } from "../../source/evaluate/interpreter.js";
import { LIMITS } from "../../source/limits.js";
import type { FunctionNode } from "../../source/syntax.js";
import { force, type FunctionValue, unknown, type Value } from "../../source/values/value.js";
import type { Catching } from "./catches.js";
import { walkBody } from "./statements.js";
import { emptySummary, type Summary } from "./summary.js";
import type { InstalledAncestors } from "./types.js";
import { namesakesOf, type Search } from "./unread-calls.js";

interface Entry {
  readonly summary: Summary;
  /** How deep the calls under it go. Infinite if they were cut short, at a cycle or a limit. */
  readonly height: number;
}

/** Bounds the walks for one question, since those of particular calls are not shared. */
const WALKS = 20_000;
/** Services that call each other in circles are walked anew for each question, so only this many of them are. */
const PROVISIONAL_WALKS = 100;

/**
 * Works out how functions fail. Each is walked once, however many routes reach it. A summary that was cut short
 * depends on where the walk began, so it is kept for one question only, and no answer depends on earlier questions.
 */
export class ErrorAnalysis {
  private readonly entries = new WeakMap<FunctionValue, Map<Value | undefined, Map<string, Entry>>>();
  private readonly provisional: (() => void)[] = [];
  private readonly underWay = new Set<FunctionNode>();
  private readonly rejecting = new Map<string, boolean>();
  private deepest = 0;
  private walks = 0;

  constructor(
    readonly ancestorsOf: InstalledAncestors,
    private readonly search?: Search,
    /** Whether a function's faults are reported in the function itself, whoever calls it. */
    readonly isCheckedApart: (fn: FunctionValue) => boolean = () => false,
  ) {}

  /** Whether a method of an unknown object can reject, whichever of the project's methods of that name it may be. */
  canReject(method: string, interpreter: Interpreter): boolean {
    if (!this.search) return true;
    let rejects = this.rejecting.get(method);
    if (rejects === undefined) {
      // Without a search of its own, so that the answer is the same whichever question leads here.
      const apart = new ErrorAnalysis(this.ancestorsOf);
      rejects = namesakesOf(method, this.search, interpreter).every(
        (frame) => apart.summarise(frame).rejects.length > 0,
      );
      this.rejecting.set(method, rejects);
    }
    return rejects;
  }

  /** For one particular call, such as a handler's. */
  summarise(frame: Frame, catching?: Catching): Summary {
    const { underWay } = this;
    if (underWay.size >= LIMITS.callDepth || underWay.has(frame.node) || ++this.walks > WALKS) {
      this.deepest = Infinity;
      return emptySummary();
    }
    underWay.add(frame.node);
    this.deepest = Math.max(this.deepest, underWay.size);
    try {
      return walkBody(frame, this, catching);
    } finally {
      underWay.delete(frame.node);
      if (underWay.size === 0) this.endQuestion();
    }
  }

  /** For any call of the same function with the same constants in these places. */
  summariseShared({ fn, self: given, args }: Frame, constant: readonly number[]): Summary {
    if (this.provisional.length >= PROVISIONAL_WALKS && this.underWay.size > 1) {
      this.deepest = Infinity;
      return emptySummary();
    }
    const self = given.kind === "instance" || given.kind === "class" || given.kind === "object" ? given : undefined;
    const constants = args.map((argument, index) => (constant.includes(index) ? force(argument) : unknown()));
    const key = constants
      .map((value) => (value.kind === "primitive" ? `${typeof value.value} ${value.value}` : ""))
      .join();
    const entries = this.entriesOf(fn, self);
    const depth = this.underWay.size;
    const outer = this.deepest;
    let entry = entries.get(key);
    if (!entry || (entry.height !== Infinity && depth + entry.height > LIMITS.callDepth)) {
      this.deepest = depth;
      const summary = this.summarise(new Frame({ ...fn, bound: undefined }, self, constants));
      entries.set(key, (entry = { summary, height: this.deepest - depth }));
      if (entry.height === Infinity) this.provisional.push(() => entries.delete(key));
    }
    this.deepest = Math.max(outer, depth + entry.height);
    return entry.summary;
  }

  private entriesOf(fn: FunctionValue, self: Value | undefined): Map<string, Entry> {
    const bySelf = this.entries.get(fn) ?? new Map<Value | undefined, Map<string, Entry>>();
    const entries = bySelf.get(self) ?? new Map<string, Entry>();
    this.entries.set(fn, bySelf.set(self, entries));
    return entries;
  }

  private endQuestion(): void {
    for (const forget of this.provisional.splice(0)) forget();
    this.deepest = this.walks = 0;
  }
}
