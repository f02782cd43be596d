import type { Span } from "../source/files/source-file.js";
import type { ClassValue, Condition, Value } from "../source/values/value.js";
import type { Application } from "./application.js";
import type { Binding } from "./binding.js";
import type { Code } from "./code/code.js";
import type { ErrorClass, ErrorValue } from "./code/failures.js";
import { idleStatusesOf } from "./code/results.js";
import { catchesClass, type ExceptionFilter, type Filter } from "./filter.js";
import { isGuarded } from "./guarding/credentials.js";
import { type Misorder, misordersOf } from "./guarding/order.js";
import {
  type Input,
  type InputFacts,
  inputsOf,
  type Mismatch,
  mismatchesOf,
  type UnvalidatedInput,
  unvalidatedInputsOf,
} from "./inputs/index.js";
import type { AnnotationFacts } from "./operations/annotations.js";
import { type AnnotationFault, annotationFaultsOf } from "./operations/faults.js";
import { type Exposure, exposuresOf } from "./outputs/exposures.js";
import { bodyReadsOf } from "./parameters/body.js";
import type { ParameterFacts, ResultStatus } from "./parameters/facts.js";
import { unusedParametersOf } from "./parameters/index.js";
import type { RouteParameter, RoutePath } from "./route-path.js";
import { type Member, memberOf } from "./routing/member.js";
import { type PathFault, pathFaultsOf } from "./routing/path-faults.js";
import { type Shadow, shadowOf } from "./routing/shadow.js";
import { twinOf } from "./routing/twins.js";

export interface Controller {
  readonly name: string;
  readonly span: Span;
  /** It is registered on some condition only. */
  readonly uncertain: boolean;
  /** @internal */
  readonly class: ClassValue;
}

/** A label put on a route for its filters to read, such as the roles that it needs. */
export interface Mark {
  /** The decorator's name, as it is written. */
  readonly name: string;
  /** The key under which it is stored, if that is a string. */
  readonly key: string | undefined;
  readonly level: "controller" | "route";
  readonly span: Span;
  /** @internal */
  readonly keyValue: Value;
  /** @internal What is stored, if that is known. */
  readonly value?: Value;
}

/** What a reader states about a route. */
export interface RouteFacts extends AnnotationFacts, InputFacts, ParameterFacts {
  readonly application: Application;
  /** In capitals. `ALL` is every method. */
  readonly method: string;
  readonly path: RoutePath;
  /** The decorator or call that declares it. */
  readonly span: Span;
  /** The handler's name in its class or module. */
  readonly action: string | undefined;
  /** Absent if it is installed, or cannot be read. */
  readonly handler: Code | undefined;
  readonly controller: Controller | undefined;
  readonly bindings: readonly Binding[];
  /** In running order. */
  readonly filters: readonly Filter[];
  /** In the order in which they are tried. */
  readonly exceptionFilters: readonly ExceptionFilter[];
  readonly marks: readonly Mark[];
  /** The status of an answer that sets none, if that can be read. */
  readonly status: number | undefined;
  /** The versions that it serves, other than by its path. Empty for all. */
  readonly versions: readonly string[] | "unknown";
  /** @internal The versions that it declares in an application that has no versioning. */
  readonly ignoredVersions?: readonly string[] | "unknown";
  /** The hosts that it serves. Empty for all. */
  readonly hosts: readonly string[] | "unknown";
  /** It is registered on some condition only. */
  readonly uncertain: boolean;
  /** It carries something that cannot be read, which may add filters or change what it does. */
  readonly opaque: boolean;
  /** @internal The branch of start-up that registers it, where that is known. */
  readonly condition?: Condition;
  /** @internal What else the router tells routes apart by, as one key. Routes with different keys are no duplicates. */
  readonly constraints?: string | { readonly unknown: true };
  /** @internal Routes of different batches are registered in an order that is not known. */
  readonly batch?: object;
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
export interface Route extends RouteFacts {}

/** One method and path that an application serves, and the questions that can be asked of it. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Route {
  /** @internal */
  constructor(facts: RouteFacts) {
    Object.assign(this, facts);
  }

  /** `GET /users/:id` */
  get label(): string {
    return `${this.method} ${this.path.label}`;
  }

  /** What is wrong with its path. */
  get pathFaults(): PathFault[] {
    return pathFaultsOf(this);
  }

  /** The route that keeps every request from it, if there certainly is one. */
  get shadow(): Shadow | undefined {
    return shadowOf(this) ?? twinOf(this);
  }

  /** The method whose decorator declares it. */
  get member(): Member | undefined {
    return memberOf(this);
  }

  /** Every function of the application's that runs for it. */
  get code(): Code[] {
    const found: Code[] = [];
    for (const parts of [this.filters, this.bindings, [{ code: this.handler }], this.exceptionFilters])
      for (const { code } of parts) if (code) found.push(code);
    return found;
  }

  /** The parts of a request that its handler is given under a declared type. */
  get inputs(): readonly Input[] {
    return inputsOf(this);
  }

  /** The inputs that do not arrive as they are declared. */
  get mismatches(): Mismatch[] {
    return mismatchesOf(this);
  }

  /** The inputs whose validators never run. */
  get unvalidatedInputs(): UnvalidatedInput[] {
    return unvalidatedInputsOf(this);
  }

  /** The fields that it sends, though their class hides them. */
  get exposures(): Exposure[] {
    return exposuresOf(this);
  }

  /** Where its OpenAPI annotations contradict it. */
  get annotationFaults(): AnnotationFault[] {
    return annotationFaultsOf(this);
  }

  /** The parameters of its path that nothing reads. */
  get unusedParameters(): RouteParameter[] {
    return unusedParametersOf(this);
  }

  /** Whether a filter can refuse it for want of credentials, or `undefined` if that cannot be told. */
  get isGuarded(): boolean | undefined {
    return isGuarded(this);
  }

  /** The filters that fail for want of what a later one puts on the request. */
  get misorders(): Misorder[] {
    return misordersOf(this);
  }

  /** Where its handler counts on a request body. */
  get bodyReads(): Span[] {
    return bodyReadsOf(this);
  }

  /** The entries of its status map whose type the handler cannot return. */
  get idleStatuses(): ResultStatus[] {
    return idleStatusesOf(this);
  }

  /** The status that an error from the handler has of its own, or that an exception filter declares for its class. */
  statusFor(error: ErrorValue): number | undefined {
    if (error.isHttp !== false) return error.status;
    const filter = this.exceptionFilters.find((one) => catchesClass(one, error.class) !== false);
    const isMeant = filter && filter.catches !== "all" && !filter.uncertain && catchesClass(filter, error.class);
    return isMeant ? filter.status : undefined;
  }

  /** Whether an error from the handler certainly meets nothing that gives it a status. */
  leavesUnhandled(error: ErrorValue): boolean {
    return (
      !this.opaque &&
      error.isHttp === false &&
      this.filters.every((filter) => filter.takes(error) === false) &&
      reachesDefault(this.exceptionFilters, error.class)
    );
  }
}

/** Whether an error gets the framework's own answer, perhaps by way of a filter that only reports it. */
function reachesDefault(filters: readonly ExceptionFilter[], error: ErrorClass): boolean {
  for (const filter of filters) {
    const catches = catchesClass(filter, error);
    if (catches !== false && !filter.delegates) return false;
    if (catches && !filter.uncertain) return true;
  }
  return true;
}
