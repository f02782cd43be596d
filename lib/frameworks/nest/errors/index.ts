import { baseArgumentsOf, type ErrorType } from "../../../flow/errors/types.js";
import { HttpErrors, type Treatment } from "../../../model/code/failures.js";
import { statusNamed, statusOf } from "../../../model/status.js";
import type { Origin } from "../../../source/values/terms.js";
import { force, UNDEFINED, type Value } from "../../../source/values/value.js";
import { httpErrorsAncestors, treatByProperty, treatHttpErrors } from "../../installed-errors.js";
import { nestNameOf } from "../decorators.js";
import { isServiceMethod } from "./services.js";

const HTTP_EXCEPTION = "@nestjs/common:HttpException";
// `:HttpException` is the name where it is used without an import.
const HTTP_ANCESTORS = [HTTP_EXCEPTION, ":HttpException", ":Error"];
const BAD_REQUEST_ANCESTORS = ["@nestjs/common:BadRequestException", ...HTTP_ANCESTORS];

/** The ancestors of the errors that are often used with Nest. */
const INSTALLED = new Map([
  ["@nestjs/microservices:RpcException", [":Error"]],
  ["@nestjs/websockets:WsException", [":Error"]],
  ["@nestjs/throttler:ThrottlerException", HTTP_ANCESTORS],
  ["nestjs-i18n:I18nValidationException", HTTP_ANCESTORS],
  ["nestjs-zod:ZodValidationException", BAD_REQUEST_ANCESTORS],
  ["typeorm:TypeORMError", [":Error"]],
  ["typeorm:EntityNotFoundError", ["typeorm:TypeORMError", ":Error"]],
  ["typeorm:QueryFailedError", ["typeorm:TypeORMError", ":Error"]],
  ["@prisma/client:Prisma.PrismaClientKnownRequestError", [":Error"]],
  ["@prisma/client:PrismaClientKnownRequestError", [":Error"]],
]);

function ancestorsOf(origin: Origin): string[] | undefined {
  const name = nestNameOf(origin) ?? "";
  if (name === "HttpException" || (name.endsWith("Exception") && statusNamed(name))) return HTTP_ANCESTORS;
  return INSTALLED.get(`${origin.package}:${origin.name}`) ?? httpErrorsAncestors(origin);
}

/** A filter that serves several transports asks for the context's type. */
function truthOverHttp(claim: string): boolean | undefined {
  const type = /^"(\w+)"==.*\.(?:getType\(\)|contextType)$/.exec(claim)?.[1];
  return type === undefined ? undefined : type === "http";
}

export function errorsOf(major: number | undefined): HttpErrors {
  return new HttpErrors(
    ancestorsOf,
    (value, type) => treat(value, type, major),
    truthOverHttp,
    undefined,
    isServiceMethod,
  );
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
