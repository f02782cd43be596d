import type { Conflicts } from "../../../model/conflicts.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { isNullish, stringOf, truthOf } from "../../../source/values/questions.js";
import { argumentOf, isCall } from "../../../source/values/terms.js";
import { type CallTerm, UNDEFINED, type Value } from "../../../source/values/value.js";
import type { Platform } from "../behaviour.js";

/** What an adapter does by default where routes meet. */
export function defaultConflicts({ adapter, major }: Platform): Conflicts {
  if (adapter !== "fastify") return { head: adapter === "express" ? "in-turn" : "fallback" };
  const isRecent = major !== undefined && major >= 11;
  return { refused: "duplicates", head: isRecent ? "exclusive" : "fallback", declinesEmptyValues: isRecent };
}

/** The same under the options that `NestFactory.create` and the adapter are given. */
export function conflictsAt(creation: CallTerm, platform: Platform): Conflicts {
  const [adapter, third] = [argumentOf(creation, 1), argumentOf(creation, 2)];
  const exposesHead = isCall(adapter) ? propertyOf(argumentOf(adapter, 0), "exposeHeadRoutes") : UNDEFINED;
  const own = defaultConflicts(platform);
  const head = platform.adapter === "fastify" && !isNullish(exposesHead) ? headUnder(exposesHead, own) : own.head;
  const options = isNullish(third) && adapter.kind !== "term" && adapter.kind !== "instance" ? adapter : third;
  return { ...underPolicy(propertyOf(options, "routeConflictPolicy"), own, platform), head };
}

function headUnder(exposesHead: Value, own: Conflicts): Conflicts["head"] {
  const isOn = truthOf(exposesHead);
  return isOn === undefined ? "fallback" : isOn ? own.head : "never";
}

/** `routeConflictPolicy` came with Nest 12. */
function underPolicy(policy: Value, own: Conflicts, { major, adapter }: Platform): Conflicts {
  if (isNullish(policy) || (major ?? 12) < 12) return own;
  const refuses = (kind: string): boolean => major !== undefined && stringOf(propertyOf(policy, kind)) === "error";
  return {
    ...own,
    // Under any policy, Nest itself drops the duplicate that Fastify would refuse.
    identical: refuses("duplicate") ? "refused" : "tolerated",
    refused: refuses("shadow") && adapter === "express" ? "overlaps" : own.refused,
  };
}
