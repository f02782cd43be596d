import type { Application } from "../../model/index.js";
import { textOf } from "./wording.js";

const SUCCESS_IN_BODY = /\bstatusCode:\s*(?:20\d|\w+\.(?:OK|CREATED))\b/;
const CONTROLLERS_FOR_A_CONVENTION = 3;

const verdicts = new WeakMap<Application, boolean>();

/** Whether an application puts a status into its bodies as a rule, so that its clients look for it there. */
export function answersInEnvelopes(application: Application): boolean {
  let verdict = verdicts.get(application);
  if (verdict === undefined) {
    const wrapping = application.routes.filter(
      ({ handler }) => handler && SUCCESS_IN_BODY.test(textOf(handler.extent)),
    );
    verdict = new Set(wrapping.map(({ controller }) => controller)).size >= CONTROLLERS_FOR_A_CONVENTION;
    verdicts.set(application, verdict);
  }
  return verdict;
}
