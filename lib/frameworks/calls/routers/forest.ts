import type { Interpreter } from "../../../source/evaluate/interpreter.js";
import { type Span, textOf } from "../../../source/files/source-file.js";
import { unwrap } from "../../../source/syntax.js";
import { type Element, implies } from "../../../source/values/questions.js";
import { argumentOf, isCall, makerOf, stepsOf, term } from "../../../source/values/terms.js";
import { type Call, type CallTerm, force, type Item, type Term, type Value } from "../../../source/values/value.js";
import { packageOf } from "../../installed-middleware.js";
import type { CallStyle } from "../style.js";
import type { Handle, LayerFacts, Router, RouterTraits } from "./tree.js";

/** Packages that serve an application, and add nothing to it. */
const HOSTS =
  /^(?:https?|http2|spdy|serverless-http|firebase-functions|@hono\/node-server|hono|@fastify\/aws-lambda|.*serverless-express)$/;
/** Packages that are given one, and neither add routes to it nor guard any. */
const ONLOOKERS =
  /^(?:supertest|util|debug|express-list-\w+|(?:@[\w-]+\/)?express-ws|koa-qs|koa-mount|koa-compose|hono-openapi|@hono\/node-ws)$/;
/** Packages whose function returns the application that it is given. */
const EXTENDERS = /^(?:koa-websocket|koa-qs)$/;
/** Frameworks that run on an application, and whose own readers list what they add to it. */
const GUESTS = /^(?:@nestjs\/.+|routing-controllers|inversify-express-utils|@tsed\/.+)$/;
/** tsoa writes the routes of its controllers out as calls. */
const GENERATED = /auto-generated with tsoa/;
const STARTS = /^(?:listen|callback|fire|ready|inject)$/;
const MAY_NAME_ROUTER = /app|router|server|fastify|api/i;

/** The routers that start-up code makes in one framework, built from the calls that the interpreter records. */
export class Forest {
  readonly routers: Router[] = [];
  /** The functions that an application keeps by name, for its routes to use. */
  readonly named = new Map<string, Value | undefined>();
  private readonly handles = new Map<Term, Handle | undefined>();
  private callsRead = 0;
  private handOversRead = 0;
  private batch: object | undefined;

  constructor(
    readonly style: CallStyle,
    readonly interpreter: Interpreter,
  ) {}

  /** Runs some start-up code and reads its calls. What it adds to older routers is in a batch of its own. */
  grow(work: () => void, batch?: object): void {
    this.batch = batch;
    work();
    const { calls, handOvers } = this.interpreter;
    // Reading a call may run further modules, which add to both lists.
    for (;;) {
      const [call, handOver] = [calls[this.callsRead], handOvers[this.handOversRead]];
      if (handOver && handOver.order <= this.callsRead) {
        this.handOversRead++;
        this.leaveGaps(handOver);
      } else if (call) {
        this.callsRead++;
        this.read(call);
      } else return;
    }
  }

  handleOf(value: Value | undefined): Handle | undefined {
    if (value?.kind === "instance") return this.handleOf(value.inherited);
    if (value?.kind !== "term") return undefined;
    if (!this.handles.has(value)) this.handles.set(value, this.open(value));
    return this.handles.get(value);
  }

  /** A router that the framework makes for a plugin, and the object that the plugin is given for it. */
  scope(traits: RouterTraits, creation: Call): { router: Router; instance: Term } {
    const instance = term("typed", "", this.interpreter.external("module", this.style.packages[0]));
    const handle = this.plant(traits, { ...creation, condition: undefined, batch: undefined });
    this.handles.set(instance, handle);
    return { router: handle.router, instance };
  }

  add({ router, base }: Handle, call: Call, facts: LayerFacts): void {
    const batch = call.batch ?? this.batch;
    const { condition } = facts.kind === "mount" ? onlyIf(facts.path, call) : call;
    if (facts.kind === "mount") facts.router.isMounted = true;
    router.layers.push({
      ...facts,
      call,
      base,
      span: spanFromMethod(call),
      condition: implies(router.creation?.condition, condition) ? undefined : condition,
      batch: batch === router.batch ? undefined : batch,
    });
  }

  private open(made: Term): Handle | undefined {
    const origin = makerOf(made);
    const traits = origin && this.style.routerOf(origin, isCall(made) ? this.optionsOf(made) : undefined);
    if (traits) return this.plant(traits, made.call);
    if (isCall(made) && EXTENDERS.test(origin?.specifier ?? "")) return this.handleOf(argumentOf(made, 0));
    if (!isCall(made) || made.parent.step !== "member") return undefined;
    const receiver = this.handleOf(made.parent.parent);
    return receiver && this.style.resultOf(made.parent.name, made, receiver);
  }

  /** The first argument of a call into the framework. That of any other call stays unread. */
  private optionsOf(made: CallTerm): Value | undefined {
    return this.style.packages.includes(packageOf(made) ?? "") ? argumentOf(made, 0) : undefined;
  }

  private plant(traits: RouterTraits, creation: Call | undefined): Handle {
    const batch = creation?.batch ?? this.batch;
    const router: Router = { ...traits, creation, batch, layers: [], isStarted: false, isMounted: false };
    this.routers.push(router);
    return { router, base: [] };
  }

  private read(made: CallTerm): void {
    const { parent } = made;
    if (this.handleOf(made) && makerOf(made)) return;
    const handle = parent.step === "member" ? this.handleOf(parent.parent) : undefined;
    if (handle && this.isGenerated(made.call.span)) return this.addGuest(handle, made.call);
    if (handle) {
      handle.router.isStarted ||= STARTS.test(parent.name);
      this.style.read(parent.name, made, handle, this);
      return;
    }
    const name = packageOf(made);
    if (name === undefined ? isBuiltIn(made) : ONLOOKERS.test(name)) return;
    if (name === undefined || !HOSTS.test(name)) return this.leaveGaps(made.call, GUESTS.test(name ?? ""));
    for (const given of made.call.args.flatMap(valuesIn)) {
      const served = this.handleOf(given.kind === "term" && given.name === "fetch" ? given.parent : given);
      if (served) served.router.isStarted = true;
    }
  }

  private leaveGaps(call: Call, isForGuest = false): void {
    for (const handle of call.args.flatMap(valuesIn).flatMap((given) => this.handleOf(given) ?? [])) {
      const reason = `The ${handle.router.kind} goes to code that cannot be read, which may add anything to it.`;
      if (isForGuest) this.addGuest(handle, call);
      else this.add(handle, call, { kind: "gap", reason });
    }
  }

  private addGuest(handle: Handle, call: Call): void {
    const last = handle.router.layers.at(-1);
    if (last?.kind !== "gap" || last.reason !== undefined) this.add(handle, call, { kind: "gap" });
  }

  private isGenerated({ file }: Span): boolean {
    return GENERATED.test(file.text.slice(0, 500));
  }
}

/** One call of a router's method. */
export interface Site {
  readonly forest: Forest;
  readonly handle: Handle;
  readonly call: Call;
}

/** A call, on a condition of its own if one of its arguments may be absent. */
export function onlyIf(given: Element | undefined, call: Call): Call {
  return given?.uncertain ? { ...call, condition: { outer: call.condition } } : call;
}

/** What an argument is or holds. An import is read only if its name suggests a router. */
export function valuesIn({ value, span }: Item): Value[] {
  const mayBeRouter = span !== undefined && span.end - span.start < 200 && MAY_NAME_ROUTER.test(textOf(span));
  return (value.kind === "object" ? [...value.properties.values()] : [value])
    .filter((part) => part.kind !== "deferred" || mayBeRouter)
    .map(force);
}

function isBuiltIn(made: Term): boolean {
  const [first] = stepsOf(made);
  return first?.step === "global" && /^(?:console|Object|Reflect|JSON|Promise|Deno|Bun|Map|Set)$/.test(first.name);
}

function spanFromMethod({ node, span }: Call): Span {
  const callee = node && unwrap(node.callee);
  const isChained = callee?.type === "MemberExpression" && unwrap(callee.object).type.match(/^(?:Call|New)Expression$/);
  return isChained ? { ...span, start: callee.property.start } : span;
}
