import type { SourceFile, Span } from "../files/source-file.js";
import type { Workspace } from "../files/workspace.js";
import { LIMITS, pastLimit } from "../limits.js";
import type { FunctionNode } from "../syntax.js";
import { term } from "../values/terms.js";
import {
  type Call,
  type CallTerm,
  type Condition,
  type FunctionValue,
  type Item,
  type Lazy,
  type Term,
  unknown,
} from "../values/value.js";
import { assignedNamesIn } from "./locals.js";
import type { Module } from "./module.js";
import { Modules } from "./modules.js";

/**
 * Follows start-up code as far as constants allow, without running any of it. A branch that cannot be decided is
 * taken both ways, and a call into an installed package is recorded as a term for the framework readers.
 */
export class Interpreter {
  /** The undecided branch that is being followed. */
  condition: Condition | undefined;
  /** The callback that is being followed ahead of its time. */
  batch: object | undefined;
  /** Every recorded call, in order. */
  readonly calls: CallTerm[] = [];
  /** The calls of code that cannot be read, in order. */
  readonly handOvers: Call[] = [];
  /** How many calls of each function are under way. */
  readonly activations = new Map<FunctionNode, number>();
  /** The functions that start-up has called. */
  readonly called = new Set<FunctionNode>();
  /** The closure that start-up last made of each function. */
  readonly closures = new Map<FunctionNode, FunctionValue>();
  readonly modules: Modules = new Modules(this);
  private readonly terms = new Map<string, Term>();
  private steps = 0;
  private lastStep = Infinity;
  private lastOfFew = Infinity;
  private depth = 0;
  private moduleDepth = 0;

  /** Tells which calls of start-up matter to a reader. The others are only followed for a few steps. */
  focus: ((fn: FunctionValue, args: readonly Item[]) => boolean) | undefined;

  constructor(readonly workspace: Workspace) {}

  moduleOf(file: SourceFile): Module {
    return this.modules.of(file);
  }

  external(step: "module" | "global", name: string): Term {
    const key = `${step} ${name}`;
    let found = this.terms.get(key);
    if (!found) this.terms.set(key, (found = term(step, name)));
    return found;
  }

  isReassigned(file: SourceFile, name: string): boolean {
    return file.program !== undefined && assignedNamesIn(file.program).has(name);
  }

  /** Counts one step, and tells whether there was room for it. */
  step(): boolean {
    return ++this.steps <= this.lastStep && this.steps <= this.lastOfFew;
  }

  /**
   * Does work that may recurse. It gets most of the steps that are left, so that what follows it still has some.
   * With `few` it gets no more than those, and with `Infinity` it is freed from the few that its caller was given.
   */
  nested(work: () => Lazy, span?: Span, few?: number): Lazy {
    if (this.depth >= LIMITS.evaluationDepth) return unknown(pastLimit("evaluationDepth"), span);
    const { lastStep, lastOfFew, condition } = this;
    const allowance = lastStep === Infinity ? LIMITS.evaluationSteps : (lastStep - this.steps) * 0.9;
    this.lastStep = this.steps + allowance;
    if (few !== undefined) this.lastOfFew = few === Infinity ? few : Math.min(lastOfFew, this.steps + few);
    this.depth++;
    try {
      return work();
    } catch (error) {
      if (error instanceof RangeError) return unknown(pastLimit("evaluationDepth"), span);
      throw error;
    } finally {
      this.depth--;
      this.lastStep = lastStep;
      this.lastOfFew = lastOfFew;
      this.condition = condition;
    }
  }

  /** Does work that is the same whoever asks for it first, such as a module's top-level code. */
  afresh(work: () => Lazy): Lazy {
    if (this.moduleDepth >= LIMITS.moduleDepth) return unknown(pastLimit("moduleDepth"));
    const { steps, lastStep, lastOfFew, depth, condition, batch } = this;
    this.lastStep = this.lastOfFew = Infinity;
    this.depth = 0;
    this.condition = this.batch = undefined;
    this.moduleDepth++;
    try {
      return this.nested(work);
    } finally {
      this.moduleDepth--;
      this.steps = steps;
      this.lastStep = lastStep;
      this.lastOfFew = lastOfFew;
      this.depth = depth;
      this.condition = condition;
      this.batch = batch;
    }
  }

  /** Follows a callback now, though it runs at a time of its own. */
  inBatch<Result>(batch: object, work: () => Result): Result {
    const outer = this.batch;
    this.batch = batch;
    try {
      return work();
    } finally {
      this.batch = outer;
    }
  }

  /** Follows one branch of something that cannot be decided. */
  onCondition<Result>(work: () => Result): Result {
    const outer = this.condition;
    this.condition = { outer };
    try {
      return work();
    } finally {
      this.condition = outer;
    }
  }
}
