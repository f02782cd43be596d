import { readFileSync, rmSync } from "node:fs";
import path from "node:path";
import { onTestFinished } from "vitest";
import { writeFiles } from "../../support/files.js";
import type { Application } from "./application.js";
import { compile } from "./compile.js";
import { hostIn } from "./host.js";
import { compileForRouter } from "./router.js";
import { runtimeDirectory } from "./targets.js";

/** `"GET /users/1"`, or that line with headers and a body. A body that is no string is sent as JSON. */
export type Request = string | { line: string; headers?: Record<string, string>; body?: unknown };

export interface Outcome {
  status?: number;
  headers?: Record<string, string>;
  /** Parsed, if the response is JSON. */
  body?: any;
  /** The response never ended, and the application had nothing left to do. */
  hang: boolean;
  /** The connection was cut. */
  reset: boolean;
  /** The message of the unhandled rejection or uncaught exception that would have ended the process. */
  crash?: string;
  startupError?: string;
  /** Standard output and error since the previous request, without `effects`. */
  logged: string;
  /** What was passed to `console.log` since the previous request. */
  effects: string[];
}

function toWire(request: Request) {
  const { line, headers, body } =
    typeof request === "string" ? { line: request, headers: {}, body: undefined } : request;
  const [, method, url] = /^([A-Z]+) (\S+)$/.exec(line) ?? [];
  if (!method) throw new Error(`Expected a request such as "GET /users", not ${JSON.stringify(line)}.`);
  if (body === undefined) return { method, path: url, headers };
  const text = typeof body === "string" ? body : JSON.stringify(body);
  const described = { "content-type": "application/json", "content-length": Buffer.byteLength(text) };
  return { method, path: url, headers: { ...described, ...headers }, body: text };
}

function parseBody(text: string, contentType = "") {
  try {
    return contentType.includes("json") ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

async function tsoaRoutes({ target, directory, entry, files }: Application) {
  await hostIn(runtimeDirectory(target)).call("generateTsoaRoutes", {
    directory,
    entry: path.join(directory, entry),
    controllers: Object.keys(files).flatMap((name) =>
      files[name].includes("@Route(") ? path.join(directory, name) : [],
    ),
  });
  const generated = path.join(directory, "routes.ts");
  const text = readFileSync(generated, "utf8");
  rmSync(generated);
  return { "routes.ts": text };
}

/** Compiles the application to a folder beside it, and gives the path of the file to run. */
export async function build(application: Application) {
  const { target, directory, compilerOptions } = application;
  const files = { ...application.files, ...(target.name === "tsoa" && (await tsoaRoutes(application))) };
  const output = target.name === "router" ? compileForRouter(files) : compile(files, compilerOptions);
  // CommonJS has no top-level await.
  output["main.js"] = `module.evaluated = (async () => {${output["main.js"]}\n})();`;
  const built = path.join(directory, "../built");
  writeFiles(built, { ...files, ...output });
  return path.join(built, "main.js");
}

/** Runs an application on loopback until `stop` or the end of the test. A runtime runs one at a time. */
export async function start(application: Application) {
  const entry = await build(application);
  const host = hostIn(runtimeDirectory(application.target));
  const release = await host.acquire();
  let stopped;
  const stop = () => (stopped ??= host.unload(path.dirname(entry)).finally(release));
  onTestFinished(stop);
  const started = await host.call("start", entry);

  return {
    startupError: started.startupError as string | undefined,
    stop,
    async request(request: Request): Promise<Outcome> {
      if (started.startupError !== undefined) return { hang: false, reset: false, ...started };
      const { text, ...outcome } = await host.call("request", toWire(request));
      if (outcome.status !== undefined) outcome.body = parseBody(text, outcome.headers["content-type"]);
      return { ...outcome, hang: outcome.hang && outcome.crash === undefined };
    },
  };
}
