import { parsePath } from "../../paths/index.js";
import { memoised } from "../../source/memoised.js";
import type { Route } from "../route.js";
import { type Consumer, consumersOf } from "./consumers.js";

/** The parameters that a route has. */
export interface Supply {
  /** Those that its handler is given. */
  readonly path: readonly string[];
  /** Those that its path has, and that its handler is not given. */
  readonly withheld: readonly string[];
  readonly host: readonly string[] | "unknown";
  /** It may have `any` others, or others in an `outer` prefix that cannot be read. */
  readonly doubt: "any" | "outer" | undefined;
}

export const supplyOf = memoised(({ path, hosts, withheld, application }: Route): Supply => {
  const withheldPieces = withheld?.pieces ?? [];
  const { parameters, pattern } = path;
  const hidden = parameters.filter(({ piece }) => withheldPieces.includes(piece)).map(({ name }) => name);
  const own = parameters.filter(({ piece }) => !withheldPieces.includes(piece)).map(({ name }) => name);
  // The groups of a RegExp lie in no piece.
  const given = [...own, ...pattern.parameters.map(({ name }) => name).filter((name) => !hidden.includes(name))];
  // Where the version is not known, a wildcard may go by any of its names.
  const readings = /[*(]/.test(path.text) ? application.framework.otherRoutings : [];
  const otherNames = readings.flatMap((routing) => parsePath(path.text, routing).parameters).map(({ name }) => name);
  const unread = path.pieces.filter(
    (piece) => piece.text === undefined && piece.role !== "version" && !withheldPieces.includes(piece),
  );
  const isLost = pattern.problems.length > 0 || unread.some(({ role }) => role === "own" || role === "base");
  return {
    path: [...new Set([...given, ...otherNames.filter((name) => !hidden.includes(name))])],
    withheld: hidden.filter((name) => !given.includes(name)),
    host: hosts === "unknown" ? hosts : hosts.flatMap((host) => host.match(/(?<=[:*])[A-Za-z_$][\w$]*/g) ?? []),
    doubt: isLost ? "any" : unread.length > 0 ? "outer" : undefined,
  };
});

/** Whether code that runs no later than a consumer may have put a parameter of this name on the request. */
export function mayBeAdded(name: string, { route, code }: Consumer): boolean {
  const running = consumersOf(route).flatMap((consumer) => consumer.code ?? []);
  return running.slice(0, code ? running.indexOf(code) + 1 : undefined).some(({ request }) => {
    const { altered, writes } = request;
    return altered?.has("path") || writes.some((write) => write.source === "path" && write.name === name);
  });
}
