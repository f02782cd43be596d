import type { Node } from "oxc-parser";
import { propertyOf } from "../../source/evaluate/members.js";
import { walk } from "../../source/syntax.js";
import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import { type Effect, entryOf } from "../dialect.js";
import { schemaOfExpression } from "../schemas/expressions.js";
import { ofType, type Schema, unreadable } from "../schemas/schema.js";
import { statusOf } from "../status.js";
import { mediaTypeSetFor } from "./media-types.js";

/** One thing that a request may get. */
export interface Answer {
  /** Absent if it cannot be read. */
  readonly status: number | undefined;
  /** Absent if there is no body, or if that is left to the framework. */
  readonly schema?: Schema;
  readonly mediaType?: string;
}

const BY_METHOD: Readonly<Record<string, Omit<Answer, "status">>> = {
  text: { mediaType: "text/plain", schema: ofType("string") },
  html: { mediaType: "text/html", schema: ofType("string") },
  render: { mediaType: "text/html", schema: ofType("string") },
  sendFile: { mediaType: "*/*", schema: {} },
  download: { mediaType: "*/*", schema: {} },
  redirect: {},
  redirectTo: {},
  sendStatus: {},
  notFound: {},
  head: {},
  end: {},
};

/** The answers that code sends by itself, its callbacks included. `usual` is the status of one that sets none. */
export function answersSentBy(code: Code, usual: number | undefined, ways = code.ways): Answer[] {
  const seen = new Set<string>();
  const visit = (way: Way): Answer[] =>
    way.effects.flatMap((effect): Answer[] => {
      if (effect.kind !== "answer" && !effect.ways) return [];
      // Where the response is an object to fill in, the status may be set after the body.
      const set = effect.method === undefined ? statusSetOn(way.effects) : statusSetOn([...way.before(effect), effect]);
      const key = `${effect.origin.file.path} ${effect.origin.start} ${effect.origin.end} ${set}`;
      if (seen.has(key)) return [];
      seen.add(key);
      if (effect.ways) return effect.ways.flatMap(visit);
      return [{ status: set === "unknown" ? undefined : (set ?? usual), ...contentOf(effect, code) }];
    });
  return ways.filter(({ possible }) => possible).flatMap(visit);
}

export function statusSetOn(effects: readonly Effect[]): number | "unknown" | undefined {
  return effects.map((effect) => ("status" in effect ? effect.status : undefined)).findLast(Boolean);
}

function contentOf(effect: Effect, code: Code): Omit<Answer, "status"> {
  const fixed = entryOf(BY_METHOD, effect.method ?? "");
  const set = mediaTypeSetFor(effect.origin, code.frame);
  if (fixed) return fixed.mediaType === "*/*" && set ? { ...fixed, mediaType: set } : fixed;
  const given = givenTo(effect, code);
  if (given === "nothing") return {};
  const schema = given ? schemaOfExpression(given, code.frame) : unreadable("it is sent by other code", effect.origin);
  return { schema, mediaType: set ?? (effect.method?.startsWith("json") ? "application/json" : undefined) };
}

/** What a call or an assignment in the code's own body is given. */
function givenTo({ origin }: Effect, { frame }: Code): Node | "nothing" | undefined {
  let found: Node | "nothing" | undefined;
  if (origin.file !== frame.file) return undefined;
  walk(frame.node, (node) => {
    if (node.start > origin.start || node.end < origin.end) return false;
    if (node.type === "AssignmentExpression" && node.start === origin.start) found = node.right;
    else if (node.type === "CallExpression" && node.end === origin.end) found = node.arguments[0] ?? "nothing";
    return true;
  });
  return found;
}

/** The statuses of the errors that code hands to its framework by a call, as in `next(error)` and `throw(404)`. */
export function statusesRaisedBy(code: Code): number[] {
  const raising = new Set(
    code.ways
      .flatMap(({ effects }) => effects)
      .filter((effect) => effect.kind === "throw" || (effect.kind === "next" && effect.withError)),
  );
  return [...raising].flatMap((effect) => {
    const given = givenTo(effect, code);
    if (given === undefined || given === "nothing") return [];
    const value = code.frame.valueOf(given);
    if (value.kind === "object")
      return statusOf(propertyOf(value, "status")) ?? statusOf(propertyOf(value, "statusCode")) ?? [];
    return code.setting.errors.describe(value)?.status ?? statusOf(value) ?? [];
  });
}
