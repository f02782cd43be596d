// Written by `npm run generate`, from the files in this folder.
import noBodyOnGet from "./no-body-on-get.js";
import noBypassedCatch from "./no-bypassed-catch.js";
import noFailOpenFilter from "./no-fail-open-filter.js";
import noMaskedException from "./no-masked-exception.js";
import noUnhandledException from "./no-unhandled-exception.js";
import noUnhandledRejection from "./no-unhandled-rejection.js";
import noUnknownParam from "./no-unknown-param.js";
import noUnthrownException from "./no-unthrown-exception.js";
import requireFilterNext from "./require-filter-next.js";
import requireResponse from "./require-response.js";

export const rules = {
  "no-body-on-get": noBodyOnGet,
  "no-bypassed-catch": noBypassedCatch,
  "no-fail-open-filter": noFailOpenFilter,
  "no-masked-exception": noMaskedException,
  "no-unhandled-exception": noUnhandledException,
  "no-unhandled-rejection": noUnhandledRejection,
  "no-unknown-param": noUnknownParam,
  "no-unthrown-exception": noUnthrownException,
  "require-filter-next": requireFilterNext,
  "require-response": requireResponse,
};
