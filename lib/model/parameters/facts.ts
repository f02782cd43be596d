import type { Span } from "../../source/files/source-file.js";
import type { Binding } from "../binding.js";
import type { PathPiece } from "../route-path.js";

/** A name that a type or a schema gives to a path parameter. */
export interface DeclaredParameter {
  readonly name: string;
  readonly span: Span;
  readonly required: boolean;
  /** A `schema` is enforced, and a `type` only believed. */
  readonly by: "type" | "schema";
}

/** An option of a route that is about one of its handler's arguments, as `body: "changes"` is. */
export interface ArgumentOption {
  readonly option: string;
  readonly argument: string;
  /** Where the argument is named. */
  readonly span: Span;
}

/** The status that a route gives to results of one class. */
export interface ResultStatus {
  readonly type: string;
  readonly status: number | undefined;
  /** Where the type is named. */
  readonly span: Span;
}

/** What a reader may state about the parameters and results of a route. */
export interface ParameterFacts {
  /** @internal What its types and schemas say that the path holds. */
  readonly declaredParameters?: () => readonly DeclaredParameter[];
  /** @internal The pieces of its path whose parameters the handler is not given, and a sentence that mends that. */
  readonly withheld?: { readonly pieces: readonly PathPiece[]; readonly remedy: string };
  /** @internal The parameters that the framework reads on its behalf, as for a callback bound to a name. */
  readonly consumedParameters?: readonly string[];
  /** @internal */
  readonly argumentOptions?: readonly ArgumentOption[];
  /** @internal */
  readonly resultStatuses?: readonly ResultStatus[];
}

/** What a reader may state about the parameters of a filter or exception filter. */
export interface FilterParameters {
  /** Its own arguments, where the framework binds them as it does a handler's. */
  readonly bindings?: readonly Binding[];
  /**
   * @internal The names of the path parameters that it is given, or `route` for those that the handler is given.
   * That is the default, except for middleware that is bound to more than a route, where it is `unknown`.
   */
  readonly sees?: readonly string[] | "route" | "unknown";
}

/** What a reader may state about a binding whose name may match nothing. */
export interface BindingLookup {
  /** It names no source. It takes the path parameter of its name, and is a query parameter for want of one. */
  readonly implicit?: boolean;
  /** A clause that says what happens if there is no such value, unless that is just `undefined`: "gets 400". */
  readonly onMissing?: string;
}
