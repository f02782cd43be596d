import type { Binding } from "../../../model/binding.js";
import { HttpErrors } from "../../../model/code/failures.js";
import type { Filter } from "../../../model/filter.js";
import { type PathPiece, pieceOf } from "../../../model/route-path.js";
import { ownMember, staticMemberOf } from "../../../source/evaluate/classes.js";
import { force, unknown } from "../../../source/values/value.js";
import { httpErrorsAncestors } from "../../installed-errors.js";
import type { Action } from "../actions.js";
import { type Behaviour, behaviourOf, sentAsBody } from "../behaviour.js";
import type { Family } from "../decorators/classes.js";
import { argumentOptionsOf, resultStatusesOf, statusIn } from "../decorators/options.js";
import { named } from "../decorators/uses.js";
import { type Description, verbs } from "../description.js";
import { treatAsUnhandled } from "../errors.js";
import { withHelpers } from "../helpers.js";
import { annotationsOf } from "./annotations.js";

export const CONVENTIONS: Description = {
  name: "conventions",
  decorators: {
    Controller: "controller",
    ...verbs("Get Post Put Patch Delete Options Head Trace"),
    Route: "ALL",
    WebSocket: "websocket",
    Param: "path",
    Filter: "filter",
    SkipAction: "skip-filter",
    Exception: "exception-handler",
    Ignore: "not-a-route",
    ForceSsl: "other",
  },
  arguments: "by-name",
  result: "body",
  paths: "convention",
  overlap: "specific",
  errors: [],
};

export function conventionBehaviour(): Behaviour {
  const described = withHelpers(behaviourOf(CONVENTIONS));
  return {
    ...described,
    framework: {
      ...described.framework,
      conflicts: { refused: "duplicates" },
      errorAdvice: "Add an `@Exception` handler for it.",
    },
    errors: new HttpErrors(httpErrorsAncestors, treatAsUnhandled),
    refine: (binding) => (isRequired(binding) ? { ...binding, onMissing: "gets 400" } : binding),
    defaultBaseOf: (family) =>
      staticBaseOf(family) ?? { role: "base", text: snakeCaseOf(family.name), span: undefined },
    statusOf: ({ options }) => statusIn(options),
    contractOf: ({ options, declaration }, _, defaultStatus) => ({
      result: "body",
      defaultStatus,
      onSecondAnswer: "the second one throws",
      // A `status` may give the class of an error a status of its own.
      onReturnedError:
        declaration && resultStatusesOf(options, declaration).length > 0 ? undefined : sentAsBody(defaultStatus),
    }),
    filtersOf: sslFiltersOf,
    factsOf: ({ options, declaration }) => ({
      readAnnotations: annotationsOf,
      argumentOptions: declaration && argumentOptionsOf(options, declaration),
      resultStatuses: declaration && resultStatusesOf(options, declaration),
    }),
  };
}

function isRequired({ implicit, argument }: Binding): boolean {
  const { optional, parameter, scope } = argument;
  const allowsAbsence = parameter.type && /\b(?:undefined|null)\b/.test(scope.file.textOf(parameter.type));
  if (!implicit || optional || allowsAbsence) return false;
  if (parameter.type?.type !== "TSTypeReference") return true;
  const { shape } = argument;
  return (
    shape.kind !== "unknown" &&
    !(shape.kind === "union" && shape.options.some(({ kind }) => /^(?:undefined|null)$/.test(kind)))
  );
}

export function staticBaseOf({ own: { owner } }: Family): PathPiece | undefined {
  const member = ownMember(owner, "base", true);
  return member && pieceOf("base", force(staticMemberOf(owner, "base")), owner.scope.file.span(member.value ?? member));
}

function snakeCaseOf(name: string): string {
  return name.replace(/([a-z\d]|[A-Z](?=[A-Z][a-z]))(?=[A-Z])/g, "$1_").toLowerCase();
}

function sslFiltersOf({ classUses, uses, family }: Action): Filter[] {
  const maySkip = named(family.classUses, "SkipAction").length > 0;
  return named([...classUses, ...uses], "ForceSsl").map((use) => ({
    kind: "before",
    name: "forceSsl",
    span: use.span,
    level: uses.includes(use) ? "route" : "controller",
    uncertain: maySkip || use.args.length > 0,
    code: undefined,
    opaque: false,
    authenticates: false,
    provides: [],
    value: unknown(),
    takes: () => false,
  }));
}
