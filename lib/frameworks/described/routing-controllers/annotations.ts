import { checkedClassIn } from "../../../model/inputs/validators.js";
import type { Annotations, StatedParameter } from "../../../model/operations/annotations.js";
import type { Route } from "../../../model/route.js";
import { flagIn } from "../../../model/schemas/constants.js";
import { ofType, type Schema, unreadable } from "../../../model/schemas/schema.js";
import { simple } from "../../../model/shapes/build.js";
import { statusOf } from "../../../model/status.js";
import { stringOf } from "../../../source/values/questions.js";
import type { Action } from "../actions.js";
import { argumentOfUse, named } from "../decorators/uses.js";

export function annotationsOf(route: Route, action: Action): Annotations {
  const { classUses, uses } = action;
  const sendsJson = named(classUses, "JsonController").length > 0;
  const parameters = parametersOf(route, action);
  const mayRefuse =
    parameters.some(({ required }) => required) ||
    route.bindings.some(
      ({ name, argument }) => name !== undefined && /^(?:number|boolean|date)$/.test(argument.shape.kind),
    ) ||
    route.inputs.some(({ validation, shape }) => validation?.runs && checkedClassIn(shape));
  return {
    parameters,
    produces: stringOf(argumentOfUse(named(uses, "ContentType")[0]))?.split(";")[0],
    result: resultOf(action),
    textType: sendsJson ? undefined : "text/html",
    emptyStatus:
      named(uses, "Redirect").length > 0 ? 302 : (statusOf(argumentOfUse(named(uses, "OnUndefined")[0])) ?? 404),
    responses: [
      ...(mayRefuse ? [{ status: "400", span: route.span }] : []),
      ...named([...classUses, ...uses], "Authorized").map(({ span }) => ({ status: "401", span })),
    ],
  };
}

/** A parameter is required by its decorator's option, whatever its type says. */
function parametersOf({ bindings }: Route, { parameterUses }: Action): StatedParameter[] {
  return bindings.flatMap(({ source: location, name, span }, index) => {
    if ((location !== "query" && location !== "header") || name === undefined) return [];
    const options = argumentOfUse(
      parameterUses[index]?.find(({ meaning }) => meaning === location),
      1,
    );
    return [{ location, name, span, required: flagIn(options, "required") ?? false }];
  });
}

function resultOf({ classUses, uses }: Action): Schema | undefined {
  if (named(uses, "Redirect").length > 0) return { shape: simple("undefined") };
  if (named(uses, "Render").length > 0) return ofType("string");
  const [interceptor] = named([...classUses, ...uses], "UseInterceptor");
  return interceptor && unreadable("an interceptor makes something else of the result", interceptor.span);
}
