import type { Application, Lapse } from "../../../model/application.js";
import type { Span } from "../../../source/files/source-file.js";
import { spanOf } from "../../../source/values/questions.js";
import { type Family, isRoute, type Method } from "../decorators/classes.js";
import { isUnread, type Use, writtenNameOf } from "../decorators/uses.js";
import type { Catalogue } from "../discovery/servers.js";
import { isSeenByGenerator } from "./behaviour.js";

const BY_ITS_OWN_NAME = "Write it by its own name.";

/** The routes of a class that the generator passes over, or refuses. */
export function ignoredRoutesOf(family: Family, isUnlisted: boolean, catalogue: Catalogue): Lapse[] {
  const { owner, uses, methods } = family.own;
  const routed = methods.filter((method) => method.uses.some(isRoute));
  if (routed.length === 0) return [];
  const { controllerUse } = family;
  const lapse = (cause: string, remedy: string, span = spanOf(owner) as Span): Lapse[] => [
    { kind: "route", span, subject: `\`${family.name}\``, cause, remedy },
  ];
  if (!controllerUse) {
    const heirs = catalogue.all.filter((other) => other.descendsFrom(family) && other.controllerUse);
    if (heirs.length > 0 || owner.node.abstract) return routed.flatMap((method) => uninherited(method, heirs));
    return uses.some(isUnread) ? [] : lapse("it has no `@Route`, so its routes answer 404", "Add one.");
  }
  if (!isSeenByGenerator(controllerUse)) return lapse(unseen(controllerUse), BY_ITS_OWN_NAME, controllerUse.span);
  if (!isExported(family)) return lapse("it is not exported, so the generated routes fail at start-up", "Export it.");
  if (isUnlisted && !catalogue.isMentionedElsewhere(family))
    return lapse(
      "no glob in `controllerPathGlobs` names its file, so its routes answer 404",
      "Rename the file, or add a glob.",
    );
  return routed.flatMap(refusedIn);
}

function unseen(use: Use): string {
  return `tsoa's generator does not know \`@${use.name}\` under the name \`${writtenNameOf(use)}\``;
}

function isExported({ own: { owner }, name, isExcerpt }: Family): boolean {
  const { file, interpreter } = owner.scope;
  const { exports } = interpreter.moduleOf(file).table;
  return (isExcerpt && exports.size === 0) || [...exports.values()].includes(name);
}

function lapseOf({ owner, name }: Method, { span }: Use, cause: string, remedy: string): Lapse {
  return { kind: "route", span, subject: `\`${owner.name}.${name}\``, cause, remedy };
}

function uninherited(method: Method, heirs: readonly Family[]): Lapse[] {
  const heir = heirs.find(
    ({ own }) => !own.methods.some(({ name, uses }) => name === method.name && uses.some(isRoute)),
  );
  const use = method.uses.find(isRoute);
  if (!heir || !use) return [];
  return [
    lapseOf(
      method,
      use,
      `tsoa does not route the methods that \`${heir.name}\` inherits`,
      "Declare it in the subclass.",
    ),
  ];
}

function refusedIn(method: Method): Lapse[] {
  const declarations = method.uses.filter(isRoute);
  const [, second] = declarations.filter(isSeenByGenerator);
  return [
    ...declarations
      .filter((use) => !isSeenByGenerator(use))
      .map((use) => lapseOf(method, use, unseen(use), BY_ITS_OWN_NAME)),
    ...(second
      ? [
          lapseOf(
            method,
            second,
            "tsoa's generator refuses a second verb on one method",
            "Give it a method of its own.",
          ),
        ]
      : []),
  ];
}

/** The guards of an application that has no `authenticationModule`. */
export function uncheckedGuardsOf({ routes }: Application): Lapse[] {
  return routes.flatMap(({ filters, label }) =>
    filters
      .filter(({ kind }) => kind === "guard")
      .map(({ span }) => ({
        kind: "filter",
        span,
        subject: "`@Security`",
        cause: `tsoa.json names no \`authenticationModule\`, so a request to \`${label}\` ends the process`,
        remedy: "Set `routes.authenticationModule`.",
      })),
  );
}
