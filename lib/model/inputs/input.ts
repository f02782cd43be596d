import type { Span } from "../../source/files/source-file.js";
import type { Argument } from "../binding.js";
import type { Route } from "../route.js";
import type { Shape } from "../shapes/index.js";

/** How to mend something. */
export interface Remedy {
  /** A whole sentence. */
  readonly advice: string;
  /** The same as a change to the source, with a sentence that names it. */
  readonly repair?: { readonly title: string; readonly edits: readonly { span: Span; text: string }[] };
}

/** A part of the request that a handler is given under a declared type, and what really happens to it. */
export interface Input {
  readonly source: "path" | "query" | "header" | "host" | "body";
  /** Its name in the request. Without one it is the whole source. */
  readonly name: string | undefined;
  /** The declared type, or else the name that it is given. */
  readonly span: Span;
  readonly shape: Shape;
  /** The handler's argument, if it is one. */
  readonly argument?: Argument;
  /** What the handler gets for it, or for each part of a whole source. Absent if that is the declared type, or is not known. */
  readonly arrives?: Arrival;
  /** What happens when the request lacks it. Absent if the handler then gets `undefined` or its default. */
  readonly whenAbsent?: Absence;
  /** A converter that cannot be made, so that the application does not start. `cause` is a clause. */
  readonly obstacle?: Remedy & { readonly span: Span; readonly cause: string };
  /** Absent if it is not known whether the validators of its model run. */
  readonly validation?: Validation | Unvalidated;
}

export interface Arrival extends Remedy {
  /**
   * `string` is the text of the request, `strings` a list of such texts, and `joined` that list joined by commas.
   * `json` is text that is parsed as JSON although it should not be.
   */
  readonly as: "string" | "strings" | "joined" | "json" | "number" | "boolean" | "date" | "array";
  /** A clause that says why, where that is not plain. */
  readonly cause?: string;
}

export interface Absence extends Remedy {
  /** What a request without it does: "gets 400". */
  readonly outcome: string;
  /** The handler gets `NaN`, which is no fault where it allows for that. */
  readonly isNaN?: boolean;
  /** A default is declared for it apart from the argument. */
  readonly hasDefault?: boolean;
}

/** How class-validator is run on a model. An option that cannot be read is `undefined`. */
export interface Validation {
  readonly runs: true;
  /** The model that is validated, where that is not the declared type. */
  readonly model?: Shape;
  /** What becomes of a property that has no validator. */
  readonly undecorated: "kept" | "stripped" | "refused" | undefined;
  /** Values are converted to their declared types before they are validated. */
  readonly convertsImplicitly: boolean | undefined;
  /** The validators of a missing property are skipped. */
  readonly skipsMissing: boolean | undefined;
  /** The handler gets the converted values rather than those of the request. */
  readonly handsOnConverted: boolean | undefined;
  /** Nothing has changed the request's values before this. */
  readonly seesRawValues: boolean;
}

export interface Unvalidated extends Remedy {
  readonly runs: false;
  /** A clause that says why not. */
  readonly cause: string;
  /** The schema that is not applied, where it is written beside the type. */
  readonly schema?: Span;
}

/** Whether what a handler returns goes through class-transformer. */
export type Serializer =
  | {
      readonly runs: true;
      /** It first makes an instance of a plain object. */
      readonly coversPlainObjects: boolean;
      /** The groups whose fields it shows, if they can be read. */
      readonly groups: readonly string[] | undefined;
    }
  | ({ readonly runs: false } & Remedy);

/** What a reader may state about the values that go into and out of a route. Each is asked for once at most. */
export interface InputFacts {
  /** @internal */
  readonly readInputs?: (route: Route) => readonly Input[];
  /** @internal `undefined` if it is not known. */
  readonly readSerializer?: (route: Route) => Serializer | undefined;
}
