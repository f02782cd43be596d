import { contains } from "../../source/files/source-file.js";
import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Contract } from "../contract.js";
import { returnsData } from "./questions.js";

/** Whether a way certainly ends without an answer, and leaves it to nobody else. */
function isSilent(way: Way, { result, statusSuffices, handsOnByPromise, onReturnedValue }: Contract): boolean {
  if (way.exit === "throw" || way.has("answer", "next", "handoff")) return false;
  if ((statusSuffices && way.has("status")) || (handsOnByPromise && way.returnsPromise !== false)) return false;
  if (result === "ignored" || way.returned.kind === "nothing") return true;
  return result === "response" && onReturnedValue !== undefined && returnsData(way);
}

function leavesUnthrown(way: Way, { role, contract, failures }: Code): boolean {
  const returned = role === "handler" && contract.onReturnedError ? failures.returned : [];
  return failures.dropped.length > 0 || returned.some(({ span }) => contains(way.span, span));
}

/** The ways on which a function's silence is a fault, and not the symptom of an exception that it fails to throw. */
export function silentWays(code: Code): Way[] {
  const { contract } = code;
  if (!(contract.onSilence ?? contract.onReturnedValue)) return [];
  const silent = code.ways.filter((way) => isSilent(way, contract));
  const isAlwaysSilent = code.ways.every((way) => way.exit === "throw" || silent.includes(way));
  return silent.filter((way) => {
    if (!way.possible || leavesUnthrown(way, code)) return false;
    if (contract.onReturnedValue && returnsData(way)) return true;
    return contract.onSilence !== undefined && (!contract.silenceMayBeMeant || isAlwaysSilent);
  });
}
