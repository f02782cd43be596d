import { packageNameOf } from "../source/files/packages.js";
import { makerOf, stepsOf } from "../source/values/terms.js";
import type { Value } from "../source/values/value.js";

function providing(provided: readonly string[], names: string): [string, readonly string[]][] {
  return names.split(/\s+/).map((name) => [name, provided]);
}

/** What well-known middleware puts on the request. None of it authenticates, or takes the errors of later code. */
const PROVIDED = new Map<string, readonly string[]>([
  ...providing([], "compression cors helmet hpp morgan nocache response-time serve-static serve-favicon xss-clean"),
  ...providing([], "express-mongo-sanitize express-validator method-override swagger-ui-express"),
  ...providing([], "@koa/cors koa-compress koa-helmet koa-logger koa-static koa-json @koa/router koa-router"),
  ...providing([], "@fastify/cors @fastify/helmet @fastify/compress @fastify/etag @fastify/rate-limit"),
  ...providing([], "@fastify/swagger @fastify/swagger-ui @fastify/static @fastify/sensible @fastify/formbody"),
  ...providing([], "hono/cors hono/logger hono/compress hono/etag hono/secure-headers hono/pretty-json hono/timing"),
  ...providing([], "hono/validator hono/body-limit hono-openapi @hono/zod-validator @hono/valibot-validator"),
  ...providing(["body"], "body-parser express koa-bodyparser @koa/bodyparser"),
  ...providing(["file", "files", "body"], "multer express-fileupload koa-body @koa/multer @fastify/multipart"),
  ...providing(["cookies", "signedCookies", "secret"], "cookie-parser @fastify/cookie"),
  ...providing(["session", "sessionID"], "express-session cookie-session koa-session @fastify/session"),
  ["express-rate-limit", ["rateLimit"]],
  ["pino-http", ["log", "id"]],
]);

/** What middleware that refuses requests without credentials puts on the request. */
const AUTHENTICATED = new Map<string, readonly string[]>([
  ...providing(["auth", "user"], "express-jwt express-basic-auth express-oauth2-jwt-bearer koa-jwt koa-basic-auth"),
  ...providing(["jwtPayload"], "hono/jwt hono/jwk"),
  ...providing([], "hono/basic-auth hono/bearer-auth @fastify/bearer-auth"),
]);

function specifierOf(value: Value): string | undefined {
  const [first] = value.kind === "term" ? stepsOf(value) : [];
  return first?.step === "module" ? first.name : undefined;
}

/** The installed package that a value comes from. */
export function packageOf(value: Value): string | undefined {
  const specifier = specifierOf(value);
  return specifier && packageNameOf(specifier);
}

/** What a piece of installed middleware puts on the request, or `undefined` if it is not known. */
export function providedBy(value: Value): readonly string[] | undefined {
  if (makerOf(value)?.name === "static") return [];
  return PROVIDED.get(specifierOf(value) ?? "") ?? PROVIDED.get(packageOf(value) ?? "");
}

/** The same for installed middleware that refuses requests without credentials, and `undefined` for any other. */
export function providedByGuard(value: Value): readonly string[] | undefined {
  const isPassport = /^(?:koa-|@fastify\/)?passport$/.test(packageOf(value) ?? "");
  if (isPassport && value.kind === "term" && value.parent?.name === "authenticate") return ["user", "authInfo"];
  return AUTHENTICATED.get(specifierOf(value) ?? "");
}
