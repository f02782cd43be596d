import type { IncomingMessage, ServerResponse } from "node:http";
import type { Params } from "./paths.js";

export type Session = Record<string, unknown>;

export interface Answer {
  status: number;
  body?: unknown;
}

/** Gives a controller the types of its helpers. The router sets them on every instance, whatever it extends. */
export abstract class Base {
  declare request: IncomingMessage;
  declare response: ServerResponse;
  declare params: Params;
  declare query: URLSearchParams;
  declare session: Session;
  declare actionName: string;
  declare render: (...args: unknown[]) => void;
  declare head: (status: number) => void;
  declare redirectTo: (location: string, status?: number) => void;
}

/** The helpers that answer a request, each of which passes its answer to `give`. */
export function responders(
  response: ServerResponse,
  give: (answer: Answer) => void,
): Pick<Base, "render" | "head" | "redirectTo"> {
  return {
    render: (...args) => give(readRenderArguments(args)),
    head: (status) => give({ status }),
    redirectTo(location, status = 302) {
      give({ status });
      response.setHeader("location", location);
    },
  };
}

function readRenderArguments([first, second]: unknown[]): Answer {
  if (typeof first === "number") return { status: first, body: second };
  if (typeof second === "number") return { status: second, body: first };
  if (typeof first !== "object" || first === null) return { status: 200, body: first };
  const { status = 200, json, text, ...others } = first as Record<string, unknown>;
  const isOptions = typeof status === "number" && Object.keys(first).length > 0 && Object.keys(others).length === 0;
  return isOptions ? { status, body: json ?? text } : { status: 200, body: first };
}

export function send(response: ServerResponse, { status, body }: Answer): void {
  if (response.headersSent) return;
  const isText = typeof body === "string";
  const content = isText || body === undefined ? body : JSON.stringify(body, bigintsAsText);
  if (content !== undefined && !response.hasHeader("content-type")) {
    response.setHeader("content-type", isText ? "text/plain; charset=utf-8" : "application/json");
  }
  response.statusCode = status;
  response.end(content);
}

function bigintsAsText(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}
