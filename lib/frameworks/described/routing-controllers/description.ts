import { type Description, meaning, verbs } from "../description.js";

export const ROUTING_CONTROLLERS = {
  name: "routing-controllers",
  from: ["routing-controllers"],
  decorators: {
    ...meaning("controller", "Controller JsonController"),
    ...verbs("Get Post Put Patch Delete Head All"),
    Method: "any-method",
    ...meaning("path", "Param Params"),
    ...meaning("query", "QueryParam QueryParams"),
    ...meaning("body", "Body BodyParam"),
    ...meaning("header", "HeaderParam HeaderParams"),
    Req: "request",
    Res: "response",
    HttpCode: "status",
    UseBefore: "middleware",
    Authorized: "guard",
    ...meaning("other", "UseAfter UseInterceptor Middleware Interceptor OnUndefined OnNull Redirect Render Location"),
    ...meaning("other", "Header ContentType ResponseClassTransformOptions createParamDecorator Ctx State CurrentUser"),
    ...meaning("other", "CookieParam CookieParams Session SessionParam UploadedFile UploadedFiles"),
  },
  result: "body",
  paths: "express4",
  overlap: "first",
} as const satisfies Description;
