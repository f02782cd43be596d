import { type Description, meaning, verbs } from "../description.js";

export const TSOA = {
  name: "tsoa",
  from: ["tsoa", "@tsoa/runtime"],
  decorators: {
    Route: "controller",
    ...verbs("Get Post Put Patch Delete Options Head"),
    Path: "path",
    ...meaning("query", "Query Queries"),
    ...meaning("body", "Body BodyProp"),
    Header: "header",
    Request: "request",
    Middlewares: "middleware",
    Security: "guard",
    SuccessResponse: "status",
    ...meaning("other", "NoSecurity Res Inject FormField UploadedFile UploadedFiles Response Produces Consumes"),
    ...meaning("other", "Tags OperationId Example Deprecated Hidden Extension"),
  },
  arguments: "by-name",
  result: "body",
  paths: "braces",
  overlap: "first",
} as const satisfies Description;
