import { parseArgs, type ParseArgsConfig } from "node:util";

export const EXIT = { clean: 0, faults: 1, couldNotRun: 2 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

interface Output {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** Where a command runs, and where it writes. */
export interface Terminal {
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly stdout: Output;
  readonly stderr: Output;
}

/** What a command's file exports. `run` throws an error with a one-line message if it cannot do its work. */
export interface Command {
  readonly help: string;
  run(args: string[], terminal: Terminal): Promise<ExitCode>;
}

type Options = NonNullable<ParseArgsConfig["options"]>;

type Parsed<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

export function parseArguments<const T extends Options>(args: string[], options: T): Parsed<T> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's first sentence names the fault. The rest is advice on arguments that start with a dash.
    const [fault] = (error as Error).message.split(/\.\s/);
    throw new Error(`${fault}. See --help.`, { cause: error });
  }
}

export function refuseExtra([first]: readonly string[]): void {
  if (first !== undefined) throw new Error(`Unexpected argument '${first}'. See --help.`);
}
