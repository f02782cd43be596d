import { dirname } from "node:path";
import type { Framework } from "../../model/application.js";
import type { Dialect } from "../../model/dialect.js";
import type { GrammarName, Routing } from "../../paths/index.js";
import { NODE_DIALECT, sendingDeeds } from "../node-dialect.js";
import type { Sources } from "../reader.js";
import { HANGS } from "./behaviour.js";
import { type Calling, EXPRESS_MIDDLEWARE } from "./filters/middleware.js";

/** What a decorator framework owes to the version of Express that it runs on. */
export interface ExpressTraits {
  readonly major: number | undefined;
  readonly dialect: Dialect;
  /** How it calls middleware that is a plain function. */
  readonly functions: Calling;
}

/** `brought` is the version that the framework installs by itself, for a project that names none. */
export function expressAt(path: string, sources: Sources, brought?: number): ExpressTraits {
  const major = sources.interpreter.workspace.packages.majorOf("express", dirname(path)) ?? brought;
  const statusArguments = major === undefined ? "unknown" : major >= 5 ? "ignored" : "honoured";
  const dropsRejections = major === 4 && sources.filesMatching(/["']express-async-errors["']/).length === 0;
  return {
    major,
    dialect: { ...NODE_DIALECT, deeds: { ...NODE_DIALECT.deeds, ...sendingDeeds(statusArguments) } },
    functions: {
      ...EXPRESS_MIDDLEWARE,
      contract: { ...EXPRESS_MIDDLEWARE.contract, onRejection: dropsRejections ? HANGS : undefined },
    },
  };
}

/** The routings of a router on which the first match wins, under each of the grammars that it may have. */
export function routingsOf(...grammars: [GrammarName, ...GrammarName[]]): Pick<Framework, "routing" | "otherRoutings"> {
  const [routing, ...otherRoutings] = grammars.map((grammar): Routing => ({
    grammar,
    precedence: "first",
    caseSensitive: false,
    strictTrailingSlash: false,
  }));
  return { routing: routing as Routing, otherRoutings };
}
