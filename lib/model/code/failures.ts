import { ErrorAnalysis } from "../../flow/errors/analysis.js";
import { catchingOf } from "../../flow/errors/catches.js";
import { isRefuted } from "../../flow/errors/conditions.js";
import { looksForErrorsInResults } from "../../flow/errors/observables.js";
import {
  type Bypass,
  type Caught,
  type Clause,
  type Stray,
  type Summary,
  type Thrown,
} from "../../flow/errors/summary.js";
import {
  type ErrorType,
  type InstalledAncestors,
  isSubtype,
  typeOfClass,
  typeOfValue,
} from "../../flow/errors/types.js";
import type { Search } from "../../flow/errors/unread-calls.js";
import { resultsOf } from "../../flow/errors/unthrown.js";
import { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { parametersOf } from "../../source/syntax.js";
import { type FunctionValue, unknown, type Value } from "../../source/values/value.js";
import { statusOf } from "../status.js";

/** A class of errors, as an exception filter names it. */
export class ErrorClass {
  /** @internal */
  constructor(
    /** @internal */
    readonly type: ErrorType,
  ) {}

  get name(): string {
    return this.type.name;
  }

  /** Whether the project declares it. */
  get isOwn(): boolean {
    return typeof this.type.ancestry[0] === "object";
  }

  /** Whether each of its instances is one of `other`, or `undefined` if that cannot be told. */
  isA(other: ErrorClass): boolean | undefined {
    return isSubtype(this.type, other.type);
  }
}

/** What the framework makes of an error that no code of the application's takes. */
export interface Treatment {
  /** Whether it answers with the error's own status. Absent if that cannot be told. */
  readonly isHttp?: boolean;
  readonly status?: number;
}

export interface ErrorValue extends Treatment {
  readonly name: string;
  readonly class: ErrorClass;
  /** Whether it descends from `Error`. */
  readonly isError: boolean;
  /** It is a class of errors itself, written without `new`. */
  readonly lacksNew: boolean;
  /** @internal */
  readonly value: Value;
}

/** One way in which code fails. */
export interface Failure {
  /** Absent when nothing is known of what is thrown. */
  readonly error: ErrorValue | undefined;
  /** In this code: the `throw`, or the call that leads to it. */
  readonly span: Span;
  /** The `throw` itself. */
  readonly origin: Span;
  /** What is written after that `throw`. */
  readonly argument: Span | undefined;
  /** The functions that are called on the way there, outermost first. */
  readonly via: readonly string[];
  /** It is thrown in this code, or in methods of its own class. */
  readonly own: boolean;
  /** There is no `throw` in sight, only a promise from code that is not read. */
  readonly presumed: boolean;
  /** It shows as a rejected promise. */
  readonly rejects: boolean;
}

/** A throw written in a `try` whose `catch` swallows it, throws a `replacement`, or answers with a `status`. */
export interface CaughtFailure {
  readonly failure: Failure;
  readonly replacement: Failure | undefined;
  readonly status: number | undefined;
  readonly clause: Clause;
}

/** All that can go wrong in a function, and in the methods of its own class that it calls. */
export interface Failures {
  /** Without those that escape only because of one of the `bypasses`. */
  readonly escaping: readonly Failure[];
  /** Those that nothing can catch. */
  readonly stray: readonly (Omit<Stray, "thrown"> & { readonly failure: Failure })[];
  readonly caught: readonly CaughtFailure[];
  /** Promises returned from a `try` without `await`. */
  readonly bypasses: readonly Bypass[];
  /** Errors that are made and neither thrown nor kept. `goesOn` is false if the code stops there all the same. */
  readonly dropped: readonly { name: string; span: Span; isStatement: boolean; goesOn: boolean }[];
  /** Errors that are its result, with the function that it has them `from`. */
  readonly returned: readonly { error: ErrorValue; span: Span; from: string | undefined }[];
  /** As a filter, it tests whether the result of the handler is an error. */
  readonly inspectsResults: boolean;
}

export const NO_FAILURES: Failures = {
  escaping: [],
  stray: [],
  caught: [],
  bypasses: [],
  dropped: [],
  returned: [],
  inspectsResults: false,
};

/** The errors of one application, as its framework sees them. */
export class HttpErrors {
  private readonly analysis: ErrorAnalysis;

  constructor(
    private readonly ancestorsOf: InstalledAncestors,
    private readonly treat: (value: Value, type: ErrorType) => Treatment,
    /** The truth of those tests that come out the same for every HTTP request. */
    private readonly truthOverHttp: (claim: string) => boolean | undefined = () => undefined,
    /** For a framework on which a rejection that is only presumed is a fault. */
    search?: Search,
    isCheckedApart?: (fn: FunctionValue) => boolean,
  ) {
    this.analysis = new ErrorAnalysis(ancestorsOf, search, isCheckedApart);
  }

  classOf(value: Value): ErrorClass | undefined {
    const type = typeOfClass(value, this.ancestorsOf);
    return type && new ErrorClass(type);
  }

  /** The class that is named as `package:Name`. */
  installedClass(qualified: string): ErrorClass {
    const name = qualified.split(/[:.]/).at(-1) ?? qualified;
    return new ErrorClass({ name, ancestry: [qualified], complete: false, installed: undefined });
  }

  describe(value: Value, type = typeOfValue(value, this.ancestorsOf)): ErrorValue | undefined {
    return (
      type && {
        name: type.name,
        class: new ErrorClass(type),
        isError: type.ancestry.includes(":Error"),
        lacksNew: type.lacksNew ?? false,
        value,
        ...this.treat(value, type),
      }
    );
  }

  /** Whether a function that is given an error certainly fails with that very error. */
  passesThrough(handler: FunctionValue, error: ErrorValue): boolean {
    const span = handler.scope.file.span(handler.node);
    const thrown: Thrown = { value: unknown(), type: error.class.type, span, via: [], own: false, when: [] };
    const catching = catchingOf(parametersOf(handler.node)[0]?.name, thrown);
    const { throws, rejects } = this.analysis.summarise(new Frame(handler), catching);
    return [...throws, ...rejects].includes(thrown);
  }

  summaryOf(frame: Frame): Summary {
    return this.analysis.summarise(frame);
  }

  failuresOf(frame: Frame, summary: Summary): Failures {
    const escaping = (failures: readonly Thrown[], rejects: boolean): Failure[] =>
      failures.filter((thrown) => this.escapes(thrown)).map((thrown) => this.failureOf(thrown, rejects));
    return {
      escaping: [...escaping(summary.throws, false), ...escaping(summary.rejects, true)],
      stray: [...summary.strays].map(({ thrown, ...stray }) => ({ ...stray, failure: this.failureOf(thrown) })),
      caught: [...summary.caught].flatMap((caught) => this.caughtOf(caught, summary)),
      bypasses: [...summary.bypasses],
      dropped: [...summary.dropped].flatMap(({ class: made, ...dropped }) => {
        const type = typeOfClass(made, this.ancestorsOf);
        return type?.ancestry.includes(":Error") ? [{ ...dropped, name: type.name }] : [];
      }),
      returned: this.returnedBy(frame, summary),
      inspectsResults: frame.file.textOf(frame.node).includes(".pipe(") && looksForErrorsInResults(frame),
    };
  }

  private escapes({ presumed, bypassed, when }: Thrown): boolean {
    return presumed !== "call" && !bypassed && !when.some((condition) => isRefuted(condition, this.truthOverHttp));
  }

  private caughtOf(
    { thrown, replacement, status: set, clause }: Caught,
    { throws, rejects }: Summary,
  ): CaughtFailure[] {
    const status = statusOf(set);
    const isSame = ({ span }: Thrown): boolean =>
      span.file === replacement?.span.file && span.start === replacement.span.start;
    // A replacement that is caught in its turn, or a status that cannot be read, leaves the answer unknown.
    if (replacement ? ![...throws, ...rejects].some(isSame) : set && status === undefined) return [];
    return [
      { failure: this.failureOf(thrown), replacement: replacement && this.failureOf(replacement), status, clause },
    ];
  }

  private returnedBy(frame: Frame, { returnsCaught }: Summary): Failures["returned"] {
    const caught = returnsCaught.map(({ thrown, span }) => ({ value: thrown.value, span, from: undefined }));
    return [...resultsOf(frame), ...caught].flatMap(({ value, span, from }) => {
      const error = this.describe(value);
      return error?.isError ? [{ error, span, from }] : [];
    });
  }

  private failureOf({ value, type, span, argument, via, own, presumed }: Thrown, rejects = false): Failure {
    return {
      error: type && this.describe(value, type),
      span: via[0]?.span ?? span,
      origin: span,
      argument,
      via: via.map(({ name }) => name),
      own,
      presumed: presumed !== undefined,
      rejects,
    };
  }
}
