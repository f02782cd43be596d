import { baseArgumentsOf, type ErrorType } from "../../flow/errors/types.js";
import { HttpErrors, type Treatment } from "../../model/code/failures.js";
import { statusNamed, statusOf } from "../../model/status.js";
import type { Origin } from "../../source/values/terms.js";
import { force, UNDEFINED, type Value } from "../../source/values/value.js";
import { httpErrorsAncestors, treatByProperty, treatHttpErrors } from "../installed-errors.js";
import { nestNameOf } from "./decorators.js";

const HTTP_EXCEPTION = "@nestjs/common:HttpException";

function ancestorsOf(origin: Origin): string[] | undefined {
  const name = nestNameOf(origin) ?? "";
  if (name === "HttpException" || (name.endsWith("Exception") && statusNamed(name)))
    return [HTTP_EXCEPTION, ":HttpException", ":Error"];
  const isOtherTransport =
    /^@nestjs\/(?:microservices|websockets)$/.test(origin.package) && /^(?:Rpc|Ws)Exception$/.test(origin.name);
  return isOtherTransport ? [":Error"] : httpErrorsAncestors(origin);
}

export function errorsOf(major: number | undefined): HttpErrors {
  return new HttpErrors(ancestorsOf, (value, type) => treat(value, type, major));
}

function treat(value: Value, type: ErrorType, major: number | undefined): Treatment {
  if (type.ancestry.includes(HTTP_EXCEPTION)) {
    const given = force(baseArgumentsOf(value)?.[1]?.value ?? UNDEFINED);
    return {
      isHttp: true,
      status: type.installed?.name === "HttpException" ? statusOf(given) : statusNamed(type.installed?.name ?? ""),
    };
  }
  const treatment = treatHttpErrors(value, type) ?? treatByProperty(value, type, ["statusCode"]);
  // From 12 on, an `Error` needs more than `statusCode`: the `expose` of http-errors, or the `code` of Fastify.
  const isBare =
    treatment.isHttp &&
    type.installed?.package === "" &&
    treatByProperty(value, type, ["expose", "code"]).isHttp === false;
  return isBare && major !== undefined && major >= 12 ? { isHttp: false } : treatment;
}
