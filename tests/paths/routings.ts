import { type GrammarName, parsePath, type Routing } from "../../lib/paths/index.js";

export const GRAMMAR_NAMES: GrammarName[] = [
  "express4",
  "express5",
  "nest-express5",
  "fastify",
  "hono",
  "koa-legacy",
  "koa6",
  "koa8",
  "convention",
  "braces",
];

/** A router with its default options, but for `overrides`. */
export function routingOf(grammar: GrammarName, overrides: Partial<Routing> = {}): Routing {
  return {
    grammar,
    precedence: grammar === "fastify" || grammar === "convention" ? "specific" : "first",
    caseSensitive: ["fastify", "hono", "convention"].includes(grammar),
    strictTrailingSlash: grammar === "fastify" || grammar === "hono",
    ...overrides,
  };
}

export function parse(grammar: GrammarName, text: string, overrides?: Partial<Routing>) {
  return parsePath(text, routingOf(grammar, overrides));
}
