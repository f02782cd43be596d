import type { Lapse } from "../../../model/application.js";
import type { PathPiece } from "../../../model/route-path.js";
import type { Routing } from "../../../paths/index.js";
import type { Span } from "../../../source/files/source-file.js";
import type { Element } from "../../../source/values/questions.js";
import type { Call, Condition, Value } from "../../../source/values/value.js";

/** How a framework has set up one router. */
export interface RouterTraits {
  /** An `application` can serve by itself. A `router` has to be mounted. */
  readonly kind: "application" | "router";
  prefix?: PathPiece;
  routing?: Partial<Routing>;
  /** Its handlers are not given the parameters of the path on which it is mounted. */
  readonly hidesParameters?: boolean;
  /** Its filters and error handlers belong to the router on which it is mounted. */
  readonly sharesScope?: boolean;
  /** It chooses among its routes in a way of its own. */
  readonly unordered?: boolean;
  /** It serves some hosts only. */
  readonly hasHosts?: boolean;
  /** It takes the rejections that its framework would drop. */
  readonly catchesRejections?: boolean;
  /** What the framework was given to make it. */
  readonly options?: Value;
}

/** An application, router or plugin scope, with all that start-up code adds to it. */
export interface Router extends RouterTraits {
  /** The call that makes it. Absent for a stand-in, whose maker may have added anything to it. */
  readonly creation: Call | undefined;
  readonly batch: object | undefined;
  /** In the order in which they are added. */
  readonly layers: Layer[];
  isStarted: boolean;
  isMounted: boolean;
}

/** An object on which code declares routes. Several may add to one router. */
export interface Handle {
  readonly router: Router;
  /** What it puts before each path. */
  readonly base: readonly PathPiece[];
  /** The paths that a verb without one of its own is for. */
  paths?: readonly Element[];
}

/** A function that the framework is to call. */
export interface Attached extends Element {
  /** The point at which it is called, where the framework has several: the name of a hook. */
  readonly slot?: string;
}

export interface RouteLayer {
  readonly kind: "route";
  readonly methods: readonly string[];
  readonly paths: readonly Element[];
  readonly filters: readonly Attached[];
  readonly handler: Attached;
  /** What is listed after a handler that never hands on. */
  readonly stranded?: readonly Attached[];
  readonly errorHandlers?: readonly Attached[];
  /** The route's options, where the framework takes an object of them. */
  readonly options?: Value;
}

export interface UseLayer {
  readonly kind: "use";
  /** Absent for all of the router. */
  readonly paths?: readonly Element[];
  /** It runs for these paths alone, and not for what lies under them. */
  readonly exact?: boolean;
  readonly attached: Attached;
}

export interface ErrorLayer {
  readonly kind: "errors";
  readonly paths?: readonly Element[];
  readonly attached: Attached;
}

/** A function that runs for each of the router's own routes that has a parameter of this name. */
export interface ParameterLayer {
  readonly kind: "parameter";
  readonly name: Element;
  readonly attached: Attached;
}

export interface MountLayer {
  readonly kind: "mount";
  readonly path?: Element;
  readonly router: Router;
  /** The function that fills the router, where the framework calls one. */
  readonly plugin?: Element;
  /** It takes the routes that the router has at this point, and none that follow. */
  readonly copies?: boolean;
  /** The router's filters run for its own routes alone. */
  readonly isolates?: boolean;
}

/** Something that cannot be read, which may add routes, filters and error handlers. */
export interface GapLayer {
  readonly kind: "gap";
  /** It is a mounted router or middleware, which a layer of its own stands for among the filters. */
  readonly isMounted?: boolean;
  /** A sentence for the list of what is unresolved. Absent where what is there is another framework's. */
  readonly reason?: string;
}

/** A declaration that the framework defeats wherever it stands. */
interface LapseLayer {
  readonly kind: "lapse";
  readonly lapse: Lapse;
}

export type LayerFacts = RouteLayer | UseLayer | ErrorLayer | ParameterLayer | MountLayer | GapLayer | LapseLayer;

export type Layer<Facts extends LayerFacts = LayerFacts> = Facts & {
  readonly call: Call;
  /** From the method's name to the end of the call, since a chain's calls all start at one place. */
  readonly span: Span;
  readonly base: readonly PathPiece[];
  /** Absent if the router has it whenever the router is made. */
  readonly condition: Condition | undefined;
  /** Absent if it is added in one go with the making of the router. */
  readonly batch: object | undefined;
};
