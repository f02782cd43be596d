import type { Remedy } from "../../model/index.js";
import type { Suggestion } from "../define-rule.js";

/** The suggestion for a repair, in a rule whose message `repair` is `{{title}}`. */
export function suggestionsFor({ repair }: Pick<Remedy, "repair">): Suggestion<"repair">[] {
  return repair ? [{ messageId: "repair", data: { title: repair.title }, edits: repair.edits }] : [];
}
