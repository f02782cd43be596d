export class SettingError extends Error {
  constructor(name: string, expected: string, given: unknown) {
    super(`\`settings.routewise${name}\` must be ${expected}, not ${shown(given)}.`);
  }
}

function shown(given: unknown): string {
  if (given === undefined) return "left out";
  try {
    return given instanceof RegExp ? String(given) : (JSON.stringify(given) ?? `a ${typeof given}`);
  } catch {
    return `this ${typeof given}`;
  }
}

/** Throws a `SettingError` if a value is wrong. `name` is its place under `settings.routewise`. */
export type Check = (value: unknown, name: string) => void;

export function satisfying(expected: string, accepts: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!accepts(value)) throw new SettingError(name, expected, value);
  };
}

export function text(expected: string): Check {
  return satisfying(expected, (value) => typeof value === "string" && value !== "");
}

export function oneOf(choices: readonly string[]): Check {
  const listed = choices.map((choice) => `"${choice}"`).join(", ");
  return satisfying(`one of ${listed}`, (value) => choices.includes(value as string));
}

export function listOf(expected: string, item: Check): Check {
  return (value, name) => {
    if (!Array.isArray(value)) throw new SettingError(name, expected, value);
    value.forEach((one, index) => item(one, `${name}[${index}]`));
  };
}

function entriesOf(value: unknown, name: string, expected: string): [string, unknown][] {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw new SettingError(name, expected, value);
  return Object.entries(value);
}

export function recordOf(expected: string, entry: Check): Check {
  return (value, name) => {
    for (const [key, one] of entriesOf(value, name, expected)) entry(one, `${name}.${key}`);
  };
}

/** An object with no members but these, of which only the `required` must be there. */
export function objectOf(checks: Readonly<Record<string, Check>>, required: readonly string[] = []): Check {
  return (value, name) => {
    const given = new Map(entriesOf(value, name, "an object"));
    for (const [key, one] of given) {
      if (Object.hasOwn(checks, key)) continue;
      throw new SettingError(`${name}.${key}`, `left out: the settings are ${Object.keys(checks).join(", ")}`, one);
    }
    for (const [key, check] of Object.entries(checks)) {
      if (given.get(key) !== undefined || required.includes(key)) check(given.get(key), `${name}.${key}`);
    }
  };
}
