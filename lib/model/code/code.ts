import { type Access, accessesOf } from "../../flow/accesses.js";
import { nameOfFunction } from "../../flow/callees.js";
import { emptySummary, type Summary } from "../../flow/errors/summary.js";
import { contained } from "../../source/contained.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { isMethod } from "../../source/evaluate/classes.js";
import type { Application } from "../application.js";
import type { Contract } from "../contract.js";
import type { Dialect } from "../dialect.js";
import { type LostAnswer, lostAnswersOf } from "../exchange/lost-answers.js";
import { type LostRefusal, lostRefusalsOf } from "../exchange/lost-refusals.js";
import { type LostStatus, lostStatusesOf } from "../exchange/lost-statuses.js";
import { type NextFault, nextFaultsOf } from "../exchange/next-faults.js";
import { isSettledBy, mayHaveErrorStatusBy } from "../exchange/progress.js";
import { unawaitedRefusalsOf } from "../exchange/refusals.js";
import { type SecondAnswer, secondAnswersOf } from "../exchange/second-answers.js";
import type { Route } from "../route.js";
import { firstRouteTo } from "./callers.js";
import { type Failures, type HttpErrors, NO_FAILURES } from "./failures.js";
import { type RequestUse, requestUseOf } from "./reads.js";
import { type Signature, signatureOf } from "./signature.js";
import { type Way, waysOf } from "./ways.js";

/** What a function is to its framework. An `argument` function computes one argument of a handler. */
export type Role = "handler" | "filter" | "exception-filter" | "argument" | "helper";

/** @internal */
export interface CodeSetting {
  readonly role: Role;
  readonly contract: Contract;
  readonly dialect: Dialect;
  readonly errors: HttpErrors;
  /** For a helper: the applications whose routes may call it. */
  readonly callers?: readonly Application[];
}

const NOTHING_THROWN = emptySummary();
const ANY_USE: RequestUse = {
  reads: [],
  writes: [],
  passed: new Set(["path", "query", "body", "header", "host", "state"]),
};

/** One of the application's functions, as its framework calls it. Each question is worked out when first asked. */
export class Code {
  readonly role: Role;
  readonly contract: Contract;
  private readonly answers = new Map<string, unknown>();

  /** @internal */
  constructor(
    /** @internal */
    readonly frame: Frame,
    /** @internal */
    readonly setting: CodeSetting,
  ) {
    this.role = setting.role;
    this.contract = setting.contract;
  }

  /** `Class.method` or the function's name, if it has one. */
  get name(): string | undefined {
    return nameOfFunction(this.frame.fn, this.frame.self);
  }

  /** Its name where it is declared, or else its head. */
  get span(): Span {
    const { node, file, fn } = this.frame;
    const member = fn.home?.node.body.body.filter(isMethod).find(({ value }) => value === node);
    const head = file.text.slice(node.start, node.body?.start ?? node.end).trimEnd();
    return file.span(member?.key ?? node.id ?? { start: node.start, end: node.start + head.length });
  }

  /** The whole function. */
  get extent(): Span {
    return this.frame.file.span(this.frame.node);
  }

  get isAsync(): boolean {
    return this.frame.node.async;
  }

  /** How it is declared. */
  get signature(): Signature {
    return signatureOf(this.frame);
  }

  /** What it reads from the request, and puts on it. */
  get request(): RequestUse {
    return this.once("request", () => requestUseOf(this.accesses, this.setting.dialect), ANY_USE);
  }

  /** The ways through it. Empty if they cannot be told. */
  get ways(): readonly Way[] {
    return this.once("ways", () => waysOf(this.frame, this.setting.dialect, this.setting.errors, this.role) ?? [], []);
  }

  get failures(): Failures {
    return this.once("failures", () => this.setting.errors.failuresOf(this.frame, this.summary), NO_FAILURES);
  }

  /** Where it ends without an answer that the client gets. */
  get lostAnswers(): LostAnswer[] {
    return [...lostAnswersOf(this)];
  }

  /** Where it answers once more than its framework can bear. */
  get secondAnswers(): SecondAnswer[] {
    return secondAnswersOf(this);
  }

  /** For a filter: where it does not hand on exactly once, in the way that its framework needs. */
  get nextFaults(): NextFault[] {
    return [...nextFaultsOf(this)];
  }

  /** For a filter: where it means to refuse a request, and lets it through. */
  get lostRefusals(): LostRefusal[] {
    return [...lostRefusalsOf(this)];
  }

  /** For a filter: those of its stray failures that are refusals, and come after it has let the request through. */
  get unawaitedRefusals(): Failures["stray"] {
    return unawaitedRefusalsOf(this);
  }

  /** Where it sets or means a status that the clients of its routes never get. */
  lostStatusesOn(routes: readonly Route[]): LostStatus[] {
    return lostStatusesOf(this, routes);
  }

  /** Whether the request is answered or handed on by the time of a place, as it is in a `finally` that tidies up. */
  isSettledBy(place: Span): boolean {
    return isSettledBy(this.ways, place);
  }

  /** Whether it may have set an error status by the time of a place. */
  mayHaveErrorStatusBy(place: Span): boolean {
    return mayHaveErrorStatusBy(this.ways, place);
  }

  /** For a helper: a route whose calls lead to one of its stray failures or bypassed catches. */
  routeTo(fault: Span): Route | undefined {
    return firstRouteTo(fault, this.setting.callers ?? []);
  }

  /** @internal */
  get summary(): Summary {
    return this.once("summary", () => this.setting.errors.summaryOf(this.frame), NOTHING_THROWN);
  }

  /** @internal */
  get accesses(): readonly Access[] {
    const known = (this.answers.get("accesses") as Access[] | undefined) ?? accessesOf(this.frame);
    this.answers.set("accesses", known);
    return known;
  }

  private once<Answer>(question: string, work: () => Answer, fallback: Answer): Answer {
    if (!this.answers.has(question)) this.answers.set(question, contained(work, fallback));
    return this.answers.get(question) as Answer;
  }
}
