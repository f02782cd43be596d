import type { Framework, Lapse } from "../../model/application.js";
import type { Role } from "../../model/code/code.js";
import type { HttpErrors } from "../../model/code/failures.js";
import type { Contract } from "../../model/contract.js";
import type { Dialect } from "../../model/dialect.js";
import type { RouteFacts } from "../../model/route.js";
import type { PathPiece } from "../../model/route-path.js";
import type { Shape } from "../../model/shapes/index.js";
import type { Packages } from "../../source/files/packages.js";
import type { Origin } from "../../source/values/terms.js";
import type { CallTerm, FunctionValue, Value } from "../../source/values/value.js";
import type { Sources } from "../reader.js";
import type { Forest } from "./routers/forest.js";
import type { Entry } from "./routers/stack.js";
import type { Attached, Handle, RouteLayer, RouterTraits } from "./routers/tree.js";

/** What the text of a file shows, before it is parsed. */
interface Signs {
  /** The name of the export that makes an application, under its usual spelling. */
  readonly creator: RegExp;
  /** The head of one of the framework's handlers or filters. */
  readonly handler: RegExp;
}

/** How one framework's routes are declared by calls. */
export interface CallStyle {
  readonly name: string;
  /** The framework's own package first. */
  readonly packages: readonly [string, ...string[]];
  readonly signs: Signs;
  /** The router that this export makes when it is given these options, or that it names as a type. */
  routerOf(origin: Origin, options: Value | undefined): RouterTraits | undefined;
  /** The exported type for which an untyped parameter of this name stands. */
  typeOfParameter(name: string): Pick<Origin, "specifier" | "name"> | undefined;
  /** Whether a command of the framework's own starts an application from the function that a file exports. */
  isStartedByCommand?(path: string, packages: Packages): boolean;
  /** The handle that a method returns, if it returns one. */
  resultOf(method: string, call: CallTerm, handle: Handle): Handle | undefined;
  /** Adds what one call of a method declares. */
  read(method: string, call: CallTerm, handle: Handle, forest: Forest): void;
  behaviourOf(setting: Setting): Behaviour;
}

/** What an application's behaviour may depend on. */
export interface Setting {
  readonly root: RouterTraits;
  readonly entries: readonly Entry[];
  readonly forest: Forest;
  readonly sources: Sources;
  /** The major version of a package, as the application has it. */
  readonly majorOf: (name: string) => number | undefined;
}

/** One of the application's functions, as it is given to the framework. */
export interface Usage {
  readonly role: Role;
  readonly fn: FunctionValue;
  readonly slot: string | undefined;
  readonly isAsync: boolean;
  /** Something other than the framework takes its rejections. */
  readonly isCaught: boolean;
}

/** How a framework treats one application. */
export interface Behaviour {
  readonly framework: Framework;
  readonly dialect: Dialect;
  readonly errors: HttpErrors;
  /** Filters run for what `follows` them, or for all of their `scope`. */
  readonly filtersApply: "follows" | "scope";
  /** Error handlers take the errors of what `precedes` them, or the last one those of all its `scope`. */
  readonly errorHandlersApply: "precedes" | "scope";
  /** Which of the arguments of middleware is `next`. */
  readonly nextIndex: number;
  /** A sentence that says how to bind middleware to all that lies under a path, if that is not just by `use`. */
  coveringAdvice?(path: string): string;
  /** The slots in running order, where there are several. */
  readonly slots?: readonly string[];
  /** The first of them, which run before the body is parsed. */
  readonly slotsBeforeBody?: readonly string[];
  /** What a filter's text has in it if it may take the errors of the code after it. Absent if none can. */
  readonly takingErrors?: RegExp;
  /** The text that a piece adds to the path so far. */
  join(soFar: string, text: string, role: PathPiece["role"]): string;
  /** The stand-in that each argument is, by the dialect's name for it. */
  argumentsOf(usage: Usage): readonly (string | undefined)[];
  contractOf(usage: Usage): Contract;
  /** What becomes of requests when a function that makes middleware is given in place of its result. */
  readonly onUncalledFactory?: string;
  /** What the type arguments of a request say of its text, and a sentence that says how to get that converted. */
  readonly typing?: {
    shapesIn(typeArguments: readonly Shape[]): { path: Shape | undefined; query: Shape | undefined };
    readonly advice: string;
  };
  /** The function that a value stands for, where the framework keeps functions by name. */
  resolve?(attached: Attached): Attached;
  /** What else the framework knows of a route. */
  factsOf?(layer: RouteLayer): Partial<RouteFacts>;
  /** The lapses that this framework alone has. */
  lapses?(): readonly Lapse[];
}
