import { contained } from "../../source/contained.js";
import type { Span } from "../../source/files/source-file.js";
import { memoised } from "../../source/memoised.js";
import type { ErrorValue } from "../code/failures.js";
import type { Route } from "../route.js";
import type { Schema } from "../schemas/schema.js";
import type { Constant } from "../shapes/index.js";
import type { Answer } from "./answers.js";

export type Location = "path" | "query" | "header" | "cookie";

interface Stated {
  readonly schema?: Schema;
  readonly description?: string;
  readonly span: Span;
}

export interface StatedParameter extends Stated {
  readonly location: Location;
  /** Without one, each property of the schema is a parameter. */
  readonly name: string | undefined;
  readonly required?: boolean;
  /** It is an annotation alone, which has no effect on a request. */
  readonly onlyDocuments?: boolean;
}

export interface StatedBody extends Stated {
  readonly required?: boolean;
}

export interface StatedResponse extends Stated {
  /** A number, a range such as `4XX`, or `default`. */
  readonly status: string;
  readonly mediaType?: string;
  /** Where the type of its body is named. */
  readonly typeSpan?: Span;
  /** It is an annotation on this very route, which has no effect on a request. */
  readonly onlyDocuments?: boolean;
}

/** What a framework's annotations, schemas and habits say of a route, beyond what its code shows. */
export interface Annotations {
  /** It is to be left out of documents. */
  readonly hidden?: boolean;
  readonly operationId?: string;
  readonly summary?: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  readonly deprecated?: boolean;
  /** Alternatives, each with the scopes that it needs under the name of each scheme. */
  readonly security?: readonly Readonly<Record<string, readonly string[]>>[];
  readonly extensions?: Readonly<Record<string, Constant>>;
  /** Of two for one parameter, or for one status, the later is put over the earlier. */
  readonly parameters?: readonly StatedParameter[];
  readonly responses?: readonly StatedResponse[];
  readonly body?: StatedBody;
  readonly consumes?: string;
  readonly produces?: string;
  /** What a successful answer holds, where that is not what the handler gives. */
  readonly result?: Schema;
  /** The media type under which a string is sent. Without one it is sent as JSON. */
  readonly textType?: string;
  /** A status that the handler always sets, in a way that only its framework knows. */
  readonly status?: number;
  /** The status of an answer without a body, where that is not the route's own. */
  readonly emptyStatus?: number;
  /** The status with which a request is refused if a guard says no. */
  readonly refusalStatus?: number;
  /** What the framework sends when a guard refuses a request. */
  readonly refusalBody?: Schema;
  /** What it answers to input that is not valid. */
  readonly inputRefusals?: readonly Answer[];
  /** What it sends for an HTTP exception that no code takes. */
  readonly bodyOfError?: (error: ErrorValue) => Schema | undefined;
}

export interface AnnotationFacts {
  /** @internal Asked for once at most. */
  readonly readAnnotations?: (route: Route) => Annotations;
}

export const annotationsOf = memoised((route: Route): Annotations =>
  contained(() => route.readAnnotations?.(route) ?? {}, {}),
);
