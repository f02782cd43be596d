import { textOf } from "../../source/files/source-file.js";
import { memoised } from "../../source/memoised.js";
import type { Application } from "../application.js";

const SUCCESS_IN_BODY = /\bstatusCode:\s*(?:20\d|\w+\.(?:OK|CREATED))\b/;
const CONTROLLERS_FOR_A_CONVENTION = 3;

/** Whether an application puts a status into its bodies as a rule, so that its clients look for it there. */
export const answersInEnvelopes = memoised(({ routes }: Application): boolean => {
  const wrapping = routes.filter(({ handler }) => handler && SUCCESS_IN_BODY.test(textOf(handler.extent)));
  return new Set(wrapping.map(({ controller }) => controller)).size >= CONTROLLERS_FOR_A_CONVENTION;
});
