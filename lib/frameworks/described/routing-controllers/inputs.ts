import type { Binding } from "../../../model/binding.js";
import { erasureOf } from "../../../model/inputs/erasure.js";
import type { Absence, Arrival, Input, Serializer, Unvalidated, Validation } from "../../../model/inputs/input.js";
import type { Route } from "../../../model/route.js";
import { emittedTypeOf } from "../../../model/shapes/emitted.js";
import { present } from "../../../model/shapes/index.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { textOf } from "../../../source/files/source-file.js";
import { isNullish, truthOf } from "../../../source/values/questions.js";
import { UNDEFINED, type Value } from "../../../source/values/value.js";
import { type Action, optionOf } from "../actions.js";
import { argumentOfUse, named, type Use } from "../decorators/uses.js";

const SOURCES = ["path", "query", "header", "body"] as const;
const SCALARS = ["string", "number", "boolean", "date", "enum", "literal"];

/** The first of some settings that is given, as a truth. `undefined` if that one cannot be read. */
function flagOf(fallback: boolean, ...values: Value[]): boolean | undefined {
  const given = values.find((value) => !isNullish(value));
  return given ? truthOf(given) : fallback;
}

/** What the framework makes of each argument, under the options of its server. */
export function inputsOf(route: Route, action: Action, server: Value): Input[] {
  const mayBeRewritten = route.filters.some(({ kind, code }) => kind === "middleware" && code?.request.altered?.size);
  return route.bindings.flatMap((binding, index): Input[] => {
    const source = SOURCES.find((one) => one === binding.source);
    const use = action.parameterUses[index]?.find(({ meaning }) => meaning === source);
    if (!source || !use) return [];
    const { name, argument } = binding;
    const options = argumentOfUse(use, name === undefined ? 0 : 1);
    const hasOwnType = ["type", "parse", "isArray"].some((key) => !isNullish(propertyOf(options, key)));
    const isText = name !== undefined && source !== "body" && !hasOwnType && !mayBeRewritten;
    return [
      {
        source,
        name,
        argument,
        span: argument.type ?? argument.span,
        shape: argument.shape,
        arrives: isText ? arrivalOf(binding) : undefined,
        whenAbsent: source === "path" ? undefined : absenceOf(options, server),
        validation:
          hasOwnType || use.name === "Param" ? undefined : validationOf(binding, use, action, options, server),
      },
    ];
  });
}

/** Conversion goes by the type that the compiler emits, which is `Object` for a union or a missing annotation. */
function arrivalOf({ source, argument: { parameter, scope, shape, type } }: Binding): Arrival | undefined {
  if (emittedTypeOf(parameter.type, scope).kind !== "Object" || !scope.file.isTypeScript) return undefined;
  const inner = present(shape);
  if (!SCALARS.includes(inner.kind)) return undefined;
  const cause = type
    ? `\`${textOf(type).replace(/\s+/g, " ")}\` is only \`Object\` at run time`
    : "it has no type annotation";
  const advice = type ? "Declare it as one type, with `?` if it is optional." : "Give it one.";
  if (source === "path") return { as: "string", cause, advice };
  return inner.kind === "string" || inner.kind === "date" ? { as: "json", cause, advice } : undefined;
}

function absenceOf(options: Value, server: Value): Absence | undefined {
  const isRequired = flagOf(
    false,
    propertyOf(options, "required"),
    propertyOf(server, "defaults", "paramOptions", "required"),
  );
  return isRequired ? { outcome: "gets 400", advice: "Give its decorator `{ required: false }`." } : undefined;
}

function validationOf(
  binding: Binding,
  use: Use,
  action: Action,
  options: Value,
  server: Value,
): Validation | Unvalidated | undefined {
  const [own, shared] = [propertyOf(options, "validate"), propertyOf(server, "validation")];
  const transforms = transformsAt("transformRequest", action, server);
  const validates = flagOf(true, own, shared);
  // What one decorator turns off is meant.
  if (validates === undefined || transforms === undefined || (truthOf(own) === false && !isNullish(own)))
    return undefined;
  if (!validates)
    return {
      runs: false,
      cause: "the server is created with `validation: false`",
      advice: `Remove that, or give \`@${use.name}\` \`{ validate: true }\`.`,
    };
  if (!transforms)
    return {
      runs: false,
      cause: "class-transformer is turned off, so no instance is made of it",
      advice: "Turn it on.",
    };
  const option = (key: string): boolean | undefined =>
    flagOf(false, ...[own, shared].map((value) => (value.kind === "primitive" ? UNDEFINED : propertyOf(value, key))));
  const [strips, refuses] = [option("whitelist"), option("forbidNonWhitelisted")];
  const isText = binding.source !== "body";
  const implicit = [propertyOf(options, "transform"), propertyOf(server, "plainToClassTransformOptions")];
  return (
    erasureOf(binding.argument) ?? {
      runs: true,
      undecorated:
        strips === false ? "kept" : strips && refuses !== undefined ? (refuses ? "refused" : "stripped") : undefined,
      // The texts of a whole source are converted by the types of its properties.
      convertsImplicitly: isText
        ? undefined
        : flagOf(false, ...implicit.map((value) => propertyOf(value, "enableImplicitConversion"))),
      skipsMissing: option("skipMissingProperties"),
      handsOnConverted: true,
      seesRawValues: !isText,
    }
  );
}

function transformsAt(key: string, { options, family }: Action, server: Value): boolean | undefined {
  return (
    flagOf(true, propertyOf(server, "classTransformer")) &&
    flagOf(true, propertyOf(options, key), optionOf(family.controllerUse, key))
  );
}

export function serializerOf(action: Action, server: Value): Serializer | undefined {
  const transforms = transformsAt("transformResponse", action, server);
  if (transforms === undefined) return undefined;
  if (!transforms) return { runs: false, advice: "Turn class-transformer on for this route." };
  const hasOptions =
    named(action.uses, "ResponseClassTransformOptions").length > 0 ||
    !isNullish(propertyOf(server, "classToPlainTransformOptions"));
  return { runs: true, coversPlainObjects: false, groups: hasOptions ? undefined : [] };
}
