import { BadRequest, bindArguments, type Input } from "./binding.js";
import { responders, type Answer, type Base, type Session } from "./context.js";
import type { BindingOptions, FilterDeclaration, FilterKind, RouteOptions } from "./decorators.js";
import type { Endpoint } from "./table.js";
import { acceptSocket, wantsSocket } from "./websocket.js";

export interface Exchange extends Pick<Base, "request" | "response"> {
  input: Input;
  session: Session;
  onError: (error: unknown) => void;
}

/** Runs the filters, the action and the exception handlers of one request. Rejects with an error that none handles. */
export async function dispatch(endpoint: Endpoint, instance: object, exchange: Exchange): Promise<Answer> {
  const { request, response, input, session, onError } = exchange;
  let rendered: Answer | undefined;
  let returned: Answer = { status: 200 };

  const { render, head, redirectTo } = responders(response, (answer) => {
    if (answered()) throw new Error(`${endpoint.controller.name}.${endpoint.action} has already answered`);
    rendered = answer;
  });
  const controller = instance as Record<string, unknown>;
  const state = { request, response, session, params: input.params, query: input.query, actionName: endpoint.action };
  for (const [name, helper] of Object.entries({ ...state, render, head, redirectTo, forceSsl })) {
    controller[name] ??= helper;
  }

  function answered(): boolean {
    return rendered !== undefined || response.headersSent;
  }

  function forceSsl(): void {
    const { "x-forwarded-proto": protocol, forwarded = "", host } = request.headers;
    if (protocol === "https" || /proto="?https/i.test(forwarded)) return;
    if (endpoint.socket) head(412);
    else redirectTo(`https://${host}${request.url}`);
  }

  function bind(name: string, options: BindingOptions, given: number): unknown[] {
    return bindArguments(endpoint.signatures.get(name)?.parameters.slice(given) ?? [], options, input);
  }

  function invoke(name: string, args: unknown[]): unknown {
    return Reflect.apply(controller[name] as () => unknown, controller, args);
  }

  function call({ name, options }: { name: string; options: BindingOptions }, ...given: unknown[]): unknown {
    return invoke(name, [...given, ...bind(name, options, given.length)]);
  }

  function filters(kind: FilterKind): FilterDeclaration[] {
    return endpoint.filters.filter((filter) => filter.kind === kind);
  }

  async function runAction(): Promise<void> {
    for (const filter of filters("before")) {
      if (!answered()) await call(filter);
    }
    if (answered()) return;
    const { action, options, socket } = endpoint;
    if (socket && !wantsSocket(request)) return head(426);
    const args = bind(action, options, socket ? 1 : 0);
    if (socket) args.unshift(acceptSocket(request, response));
    returned = answerFor(await invoke(action, args), options);
  }

  async function runAround([filter, ...inner]: FilterDeclaration[]): Promise<void> {
    if (!filter || answered()) return runAction();
    const started: Promise<unknown>[] = [];
    await call(filter, () => {
      const running = runAround(inner);
      // The outcome is the filter's to pass on; the router only waits, so that a dropped promise causes no race.
      started.push(running.catch(() => undefined));
      return running;
    });
    await Promise.all(started);
  }

  try {
    await runAround(filters("around"));
    for (const filter of filters("after")) await call(filter);
  } catch (error) {
    if (answered()) {
      onError(error);
    } else {
      const handler = endpoint.handlers.find((candidate) => error instanceof candidate.error);
      if (!handler || error instanceof BadRequest) throw error;
      returned = answerFor(await call(handler, error), handler.options);
    }
  }
  return rendered ?? returned;
}

function answerFor(body: unknown, { status = {}, statusCode = 200 }: RouteOptions): Answer {
  const classes: string[] = [];
  for (let owner = body; owner !== undefined && owner !== null; owner = Object.getPrototypeOf(owner)) {
    if (owner !== body) classes.push(owner.constructor?.name);
  }
  const mapped = Object.entries(status).find(([name]) => classes.includes(name));
  return { status: mapped?.[1] ?? statusCode, body };
}
