import {
  type Description,
  IMPLICIT_ROUTES,
  MEANINGS,
  OVERLAPS,
  PATH_SYNTAXES,
  POSITIONALS,
  RESULTS,
} from "../frameworks/described/description.js";
import { READERS } from "../frameworks/index.js";
import { type Check, listOf, objectOf, oneOf, recordOf, satisfying, SettingError, text } from "./setting-checks.js";

export { SettingError };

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
  /** Decorator frameworks that have no reader of their own. */
  readonly describe?: readonly Description[];
}

const BUILT_IN = READERS.map(({ name }) => name);

const checkPositionals = listOf('"by-name", or a list such as ["request", "response"]', oneOf(POSITIONALS));

const DESCRIPTION: Readonly<Record<keyof Description, Check>> = {
  name: text("a name for the framework"),
  from: listOf("a list of packages and paths", text("a package, an import specifier or a `./path`")),
  decorators: recordOf('an object such as { "Get": "GET" }', oneOf(MEANINGS)),
  arguments: (value, name) => (value === "by-name" ? undefined : checkPositionals(value, name)),
  result: oneOf(RESULTS),
  paths: oneOf(PATH_SYNTAXES),
  overlap: oneOf(OVERLAPS),
  implicitRoutes: oneOf(IMPLICIT_ROUTES),
  errors: listOf("a list of class names and packages", text("the name of a class or a package")),
};

const checkShape = objectOf({
  entries: listOf("a list of file paths", text("a file path")),
  framework: text("the name of a framework"),
  version: satisfying("a major version, such as 11", (value) => Number.isInteger(value) && Number(value) >= 0),
  adapter: oneOf(["express", "fastify", "node", "koa"]),
  describe: listOf("a list of descriptions", objectOf(DESCRIPTION, ["name", "decorators"])),
} satisfies Record<keyof Settings, Check>);

export function checkSettings(given: unknown = {}): Settings {
  checkShape(given, "");
  const settings = given as Settings;
  const names = [...BUILT_IN];
  for (const [index, { name }] of (settings.describe ?? []).entries()) {
    if (names.includes(name))
      throw new SettingError(`.describe[${index}].name`, "one that no other framework has", name);
    names.push(name);
  }
  if (settings.framework !== undefined) oneOf(names)(settings.framework, ".framework");
  return settings;
}
