import { pieceOf } from "../../model/route-path.js";
import { unknown } from "../../source/values/value.js";
import type { Reader, Sources } from "../reader.js";
import { type Behaviour, behaviourOf } from "./behaviour.js";
import { ClassReader } from "./decorators/classes.js";
import type { Description } from "./description.js";
import { hiddenErrorHandlers } from "./filters/host.js";
import { withHelpers } from "./helpers.js";

import { describedFiltersOf, Middleware } from "./filters/middleware.js";
import { argumentOptionsOf } from "./decorators/options.js";
import { isClaimed, isTelling, mentionOf } from "./discovery/search.js";
import { strayNamesOf } from "./decorators/stray-names.js";
import { folderOf, type Survey, surveyingReader } from "./discovery/survey.js";
import { Vocabulary } from "./decorators/uses.js";

const readers = new Map<string, Reader>();

/** The reader of a framework that the user describes. Equal descriptions get the same one, and so share its work. */
export function inHouseReader(description: Description): Reader {
  const key = JSON.stringify(description);
  const reader = readers.get(key) ?? readerOf(description);
  readers.set(key, reader);
  return reader;
}

function readerOf(description: Description): Reader {
  const mention = mentionOf(description, isTelling);
  const mayDeclareRoutes = (text: string): boolean => mention.test(text);
  const concerns = (text: string): boolean =>
    mayDeclareRoutes(text) || /\bnext\s*\(|\bextends\s+\w*Controller\b/.test(text);
  const signs = { name: description.name, packages: [], concerns, mayDeclareRoutes };
  return surveyingReader(signs, (sources) => surveyOf(description, sources));
}

function surveyOf(description: Description, sources: Sources): Survey {
  const behaviour = inHouseBehaviour(description, sources);
  return {
    classes: new ClassReader(new Vocabulary(description)),
    behaviourOf: (family) => (isClaimed(family) ? behaviour : undefined),
    // Controllers in different folders may well be mounted on different paths.
    neighbourhoodOf: (family) => (family.controllerUse ? folderOf(family) : family),
    isOnlyBase: (family) => !family.controllerUse,
    lapsesOf: (family, heirs) => strayNamesOf(family, heirs, description),
  };
}

function inHouseBehaviour(description: Description, sources: Sources): Behaviour {
  const meanings = Object.values(description.decorators);
  const plain = behaviourOf(description);
  const described = meanings.includes("filter") ? withHelpers(plain) : plain;
  const middleware = new Middleware(described);
  return {
    ...described,
    defaultBaseOf: (family) =>
      family.controllerUse || !meanings.includes("controller")
        ? undefined
        : pieceOf("base", unknown("its class has no decorator that gives a base"), undefined),
    filtersOf: (action) => describedFiltersOf(action, middleware),
    exceptionFiltersOf: ({ span }) => hiddenErrorHandlers(span, sources),
    factsOf: ({ options, declaration }) =>
      declaration && description.arguments === "by-name"
        ? { argumentOptions: argumentOptionsOf(options, declaration) }
        : {},
  };
}
