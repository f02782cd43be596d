import type { ExceptionFilter, Filter } from "../../model/filter.js";
import type { Coverage } from "../../paths/index.js";
import { implies, stringOf } from "../../source/values/questions.js";
import { providedBy, providedByGuard } from "../installed-middleware.js";
import { bodyTextOf } from "./arguments.js";
import { type Binding, type Functions, hiddenAt } from "./functions/index.js";
import { unwrapped } from "./functions/wrappers.js";
import { HeadIndex } from "./head-index.js";
import { Address, bestOf } from "./routers/address.js";
import { entriesOf, type Entry, type Place, placesAround, scopeOf } from "./routers/stack.js";
import type { Attached, ErrorLayer, GapLayer, ParameterLayer, RouteLayer, UseLayer } from "./routers/tree.js";
import type { Behaviour } from "./style.js";

/** One path of one route layer. */
export interface Target {
  readonly entry: Entry<RouteLayer>;
  readonly address: Address;
}

/** Middleware that listens for the response, or wraps a method of it, sees the route's parameters by then. */
const LOOKS_BACK = /\.(?:on|once)\(|\bon[A-Z]\w+\(|\.(?:send|json|end|write\w*)\s*=[^=]/;

type Bound = Entry<UseLayer | ErrorLayer | GapLayer>;

/** Works out which of an application's filters and error handlers run for a route. */
export class Filters {
  private readonly uses: HeadIndex<Bound>;
  private readonly errorHandlers: HeadIndex<Bound>;
  private readonly parameters: Entry<ParameterLayer>[];
  private readonly addresses = new Map<Entry, Address[]>();
  private readonly filters = new Map<Entry, Filter>();
  private readonly exceptionFilters = new Map<Entry, ExceptionFilter>();

  constructor(
    entries: readonly Entry[],
    private readonly behaviour: Behaviour,
    private readonly functions: Functions,
  ) {
    const bound = entriesOf(entries, "use", "errors", "gap").filter(
      ({ layer }) => layer.kind !== "gap" || !layer.isMounted,
    );
    const headsOf = (one: Bound): string[] => this.addressesOf(one).map(({ head }) => head);
    const uses = bound.filter(({ layer }) => layer.kind !== "errors");
    const errorHandlers = bound.filter(({ layer }) => layer.kind !== "use" || this.mayHandleErrors(layer.attached));
    this.uses = new HeadIndex(uses, headsOf);
    this.errorHandlers = new HeadIndex(errorHandlers, headsOf);
    this.parameters = entriesOf(entries, "parameter");
  }

  /** In running order. */
  around(target: Target): Filter[] {
    const { entry } = target;
    const { slots = [], filtersApply } = this.behaviour;
    const places = placesAround(entry.place);
    const shared = this.uses.near(target.address.head).flatMap((use) => {
      const isSure = filtersApply === "scope" || use.index < entry.index;
      const mayBeAhead = isSure || (use.batch !== undefined && use.batch !== entry.batch);
      if (!mayBeAhead || !this.reaches(use.place, places)) return [];
      const filter = withCoverage(() => this.filterOf(use), this.coverageOf(use, target), isSure);
      return filter.map((one) => ({ filter: one, slot: attachedOf(use).slot }));
    });
    const binding = { ...bindingOf(entry), level: "route" as const };
    const own = [...this.callbacksFor(target).map(({ attached }) => attached), ...entry.layer.filters].map(
      (attached) => ({
        filter: this.functions.filter(attached, binding),
        slot: attached.slot,
      }),
    );
    const phaseOf = (slot = ""): number => slots.findIndex((name) => slot.startsWith(name));
    return [...shared, ...own].sort((a, b) => phaseOf(a.slot) - phaseOf(b.slot)).map(({ filter }) => filter);
  }

  /** In the order in which they are tried. */
  catching(target: Target): ExceptionFilter[] {
    const { entry } = target;
    const places = placesAround(entry.place);
    const inScope = this.errorHandlers.near(target.address.head).filter(({ place }) => places.includes(scopeOf(place)));
    const depthOf = ({ place }: Entry): number => places.indexOf(scopeOf(place));
    const ordered =
      this.behaviour.errorHandlersApply === "scope"
        ? inScope.sort((a, b) => depthOf(a) - depthOf(b) || b.index - a.index)
        : inScope.filter(({ index, batch }) => index > entry.index || batch !== entry.batch);
    const binding = { ...bindingOf(entry), level: "route" as const };
    const isWrapped = unwrapped(entry.layer.handler.value).answersErrors;
    const own = [...(isWrapped ? [hiddenAt(binding.span)] : []), ...(entry.layer.errorHandlers ?? [])];
    return [
      ...own.map((attached) => this.functions.exceptionFilter(attached, binding)),
      ...ordered.flatMap((bound) =>
        withCoverage(() => this.exceptionFilterOf(bound), this.coverageOf(bound, target), true),
      ),
    ];
  }

  /** The functions that are bound to the names of a route's parameters. */
  callbacksFor({ entry, address }: Target): ParameterLayer[] {
    const isFor = ({ place, layer }: Entry<ParameterLayer>): boolean => {
      if (!placesAround(entry.place).includes(place)) return false;
      // Where each router has parameters of its own, its callbacks are for those alone.
      const own = place.router.hidesParameters === undefined ? undefined : address.pieces[place.pieces.length];
      const names = address.path.parameters.filter(({ piece }) => piece === (own ?? piece)).map(({ name }) => name);
      return names.includes(stringOf(layer.name.value) ?? "");
    };
    return this.parameters.filter(isFor).map(({ layer }) => layer);
  }

  filterOf(use: Bound): Filter {
    let filter = this.filters.get(use);
    if (!filter) {
      const made = this.functions.filter(attachedOf(use), bindingOf(use));
      this.filters.set(use, (filter = { ...made, ...this.parametersSeenBy(use) }));
    }
    return filter;
  }

  exceptionFilterOf(bound: Bound): ExceptionFilter {
    let filter = this.exceptionFilters.get(bound);
    if (!filter)
      this.exceptionFilters.set(bound, (filter = this.functions.exceptionFilter(attachedOf(bound), bindingOf(bound))));
    return filter;
  }

  /** For how many of a route's requests a layer would run if it came in time. */
  coverageOf(bound: Bound, { entry, address }: Target): Coverage {
    const exact = bound.layer.kind === "use" && bound.layer.exact === true;
    const coverage = bestOf(this.addressesOf(bound).map((own) => own.coverageOf(address, exact)));
    const paths = bound.layer.kind === "gap" ? undefined : bound.layer.paths;
    const isSure = implies(entry.condition, bound.condition) && !paths?.some(({ uncertain }) => uncertain);
    return coverage === "always" && !isSure ? "sometimes" : coverage;
  }

  /** Whether what is bound at a place can run for a route at the first of these, which lists those around it. */
  reaches(place: Place, places: readonly Place[]): boolean {
    if (this.behaviour.filtersApply === "scope") return places.includes(scopeOf(place));
    let confined: Place | undefined = place;
    while (confined && !confined.mount?.isolates) confined = confined.parent;
    return !confined || places.includes(confined);
  }

  addressesOf(bound: Bound): Address[] {
    let addresses = this.addresses.get(bound);
    if (!addresses) {
      const paths = bound.layer.kind === "gap" ? undefined : bound.layer.paths;
      addresses = (paths ?? [undefined]).map((path) => new Address(bound, path, this.behaviour));
      this.addresses.set(bound, addresses);
    }
    return addresses;
  }

  private parametersSeenBy(use: Bound): Pick<Filter, "sees"> {
    const { fn } = unwrapped(attachedOf(use).value);
    if (!use.place.router.hidesParameters || !fn || LOOKS_BACK.test(bodyTextOf(fn))) return {};
    const paths = this.addressesOf(use).map((address) => address.from(use.place.pieces.length));
    const isKnown = paths.every(({ known }) => known);
    return { sees: isKnown ? paths.flatMap(({ parameters }) => parameters.map(({ name }) => name)) : "unknown" };
  }

  /** Where error handlers are bound as middleware is, installed middleware may be one. */
  private mayHandleErrors({ value }: Attached): boolean {
    const isKnown = unwrapped(value).fn ?? providedBy(value) ?? providedByGuard(value);
    return this.behaviour.errorHandlersApply === "precedes" && !isKnown;
  }
}

function attachedOf({ layer }: Bound): Attached {
  return layer.kind === "gap" ? hiddenAt(layer.span) : layer.attached;
}

export function bindingOf({ place, layer }: Entry): Binding {
  const { parent, router } = scopeOf(place);
  const takesSomeErrors = layer.kind === "errors" && layer.paths !== undefined;
  const level = !parent && router.kind === "application" && !takesSomeErrors ? "global" : "group";
  return { level, span: layer.span, isCaught: place.router.catchesRejections === true };
}

function withCoverage<One extends { uncertain: boolean }>(make: () => One, coverage: Coverage, isSure: boolean): One[] {
  if (coverage === "never") return [];
  return [coverage === "always" && isSure ? make() : { ...make(), uncertain: true }];
}
