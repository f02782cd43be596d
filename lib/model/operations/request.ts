import { evaluate } from "../../source/evaluate/expressions.js";
import type { Binding } from "../binding.js";
import type { Read } from "../code/reads.js";
import type { Route } from "../route.js";
import { isPattern } from "../schemas/constants.js";
import { keywordsOfArgument } from "../schemas/constraints.js";
import { propertiesOf } from "../schemas/members.js";
import { allows, objectOf, ofType, type Schema, unreadable, withKeywords } from "../schemas/schema.js";
import { overridden } from "../schemas/values.js";
import { type DocComment, present } from "../shapes/index.js";
import { shapeInMethod } from "../shapes/inherited.js";
import { constantOf } from "../shapes/values.js";
import { annotationsOf, type Location, type StatedParameter } from "./annotations.js";

export interface Parameter {
  readonly location: Location;
  readonly name: string;
  /** Absent if the code only reads it, and does not say. */
  readonly required: boolean | undefined;
  readonly description?: string;
  readonly schema: Schema;
}

export interface Body {
  readonly schema: Schema;
  readonly mediaType: string;
  readonly required: boolean;
  readonly description?: string;
}

/** Browsers and proxies set these headers, so that code which reads one asks nothing of a caller. */
const SET_ON_THE_WAY =
  /^(?:x-forwarded-.*|sec-.*|x-real-ip|forwarded|host|origin|referr?er|user-agent|cookie|connection|content-length|accept-encoding)$/i;

/** The parameters of a route, and what may hide others. */
export class Parameters {
  private readonly byKey = new Map<string, Parameter>();
  private readonly open = new Set<string>();
  /** The collections that are bound whole, under a type that cannot be read. */
  readonly unread: Schema[] = [];

  constructor(
    private readonly route: Route,
    doc: DocComment | undefined,
  ) {
    for (const { name, constraint } of route.path.parameters) {
      const pattern = constraint !== undefined && isPattern(constraint) ? `^(?:${constraint})$` : undefined;
      this.put({ location: "path", name, required: true, schema: ofType("string", { pattern }) });
    }
    for (const { source, name } of readsOf(route)) {
      if (source === "query" || (source === "header" && !SET_ON_THE_WAY.test(name)))
        this.put({ location: source, name, required: undefined, schema: ofType("string") });
    }
    for (const binding of queryBindingsOfFilters(route)) this.bind(binding, undefined);
    for (const binding of route.bindings) this.bind(binding, doc);
    for (const stated of annotationsOf(route).parameters ?? []) this.state(stated);
  }

  get all(): Parameter[] {
    return [...this.byKey.values()];
  }

  /** Whether the route may take a parameter that is not among `all`. */
  mayTake(location: string, name: string): boolean {
    const { route } = this;
    if (location === "cookie" || this.open.has(location) || !route.handler || route.opaque) return true;
    if (route.bindings.some(({ source }) => source === "unknown")) return true;
    // Middleware and guards that cannot be read commonly live on headers.
    if (location === "header" && route.filters.some(({ code }) => !code)) return true;
    const isWanted = (read: Read): boolean => keyOf(read.source, read.name) === keyOf(location, name);
    return route.code.some(({ request, role }) => {
      const handed = role === "handler" && route.bindings.length === 0 ? request.passed : request.singledOut;
      const isBoundWhole =
        role === "handler" && route.bindings.some(({ source, name }) => source === location && !name);
      return (
        request.reads.some(isWanted) || (!isBoundWhole && [...(handed ?? [])].some((source) => source === location))
      );
    });
  }

  private bind(binding: Binding, doc: DocComment | undefined): void {
    const { source: location, name, argument } = binding;
    if (location !== "path" && location !== "query" && location !== "header") return;
    const schema = withKeywords(schemaOfArgument(binding, this.route), keywordsOfArgument(doc, argument.name));
    const description = describedIn(doc, argument.name);
    if (name === undefined) return this.spread(location, schema, (parameter) => this.put(parameter));
    const inferred = this.byKey.get(keyOf(location, name))?.schema;
    const isWildcard =
      location === "path" && this.route.path.parameters.some((one) => one.wildcard && one.name === name);
    const isText = location === "path" && schema.shape?.kind === "string" && schema.shape.name === undefined;
    // A wildcard's segments may arrive as a list, but a client writes them as one text.
    const isPlain = schema.shape?.kind === "any" || isText || isWildcard;
    const typed = isPlain ? withKeywords(inferred ?? ofType("string"), schema.keywords ?? {}) : schema;
    this.put({ location, name, description, schema: typed, required: !schema.optional });
  }

  private state({ location, name, schema = {}, required, description }: StatedParameter): void {
    const putOver = (stated: Parameter): void => {
      const known = this.byKey.get(keyOf(location, stated.name));
      this.put({
        ...stated,
        schema: overridden(known?.schema ?? ofType("string"), stated.schema),
        required: stated.required ?? known?.required,
        description: stated.description ?? known?.description,
      });
    };
    if (name === undefined) this.spread(location, schema, putOver);
    else putOver({ location, name, schema, required, description });
  }

  private spread(location: Location, whole: Schema, add: (parameter: Parameter) => void): void {
    const { properties, additional } = propertiesOf(whole) ?? { additional: whole };
    if (additional) {
      this.open.add(location);
      this.unread.push(additional);
    }
    for (const [name, schema] of properties ?? []) add({ location, name, schema, required: !schema.optional });
  }

  private put(parameter: Parameter): void {
    this.byKey.set(keyOf(parameter.location, parameter.name), parameter);
  }
}

/** The names of headers have no case. */
export function keyOf(location: string, name: string): string {
  return `${location} ${location === "header" ? name.toLowerCase() : name}`;
}

/** Where filters bind arguments as actions do, a request must bring those too. */
export function queryBindingsOfFilters({ filters }: Route): Binding[] {
  return filters
    .flatMap(({ bindings = [], uncertain }) => (uncertain ? [] : bindings))
    .filter(({ source }) => source === "query");
}

/** What the handler reads, and the functions that compute its arguments. */
function readsOf({ handler, bindings }: Route): Read[] {
  return [handler, ...bindings.map(({ code }) => code)].flatMap((code) => code?.request.reads ?? []);
}

function schemaOfArgument({ argument }: Binding, { handler }: Route): Schema {
  const { optional, span, parameter, scope } = argument;
  const { type, defaultValue } = parameter;
  const isInherited = type && handler?.frame.fn.scope === scope && handler.frame.home?.node.typeParameters;
  const shape = isInherited ? shapeInMethod(type, handler.frame) : argument.shape;
  const value = defaultValue ? constantOf(scope.interpreter.afresh(() => evaluate(defaultValue, scope))) : undefined;
  return withKeywords(
    { shape: present(shape), span, optional: optional || allows(shape, "undefined") },
    { default: value },
  );
}

/** The text of `@param name text`. */
function describedIn(doc: DocComment | undefined, argument: string | undefined): string | undefined {
  const parts = (doc?.tags ?? []).map(({ name, text }) =>
    name === "param" ? /^(?:\{.*?\}\s*)?([\w$]+)\s+(?:-\s+)?(.+)/s.exec(text) : null,
  );
  return parts.find((part) => part && part[1] === argument)?.[2];
}

export function bodyOf(route: Route, doc: DocComment | undefined): Body | undefined {
  const { body: stated, consumes: mediaType = "application/json" } = annotationsOf(route);
  const inferred = inferredBodyOf(route, doc);
  if (!stated) return inferred && { ...inferred, mediaType };
  return {
    mediaType,
    schema: overridden(inferred?.schema ?? {}, stated.schema ?? {}),
    required: stated.required ?? inferred?.required ?? true,
    description: stated.description ?? inferred?.description,
  };
}

function inferredBodyOf(route: Route, doc: DocComment | undefined): Omit<Body, "mediaType"> | undefined {
  const bound = route.bindings.filter(({ source }) => source === "body");
  const whole = bound.find(({ name }) => name === undefined);
  if (whole && whole.argument.shape.kind !== "any") {
    const schema = schemaOfArgument(whole, route);
    return { schema, required: !schema.optional, description: describedIn(doc, whole.argument.name) };
  }
  const reads = readsOf(route).filter(({ source }) => source === "body");
  const members = new Map<string, Schema>([
    ...reads.map(
      ({ name, span }) => [name, { ...unreadable("no type is declared for it", span), optional: true }] as const,
    ),
    ...bound.flatMap((binding) =>
      binding.name === undefined ? [] : [[binding.name, schemaOfArgument(binding, route)] as const],
    ),
  ]);
  if (members.size > 0)
    return { schema: objectOf(members), required: [...members.values()].some(({ optional }) => !optional) };
  const opened = whole ?? route.handler?.request.opened?.find(({ source }) => source === "body");
  return opened && { schema: unreadable("no type is declared for it", opened.span), required: false };
}
