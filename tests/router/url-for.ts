import { namesOf, PLACEHOLDER, type Pattern } from "./paths.js";
import type { Class } from "./signatures.js";
import { endpointsOf } from "./table.js";

type Values = Record<string, unknown>;

/** The URL of an action. Values that its path has no place for become the query. */
export function urlFor(controller: Class, action: string, values: Values = {}): string {
  const given = Object.keys(values).filter((name) => values[name] !== undefined && values[name] !== null);
  const patterns = endpointsOf(controller)
    .filter((endpoint) => endpoint.action === action)
    .map(({ pattern }) => pattern)
    .filter((pattern) => pattern.every(({ kind }) => kind !== "regexp"));
  if (!patterns[0]) throw new Error(`${controller.name} has no action ${action} with a path to fill in`);

  const missing = (pattern: Pattern): string[] => requiredNames(pattern).filter((name) => !given.includes(name));
  const extra = (pattern: Pattern): string[] => given.filter((name) => !pattern.flatMap(namesOf).includes(name));
  const [best] = patterns
    .filter((pattern) => missing(pattern).length === 0)
    .sort((a, b) => extra(a).length - extra(b).length || a.length - b.length);
  if (!best) throw new Error(`The URL of ${controller.name}.${action} needs ${missing(patterns[0]).join(", ")}`);

  const encode = (name: string): string => encodeURIComponent(asText(values[name] ?? ""));
  const parts = best.map((segment) => {
    if ("text" in segment) return segment.text.replace(PLACEHOLDER, (_, name: string) => encode(name));
    const part = namesOf(segment).map(encode).join("");
    return segment.kind === "glob" ? part.replaceAll("%2F", "/") : part;
  });
  const query = String(new URLSearchParams(extra(best).flatMap((name) => fieldsOf(name, values[name]))));
  return `/${parts.filter(Boolean).join("/")}${query && `?${query}`}`;
}

function requiredNames(pattern: Pattern): string[] {
  return pattern.filter((it) => it.kind === "template" || (it.kind === "param" && !it.optional)).flatMap(namesOf);
}

function fieldsOf(name: string, value: unknown): [string, string][] {
  if (Array.isArray(value)) return value.map((item) => [`${name}[]`, asText(item)]);
  if (typeof value !== "object" || value instanceof Date) return [[name, asText(value)]];
  return Object.entries(value ?? {}).map(([key, item]) => [`${name}[${key}]`, asText(item)]);
}

function asText(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value);
}
