export type Path = string | RegExp;
export type Params = Record<string, string>;

export type Segment =
  | { kind: "static"; text: string }
  | { kind: "template"; text: string; names: string[] }
  | { kind: "param"; name: string; optional: boolean }
  | { kind: "regexp"; regexp: RegExp }
  | { kind: "glob"; name: string };

export type Pattern = Segment[];

const PRECEDENCE = ["static", "template", "param", "regexp", "glob"];
const NAME = /^[A-Za-z_$][\w$]*$/;
export const PLACEHOLDER = /\{([^{}]*)\}/g;

/** Reads a route's path under its base. Throws if it is malformed. */
export function parsePath(path: Path, base = ""): Pattern {
  const pattern = split(typeof path === "string" ? `${base}/${path}` : base).map(parseSegment);
  if (typeof path !== "string") pattern.push({ kind: "regexp", regexp: path });
  const names = pattern.flatMap(namesOf);
  for (const [index, name] of names.entries()) {
    if (!NAME.test(name)) throw new Error(`Invalid path ${path}: "${name}" is not a parameter name`);
    if (names.indexOf(name) < index) throw new Error(`Invalid path ${path}: "${name}" appears twice`);
  }
  if (pattern.slice(0, -1).some(({ kind }) => kind === "glob")) {
    throw new Error(`Invalid path ${path}: a glob must come last`);
  }
  return pattern;
}

/** The parameters that a URL path gives to a pattern. Throws a URIError on a malformed escape. */
export function matchPath(pattern: Pattern, pathname: string): Params | undefined {
  return bestMatch([{ pattern }], pathname)?.params;
}

/** The route that gets a URL path: the more specific at the first segment that differs, else the earlier. */
export function bestMatch<Route extends { pattern: Pattern }>(
  routes: Route[],
  pathname: string,
): { route: Route; params: Params } | undefined {
  const parts = split(pathname).map(decodeURIComponent);
  let best: { route: Route; params: Params; rank: string } | undefined;
  for (const route of routes) {
    for (const variant of variantsOf(route.pattern)) {
      const params = matchVariant(variant, parts);
      const rank = variant.map(({ kind }) => PRECEDENCE.indexOf(kind)).join("");
      if (params && (!best || rank < best.rank)) best = { route, params, rank };
    }
  }
  return best && { route: best.route, params: best.params };
}

/** What a pattern serves, with names left out. Two routes of one verb may not share a shape. */
export function shapesOf(pattern: Pattern): string[] {
  const shapes = variantsOf(pattern).map((variant) => formatPattern(variant.map(anonymous)));
  return [...new Set(shapes)];
}

export function formatPattern(pattern: Pattern): string {
  const parts = pattern.map((segment) => {
    if (segment.kind === "param") return `${segment.optional ? "?" : ""}:${segment.name}`;
    if (segment.kind === "glob") return `*:${segment.name}`;
    return segment.kind === "regexp" ? String(segment.regexp) : segment.text;
  });
  return `/${parts.join("/")}`;
}

export function namesOf(segment: Segment): string[] {
  if (segment.kind === "static") return [];
  if (segment.kind === "template") return segment.names;
  if (segment.kind !== "regexp") return [segment.name];
  // The empty alternative always matches, and a match lists every named group.
  return Object.keys(new RegExp(`${segment.regexp.source}|`, segment.regexp.flags).exec("")?.groups ?? {});
}

function split(path: string): string[] {
  return path.split("/").filter(Boolean);
}

function parseSegment(text: string): Segment {
  if (text === "*") return { kind: "glob", name: "glob" };
  if (text.startsWith("*:")) return { kind: "glob", name: text.slice(2) };
  if (text.startsWith("?:")) return { kind: "param", name: text.slice(2), optional: true };
  if (text.startsWith(":")) return { kind: "param", name: text.slice(1), optional: false };
  const literal = text.replace(PLACEHOLDER, "");
  if (/[{}]/.test(literal)) throw new Error(`Invalid path segment ${text}: unbalanced braces`);
  const names = [...text.matchAll(PLACEHOLDER)].map((match) => match[1]!);
  if (names.length === 0) return { kind: "static", text };
  if (names.length === 1 && literal === "") return { kind: "param", name: names[0]!, optional: false };
  return { kind: "template", text, names };
}

function anonymous(segment: Segment): Segment {
  if (segment.kind === "param") return { kind: "param", name: "", optional: false };
  if (segment.kind === "glob") return { kind: "glob", name: "" };
  return segment.kind === "template" ? { ...segment, text: segment.text.replace(PLACEHOLDER, "{}") } : segment;
}

/** The pattern with each optional segment kept or dropped; those that keep the leftmost come first. */
function variantsOf([first, ...rest]: Pattern): Pattern[] {
  if (!first) return [[]];
  const tails = variantsOf(rest);
  const kept = tails.map((tail) => [first, ...tail]);
  return first.kind === "param" && first.optional ? [...kept, ...tails] : kept;
}

function matchVariant(variant: Pattern, parts: string[]): Params | undefined {
  const params: Params = {};
  for (const [index, segment] of variant.entries()) {
    const rest = parts.slice(index).join("/");
    if (segment.kind === "glob") return rest ? { ...params, [segment.name]: rest } : params;
    if (segment.kind === "regexp") {
      const groups = matchWhole(segment.regexp, `/${rest}`);
      return groups && { ...params, ...groups };
    }
    const part = parts[index];
    if (part === undefined) return undefined;
    if (segment.kind === "static" && segment.text !== part) return undefined;
    if (segment.kind === "param") params[segment.name] = part;
    if (segment.kind === "template") {
      const source = segment.text.replace(/[.*+?^()|[\]\\]|\$(?![^{]*\})/g, "\\$&").replace(PLACEHOLDER, "(?<$1>.+?)");
      const groups = matchWhole(new RegExp(source, "s"), part);
      if (!groups) return undefined;
      Object.assign(params, groups);
    }
  }
  return variant.length === parts.length ? params : undefined;
}

function matchWhole(regexp: RegExp, text: string): Params | undefined {
  const match = new RegExp(`^(?:${regexp.source})$`, regexp.flags.replace(/[gym]/g, "")).exec(text);
  if (!match) return undefined;
  return Object.fromEntries(Object.entries(match.groups ?? {}).filter(([, value]) => value !== undefined));
}
