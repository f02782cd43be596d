import type { GrammarName, Routing } from "../pattern.js";
import { convention } from "./convention.js";
import { braces, express4 } from "./express4.js";
import { express5, koa8, nestExpress5 } from "./express5.js";
import { fastify } from "./fastify.js";
import type { Grammar } from "./grammar.js";
import { hono } from "./hono.js";
import { koa6, koaLegacy } from "./koa.js";

export const GRAMMARS: Readonly<Record<GrammarName, Grammar>> = {
  express4,
  express5,
  "nest-express5": nestExpress5,
  fastify,
  hono,
  "koa-legacy": koaLegacy,
  koa6,
  koa8,
  convention,
  braces,
};

export function decodesUrl({ grammar, precedence, caseSensitive }: Routing): boolean {
  // Nest's node:http adapter has the syntax of Express 5, from which these two settings tell it apart.
  return GRAMMARS[grammar].decodesUrl || (grammar === "nest-express5" && precedence === "specific" && caseSensitive);
}
