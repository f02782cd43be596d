import { compareAcross } from "../../model/routing/twins.js";
import { isNullish } from "../../source/values/questions.js";
import type { ClassValue } from "../../source/values/value.js";
import { brokenLinksIn } from "../links.js";
import type { Reader, Sources } from "../reader.js";
import { conventionBehaviour, CONVENTIONS, staticBaseOf } from "./conventions/index.js";
import { ClassReader, type Family, isRoute } from "./decorators/classes.js";
import { staticRoutesOf } from "./decorators/static-routes.js";
import { strayNamesOf } from "./decorators/stray-names.js";
import { argumentOfUse, meant, Vocabulary } from "./decorators/uses.js";
import type { Description } from "./description.js";
import { isClaimed, isTelling, mentionOf } from "./discovery/search.js";
import { folderOf, packageAround, type Survey, surveyingReader } from "./discovery/survey.js";
import { kindOfFilter } from "./filters/callbacks.js";
import { guessedBehaviour } from "./guessed.js";

const MENTION = mentionOf(CONVENTIONS, isTelling);
const HEIR_OR_LINK = /\burlFor\(|\bstatic\s+(?:readonly\s+)?base\b|\bextends\s+\w*(?:Controller|Application)\b/;
/** A file that imports its route decorators from one of these need not be parsed to rule it out. */
const IMPORTS_KNOWN =
  /\b(?:(?:Json)?Controller|Route|Get|Post|Put|Patch|Delete)\b[^{}]{0,2000}\}\s*from\s*["'](?:@nestjs\/common|routing-controllers|tsoa|@tsoa\/runtime)["']/;
/** Where nothing is imported, these show that decorators are Nest's. */
const NEST_SIGNS =
  /@nestjs\/|@(?:Use(?:Guards|Pipes|Filters|Interceptors)|Module|Injectable|Catch|HttpCode|SetMetadata)\(|\b(?:NestFactory|ExecutionContext|(?:Parse\w+|Validation)Pipe)\b/;

function mayDeclareRoutes(text: string): boolean {
  return MENTION.test(text) && !IMPORTS_KNOWN.test(text);
}

const surveying = surveyingReader(
  {
    name: CONVENTIONS.name,
    packages: [],
    concerns: (text) => mayDeclareRoutes(text) || (HEIR_OR_LINK.test(text) && !IMPORTS_KNOWN.test(text)),
    mayDeclareRoutes,
  },
  surveyOf,
);

/** Reads convention controllers, and what little can be told of other decorators that nothing describes. */
export const conventionReader: Reader = {
  ...surveying,
  read: (...args) => compareAcross(surveying.read(...args)),
  readAlone: (...args) => compareAcross(surveying.readAlone(...args)),
};

function surveyOf({ interpreter, overrides }: Sources): Survey {
  const [conventional, guessed] = [conventionBehaviour(), guessedBehaviour()];
  const isChosen = overrides.framework === CONVENTIONS.name;
  return {
    classes: new ClassReader(new Vocabulary(CONVENTIONS, overrides.describe)),
    behaviourOf(family) {
      if (!isClaimed(family)) return undefined;
      if (isChosen || isConventional(family)) return conventional;
      return isGuessable(family) ? guessed : undefined;
    },
    neighbourhoodOf(family, behaviour) {
      if (behaviour === conventional) return packageAround(family);
      return hasBase(family) ? folderOf(family) : family;
    },
    isOnlyBase: (family) => !hasBase(family),
    lapsesOf: (family, heirs, behaviour) =>
      behaviour === conventional ? [...staticRoutesOf(family), ...strayNamesOf(family, heirs, CONVENTIONS)] : [],
    finish(application, behaviour): void {
      if (behaviour === conventional)
        application.lapseFinders.push((path) => brokenLinksIn(path, application, interpreter));
    },
  };
}

function hasBase(family: Family): boolean {
  const given = argumentOfUse(family.controllerUse);
  return (!isNullish(given) && given.kind !== "object") || staticBaseOf(family) !== undefined;
}

/** Whether a class has, or inherits, a decorator that only this style has. */
function isConventional({ methods, classUses }: Family): boolean {
  const uses = methods.flatMap((method) => method.uses);
  return (
    meant(uses, "filter").some(kindOfFilter) ||
    meant(uses, "exception-handler").some(({ args }) => args.length > 0) ||
    meant(classUses, "skip-filter").length > 0
  );
}

function isGuessable(family: Family): boolean {
  const telling = family.uses.filter(isTelling);
  const isUnimported = telling.every(({ places }) => places.length === 0);
  const hasRoutes = telling.some(isRoute) || family.classUses.some(({ args }) => args.length > 1);
  return hasRoutes && !(isUnimported && NEST_SIGNS.test(family.own.owner.scope.file.text));
}

/** Whether a class is read here or by a description, though its decorators have the names of Nest's and no import. */
export function isReadByDescription(owner: ClassValue, { framework, describe = [] }: Sources["overrides"]): boolean {
  if (framework !== undefined || !mayDeclareRoutes(owner.scope.file.text)) return false;
  const familyUnder = (description: Description): Family =>
    new ClassReader(new Vocabulary(description)).familyOf(owner);
  const family = familyUnder(CONVENTIONS);
  return (
    describe.map(familyUnder).some(isClaimed) || (isClaimed(family) && (isConventional(family) || isGuessable(family)))
  );
}
