import { stepsOf } from "../source/values/terms.js";
import { packageNameOf } from "../source/files/packages.js";
import type { Value } from "../source/values/value.js";

/** What well-known middleware puts on the request. None of it authenticates, or takes the errors of later code. */
const PROVIDED = new Map<string, readonly string[]>([
  ["body-parser", ["body"]],
  ["compression", []],
  ["cookie-parser", ["cookies", "signedCookies", "secret"]],
  ["cors", []],
  ["express", ["body"]],
  ["express-rate-limit", ["rateLimit"]],
  ["express-session", ["session", "sessionID"]],
  ["helmet", []],
  ["hpp", []],
  ["morgan", []],
  ["multer", ["file", "files", "body"]],
  ["nocache", []],
  ["pino-http", ["log", "id"]],
  ["response-time", []],
  ["serve-static", []],
]);

/** The installed package that a value comes from. */
export function packageOf(value: Value): string | undefined {
  const [first] = value.kind === "term" ? stepsOf(value) : [];
  return first?.step === "module" ? packageNameOf(first.name) : undefined;
}

/** What a piece of installed middleware puts on the request, or `undefined` if it is not known. */
export function providedBy(value: Value): readonly string[] | undefined {
  return PROVIDED.get(packageOf(value) ?? "");
}
