import { READERS } from "../frameworks/index.js";

/** `settings.routewise` */
export interface Settings {
  /** The files that create the applications, relative to the working directory. They are searched for by default. */
  readonly entries?: readonly string[];
  /** The one framework to look for. */
  readonly framework?: string;
  /** Its major version. */
  readonly version?: number;
  /** What it runs on. */
  readonly adapter?: "express" | "fastify" | "node" | "koa";
}

export class SettingError extends Error {
  constructor(name: string, expected: string, given: unknown) {
    super(`\`settings.routewise${name}\` must be ${expected}, not ${JSON.stringify(given) ?? typeof given}.`);
  }
}

interface Check {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

function oneOf(choices: readonly string[]): Check {
  return {
    expected: `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
    accepts: (value) => choices.includes(value as string),
  };
}

const CHECKS: Readonly<Record<keyof Settings, Check>> = {
  entries: {
    expected: "a list of file paths",
    accepts: (value) => Array.isArray(value) && value.every((item) => typeof item === "string"),
  },
  framework: oneOf(READERS.map(({ name }) => name)),
  version: {
    expected: "a major version, such as 11",
    accepts: (value) => Number.isInteger(value) && Number(value) >= 0,
  },
  adapter: oneOf(["express", "fastify", "node", "koa"]),
};

export function checkSettings(given: unknown = {}): Settings {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new SettingError("", "an object", given);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(CHECKS, name))
      throw new SettingError(`.${name}`, `left out: the settings are ${Object.keys(CHECKS).join(", ")}`, value);
    const check = CHECKS[name as keyof Settings];
    if (value !== undefined && !check.accepts(value)) throw new SettingError(`.${name}`, check.expected, value);
  }
  return given;
}
