import { allowsFor } from "../../flow/absence.js";
import { contains, type Span } from "../../source/files/source-file.js";
import { memoised } from "../../source/memoised.js";
import { type Consumer, fellowsOf, isHandler } from "./consumers.js";
import { type Demand, demandsOf } from "./demands.js";
import { insideQuotes, type ParameterFault, renaming } from "./fault.js";
import { isRespelling } from "./nearest.js";
import { canBeJudged, shortfallOf } from "./shortfalls.js";
import { supplyOf } from "./supply.js";
import { namesReadBy } from "./usage.js";

/** One demand, as it is made of one route. */
interface Case {
  readonly consumer: Consumer;
  readonly demand: Demand;
}

/** The faults of a consumer's function, each given once however many routes the function serves. */
export function faultsOf(consumer: Pick<Consumer, "code" | "route">): ParameterFault[] {
  return faultsAmong(fellowsOf(consumer));
}

const faultsAmong = memoised((fellows: readonly Consumer[]): ParameterFault[] => casesByDemand(fellows).flatMap(judge));

/** Whether its own route fails a demand of a consumer's, without which it is to blame for no fault. */
export function fallsShort(consumer: Consumer): boolean {
  return canBeJudged(consumer) && demandsOf(consumer).some((demand) => shortfallOf(demand, consumer) !== undefined);
}

function casesByDemand(consumers: readonly Consumer[]): Case[][] {
  const groups = new Map<string, Case[]>();
  for (const consumer of consumers) {
    for (const demand of demandsOf(consumer)) {
      const { span, source, name } = demand;
      const key = `${span.file.path} ${span.start} ${source} ${name}`;
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      group.push({ consumer, demand });
    }
  }
  return [...groups.values()];
}

/** Stops at the first route that settles the matter, since a global filter has thousands. */
function judge(cases: readonly Case[]): ParameterFault[] {
  const fails = ({ demand, consumer }: Case): boolean => shortfallOf(demand, consumer) !== undefined;
  const shared = !cases.every(fails);
  const isFault = (one: Case): boolean =>
    shared
      ? !isGuarded(one.demand) && fails(one) && !isRefusedOnPurpose(one, cases, fails)
      : isMistaken(one, cases.length);
  // Where the code behind an argument serves other handlers well, each handler that it fails is at fault.
  const isEachAtFault = shared && cases[0]?.consumer.argument !== undefined;
  const faulty = isEachAtFault ? cases.filter(isFault) : [cases.find(isFault)];
  return faulty.flatMap((one) => (one && faultOf(one, shared, isEachAtFault)) ?? []);
}

/** One declaration lists a path with the parameter and one without, and its handler answers the latter with an error. */
function isRefusedOnPurpose(
  { consumer, demand }: Case,
  cases: readonly Case[],
  fails: (one: Case) => boolean,
): boolean {
  if (demand.absence !== "refuses" || demand.form !== "read" || !isHandler(consumer)) return false;
  const { span } = consumer.route;
  return cases.some((other) => other.consumer.route.span === span && !fails(other));
}

function isGuarded({ absence, conditional }: Demand): boolean {
  return conditional || allowsFor(absence);
}

/** Whether a demand that no route meets is a mistake, and not general code that looks for whatever is there. */
function isMistaken({ consumer, demand }: Case, uses: number): boolean {
  const { form, absence, name } = demand;
  if (form === "binding" || !isGuarded(demand)) return true;
  // A plain function that serves several routes may be called by yet other handlers.
  const isGeneral = form === "call" || (form === "read" && uses > 1 && !consumer.route.controller);
  const isOwn = isHandler(consumer) && !isGeneral;
  if (isOwn && form === "read" && absence !== "fallback") return true;
  if (shortfallOf(demand, consumer)?.kind === "withheld") return absence !== "fallback";
  const declared = form === "schema" ? (consumer.route.declaredParameters?.() ?? []) : undefined;
  const asked = declared?.map((parameter) => parameter.name) ?? namesReadBy(consumer);
  const overlooked = supplyOf(consumer.route).path.filter((other) => !asked.includes(other));
  if (isOwn || (!allowsFor(absence) && consumer.filter?.level !== "global")) return overlooked.length > 0;
  return absence !== "fallback" && overlooked.some((other) => isRespelling(name, other));
}

function faultOf({ consumer, demand }: Case, shared: boolean, atUse: boolean): ParameterFault | undefined {
  const shortfall = shortfallOf(demand, consumer);
  if (!shortfall) return undefined;
  const { name, form, source, binding, span: written } = demand;
  const refusal = form === "schema" && demand.absence === "refuses" ? "gets 400" : binding?.onMissing;
  const fault = {
    ...shortfall,
    route: consumer.route,
    name,
    source: source === "implicit" ? (binding?.source ?? source) : source,
    onMissing: refusal,
    shared,
  };
  const use = useOf(consumer);
  if (use && !contains(use, written) && (atUse || isOutOfSight(written, consumer))) {
    return { ...fault, form: "call", span: use, origin: demand.origin ?? written };
  }
  const { nearest } = shortfall;
  const canRename = nearest !== undefined && !shared && (form === "binding" || form === "read");
  const repair = canRename ? renaming(written, name, nearest, form === "read") : undefined;
  return { ...fault, form, span: insideQuotes(written, name), origin: demand.origin, repair };
}

/** Where a route takes a consumer on. */
function useOf({ filter, argument, route }: Consumer): Span | undefined {
  return (argument ?? filter ?? route.controller ?? route).span;
}

/** A file that is read by itself is the only one whose findings are shown. */
function isOutOfSight(span: Span, { route }: Consumer): boolean {
  const home = route.controller?.span.file;
  return route.application.entry === undefined && home !== undefined && span.file !== home;
}
