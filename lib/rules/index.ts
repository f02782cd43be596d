// Written by `npm run generate`, from the files in this folder.
import noBodyOnGet from "./no-body-on-get.js";
import noBypassedCatch from "./no-bypassed-catch.js";
import noDoubleResponse from "./no-double-response.js";
import noExposedField from "./no-exposed-field.js";
import noFailOpenFilter from "./no-fail-open-filter.js";
import noIgnoredRoute from "./no-ignored-route.js";
import noIneffectiveFilter from "./no-ineffective-filter.js";
import noLostStatus from "./no-lost-status.js";
import noMaskedException from "./no-masked-exception.js";
import noMisorderedFilter from "./no-misordered-filter.js";
import noShadowedExceptionFilter from "./no-shadowed-exception-filter.js";
import noShadowedRoute from "./no-shadowed-route.js";
import noUnconvertedParam from "./no-unconverted-param.js";
import noUnhandledException from "./no-unhandled-exception.js";
import noUnhandledRejection from "./no-unhandled-rejection.js";
import noUnknownParam from "./no-unknown-param.js";
import noUnthrownException from "./no-unthrown-exception.js";
import noUnusedParam from "./no-unused-param.js";
import noUnvalidatedInput from "./no-unvalidated-input.js";
import openapiMatchesHandler from "./openapi-matches-handler.js";
import pathStyle from "./path-style.js";
import requireFilterNext from "./require-filter-next.js";
import requireGuard from "./require-guard.js";
import requireResponse from "./require-response.js";
import requireReturnType from "./require-return-type.js";
import resourcefulActions from "./resourceful-actions.js";
import validPath from "./valid-path.js";
import validatorMatchesType from "./validator-matches-type.js";

export const rules = {
  "no-body-on-get": noBodyOnGet,
  "no-bypassed-catch": noBypassedCatch,
  "no-double-response": noDoubleResponse,
  "no-exposed-field": noExposedField,
  "no-fail-open-filter": noFailOpenFilter,
  "no-ignored-route": noIgnoredRoute,
  "no-ineffective-filter": noIneffectiveFilter,
  "no-lost-status": noLostStatus,
  "no-masked-exception": noMaskedException,
  "no-misordered-filter": noMisorderedFilter,
  "no-shadowed-exception-filter": noShadowedExceptionFilter,
  "no-shadowed-route": noShadowedRoute,
  "no-unconverted-param": noUnconvertedParam,
  "no-unhandled-exception": noUnhandledException,
  "no-unhandled-rejection": noUnhandledRejection,
  "no-unknown-param": noUnknownParam,
  "no-unthrown-exception": noUnthrownException,
  "no-unused-param": noUnusedParam,
  "no-unvalidated-input": noUnvalidatedInput,
  "openapi-matches-handler": openapiMatchesHandler,
  "path-style": pathStyle,
  "require-filter-next": requireFilterNext,
  "require-guard": requireGuard,
  "require-response": requireResponse,
  "require-return-type": requireReturnType,
  "resourceful-actions": resourcefulActions,
  "valid-path": validPath,
  "validator-matches-type": validatorMatchesType,
};
