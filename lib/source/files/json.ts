import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";

export type JsonObject = Readonly<Record<string, unknown>>;

/** Reads as much as it can, since tsconfig files have comments and any file may be half edited. */
export function parseObject(text: string | undefined): JsonObject | undefined {
  if (text === undefined) return undefined;
  try {
    return asObject(JSON.parse(text));
  } catch {
    const { parse } = createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc;
    return asObject(parse(text, [], { allowTrailingComma: true }));
  }
}

export function asObject(value: unknown): JsonObject {
  return typeof value === "object" && value !== null ? (value as JsonObject) : {};
}

export function asStrings(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}
