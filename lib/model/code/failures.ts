import { ErrorAnalysis } from "../../flow/errors/analysis.js";
import type { Bypass, Stray, Thrown } from "../../flow/errors/summary.js";
import {
  type ErrorType,
  type InstalledAncestors,
  isSubtype,
  typeOfClass,
  typeOfValue,
} from "../../flow/errors/types.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import type { Value } from "../../source/values/value.js";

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
}

/** One way in which code fails. */
export interface Failure {
  /** Absent when nothing is known of what is thrown. */
  readonly error: ErrorValue | undefined;
  /** In this code: the `throw`, or the call that leads to it. */
  readonly span: Span;
  /** The `throw` itself. */
  readonly origin: Span;
  /** The functions that are called on the way there, outermost first. */
  readonly via: readonly string[];
  /** It is thrown in this code, or in methods of its own class. */
  readonly own: boolean;
  /** There is no `throw` in sight, only an awaited promise from code that is not read. */
  readonly presumed: boolean;
  /** It shows as a rejected promise. */
  readonly rejects: boolean;
}

/** All that can go wrong in a function, and in the methods of its own class that it calls. */
export interface Failures {
  readonly escaping: readonly Failure[];
  /** Those that nothing can catch. */
  readonly stray: readonly { kind: Stray["kind"]; span: Span; failure: Failure }[];
  /** Throws written in a `try` whose `catch` swallows them, or throws a `replacement`. */
  readonly caught: readonly { failure: Failure; replacement: Failure | undefined; clause: Span }[];
  /** Promises returned from a `try` without `await`. */
  readonly bypasses: readonly Bypass[];
  /** Errors that are made and neither thrown nor kept. */
  readonly dropped: readonly { error: ErrorValue; span: Span }[];
}

export const NO_FAILURES: Failures = { escaping: [], stray: [], caught: [], bypasses: [], dropped: [] };

/** The errors of one application, as its framework sees them. */
export class HttpErrors {
  private readonly analysis: ErrorAnalysis;

  constructor(
    private readonly ancestorsOf: InstalledAncestors,
    private readonly treat: (value: Value, type: ErrorType) => Treatment,
  ) {
    this.analysis = new ErrorAnalysis(ancestorsOf);
  }

  classOf(value: Value): ErrorClass | undefined {
    const type = typeOfClass(value, this.ancestorsOf);
    return type && new ErrorClass(type);
  }

  describe(value: Value, type = typeOfValue(value, this.ancestorsOf)): ErrorValue | undefined {
    return (
      type && {
        name: type.name,
        class: new ErrorClass(type),
        isError: type.ancestry.includes(":Error"),
        ...this.treat(value, type),
      }
    );
  }

  failuresOf(frame: Frame): Failures {
    const { throws, rejects, strays, caught, bypasses, dropped } = this.analysis.summarise(frame);
    return {
      escaping: [
        ...throws.map((thrown) => this.failureOf(thrown)),
        ...rejects.map((thrown) => this.failureOf(thrown, true)),
      ],
      stray: strays.map(({ kind, span, thrown }) => ({ kind, span, failure: this.failureOf(thrown) })),
      caught: caught.map(({ thrown, replacement, clause }) => ({
        failure: this.failureOf(thrown),
        replacement: replacement && this.failureOf(replacement),
        clause,
      })),
      bypasses,
      dropped: dropped.flatMap(({ value, span }) => {
        const error = this.describe(value);
        return error?.isError ? [{ error, span }] : [];
      }),
    };
  }

  private failureOf({ value, type, span, via, own, presumed }: Thrown, rejects = false): Failure {
    const error = type && this.describe(value, type);
    return {
      error,
      span: via[0]?.span ?? span,
      origin: span,
      via: via.map(({ name }) => name),
      own,
      presumed,
      rejects,
    };
  }
}
