import { dirname } from "node:path";
import type { Binding } from "../../../model/binding.js";
import type { Filter } from "../../../model/filter.js";
import type { Mark } from "../../../model/route.js";
import { statusOf } from "../../../model/status.js";
import type { Span } from "../../../source/files/source-file.js";
import { stringOf } from "../../../source/values/questions.js";
import { type Call, force, UNDEFINED, unknown } from "../../../source/values/value.js";
import { arityOf } from "../../calls/arguments.js";
import { errorsWithStatus } from "../../calls/errors.js";
import type { Sources } from "../../reader.js";
import type { Action } from "../actions.js";
import { type Behaviour, behaviourOf } from "../behaviour.js";
import type { Invocation } from "../bindings.js";
import { argumentOfUse, elementsOf, meant, named, type Use, writtenNameOf } from "../decorators/uses.js";
import { expressAt } from "../express.js";
import { hiddenHost, hostOf } from "../filters/host.js";
import { boundTo, guardOf, Middleware } from "../filters/middleware.js";
import { annotationsOf } from "./annotations.js";
import type { Config } from "./config.js";
import { TSOA } from "./description.js";

/** `registration` is the call of `RegisterRoutes`, if that is in sight. */
export function behaviourUnder(config: Config, at: Span, registration: Call | undefined, sources: Sources): Behaviour {
  const described = behaviourOf(TSOA);
  const { dialect, functions } = expressAt(at.file.path, sources);
  const errors = errorsWithStatus();
  const middleware = new Middleware({ dialect, errors });
  const server = force(registration?.args[0]?.value ?? UNDEFINED);
  const host = registration ? hostOf(server, registration, middleware, sources) : hiddenHost(at, sources);
  const { packages } = sources.interpreter.workspace;
  const majors = TSOA.from.map((name) => packages.majorOf(name, dirname(at.file.path)));
  const middlewareOf = (action: Action): Filter[] =>
    boundTo(action, (uses) => meant(uses, "middleware").toReversed()).flatMap(([use, level]) =>
      elementsOf(use).map((element) => {
        const isExpress = element.value.kind === "function" && arityOf(element.value) === 3;
        const filter = middleware.filter("middleware", element, level, use.span, isExpress ? functions : undefined);
        return element.value.kind === "function" && !isExpress ? { ...filter, takes: () => undefined } : filter;
      }),
    );
  return {
    ...described,
    framework: {
      ...described.framework,
      major: sources.overrides.version ?? majors.find((major) => major !== undefined),
      conflicts: { head: "in-turn", identical: "refused" },
      errorAdvice: "Give the error a `status`, or map it in an error handler.",
    },
    dialect,
    errors,
    inheritance: "none",
    prefix: [...host.prefix, ...config.prefix],
    refine,
    registers: ({ declaration }) => declaration === undefined || isSeenByGenerator(declaration),
    statusOf: successStatusOf,
    filtersOf: (action) => [...host.filters, ...guardsOf(action), ...middlewareOf(action)],
    exceptionFiltersOf: () => host.errorHandlers,
    factsOf: (action) => ({ marks: marksOf(action), readAnnotations: (route) => annotationsOf(route, action) }),
  };
}

/** The generator reads the source, and knows a decorator only by the name that is written. */
export function isSeenByGenerator(use: Use): boolean {
  return writtenNameOf(use).split(".").at(-1) === use.name;
}

/** An argument without a decorator is a path parameter. */
function refine(binding: Binding, use: Use | undefined, { path }: Invocation): Binding {
  if (use?.name === "Queries") return { ...binding, name: undefined };
  if ((use && binding.source !== "path") || binding.name === undefined) return binding;
  // The generator only looks for the name at the start of a parameter that is written with a colon.
  const onMissing = path.text.includes(`:${binding.name}`)
    ? "gets 400"
    : "is lost, since tsoa refuses to generate the routes";
  return { ...binding, source: "path", implicit: false, onMissing };
}

function successStatusOf({ uses }: Action): number | undefined {
  const [declared] = meant(uses, "status");
  const code = argumentOfUse(declared);
  return declared ? (statusOf(code) ?? (Number(stringOf(code)) || undefined)) : 200;
}

/** What a method says replaces what its class says. */
function guardsOf({ classUses, uses }: Action): Filter[] {
  const own = meant(uses, "guard");
  if (own.length > 0 || named(uses, "NoSecurity").length > 0) return own.map((use) => guardOf(use, "route"));
  return meant(classUses, "guard").map((use) => guardOf(use, "controller"));
}

function marksOf(action: Action): Mark[] {
  return boundTo(action, (uses) => named(uses, "NoSecurity")).map(([{ name, span }, level]) => ({
    name,
    span,
    key: undefined,
    level: level === "route" ? level : "controller",
    keyValue: unknown(),
  }));
}
