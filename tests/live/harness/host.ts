import { fork } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";

const UNLOAD_LIMIT_MS = 10_000;

/** The test's end of the process in `host/`, of which each runtime has one. */
class Host {
  #process;
  #waiting = new Map();
  #lastId = 0;
  #turn = Promise.resolve();

  constructor(readonly directory: string) {}

  call(command: string, argument?: unknown): Promise<any> {
    this.#process ??= this.#fork();
    const id = ++this.#lastId;
    this.#process.send({ id, command, argument });
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** Waits until no other application runs here. Resolves to the function that gives the host up again. */
  async acquire(): Promise<() => void> {
    const previous = this.#turn;
    let release;
    this.#turn = new Promise((resolve) => (release = resolve));
    await previous;
    return release;
  }

  /** Clears an application away. A process that it has spoilt, or left in an endless loop, is replaced. */
  async unload(directory: string) {
    const limit = setTimeout(() => this.#retire(), UNLOAD_LIMIT_MS);
    const { spent } = await this.call("stop", directory).catch(() => ({ spent: true }));
    clearTimeout(limit);
    if (spent) this.#retire();
  }

  /** Ends the process. The next call starts another. */
  #retire() {
    this.#process?.kill("SIGKILL");
    this.#process = undefined;
    for (const { reject } of this.#waiting.values()) reject(new Error("The application's process ended."));
    this.#waiting.clear();
  }

  #fork() {
    if (!existsSync(path.join(this.directory, "node_modules"))) {
      throw new Error(`${this.directory} is not installed. Run \`node scripts/install.js --runtimes\`.`);
    }
    const child = fork(path.join(import.meta.dirname, "host/main.cjs"), {
      cwd: this.directory,
      execArgv: [],
      // Express logs no errors under NODE_ENV=test.
      env: { ...process.env, NODE_ENV: "development", NO_COLOR: "1" },
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    child.on("message", ({ id, result, error }: any) => {
      const caller = this.#waiting.get(id);
      this.#waiting.delete(id);
      if (error === undefined) caller?.resolve(result);
      else caller?.reject(new Error(error));
    });
    child.on("exit", () => this.#process === child && this.#retire());
    child.unref();
    child.channel.unref();
    return child;
  }
}

const hosts = new Map<string, Host>();

export function hostIn(directory: string) {
  if (!hosts.has(directory)) hosts.set(directory, new Host(directory));
  return hosts.get(directory);
}
