import { expect, test } from "vitest";
import type { LintOptions } from "../../support/lint.js";
import { write, type Application, type ApplicationOptions, type Source } from "./application.js";
import { expectOutcome, type Expectation } from "./expectation.js";
import { lint } from "./lint.js";
import { start, type Request } from "./start.js";
import type { TargetName } from "./targets.js";

export interface LiveCase<Fault> extends ApplicationOptions, Pick<LintOptions, "options" | "settings"> {
  name: string;
  rule: string;
  on: TargetName | TargetName[];
  /** Makes each twin from `wrong` or `right`. Without it, those two are whole applications. */
  app?: (fault: Fault, on: TargetName) => Source;
  wrong: Fault;
  right: Fault;
  /** A part of the finding's message, or a pattern for it. */
  message: string | RegExp;
  /** Other rules that may report an error on the wrong twin. */
  also?: string[];
  /** Several are sent in order, and the last is judged. */
  request: Request | Request[];
  fails: Expectation;
  answers: Expectation;
}

async function outcomeOf(application: Application, requests: Request[]) {
  const server = await start(application);
  let outcome;
  for (const request of requests) {
    outcome = await server.request(request);
    if (outcome.crash !== undefined) break;
  }
  await server.stop();
  return outcome;
}

const summary = ({ file, line, ruleId, message }) => `${file}:${line} ${ruleId}: ${message}`;

/** One test for each target: the wrong twin fails as its finding says, and the mended one is clean and answers. */
export function showsLive<Fault>(live: LiveCase<Fault>) {
  const { rule, options, settings, also = [], app = (whole) => whole as Source } = live;
  const requests = [live.request].flat();
  const isOwn = (finding) => finding.ruleId === `routewise/${rule}`;
  const isError = (finding) => finding.severity === 2;

  for (const on of [live.on].flat()) {
    test(`${rule}: ${live.name} (${on})`, async () => {
      const wrong = await write(on, app(live.wrong, on), live);
      const right = await write(on, app(live.right, on), live);

      const failure = await outcomeOf(wrong, requests);
      expectOutcome(failure, live.fails, "The wrong twin gave");
      const answer = await outcomeOf(right, requests);
      expectOutcome(answer, live.answers, "The mended twin gave");
      expect(() => expectOutcome(answer, live.fails), "`fails` must not fit the mended twin").toThrow();

      const findings = await lint(wrong, { rule, options, settings });
      const messages = findings.filter(isOwn).map(({ message }) => message);
      const wanted =
        typeof live.message === "string" ? expect.stringContaining(live.message) : expect.stringMatching(live.message);
      expect(messages, `Findings on the wrong twin:\n${findings.map(summary).join("\n")}\n`).toContainEqual(wanted);
      const others = findings.filter((it) => !isOwn(it) && !also.some((name) => it.ruleId === `routewise/${name}`));
      expect(others.filter(isError).map(summary), "Other errors on the wrong twin").toEqual([]);

      const remaining = await lint(right, { rule, options, settings });
      expect(remaining.filter(isError).map(summary), "Errors on the mended twin").toEqual([]);
    });
  }
}
