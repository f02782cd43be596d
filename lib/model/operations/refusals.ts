import type { Code } from "../code/code.js";
import type { ErrorValue } from "../code/failures.js";
import { catchesClass } from "../filter.js";
import type { Route } from "../route.js";
import { schemaOfResult } from "../schemas/expressions.js";
import { annotationsOf } from "./annotations.js";
import { type Answer, answersSentBy, statusesRaisedBy } from "./answers.js";

/** What a request gets in place of the handler's answer: from errors, from filters, and for input that is not valid. */
export function refusalsOf(route: Route): Answer[] {
  const { refusalStatus, refusalBody, inputRefusals = [] } = annotationsOf(route);
  const filters = [...route.filters, ...route.bindings].flatMap(({ code }) => code ?? []);
  const running = route.handler ? [route.handler, ...filters] : filters;
  const errors = running.flatMap(({ failures }) => failures.escaping.flatMap(({ error }) => error ?? []));
  const statuses = [
    ...running.flatMap(statusesRaisedBy),
    ...filters.flatMap((code) => answersSentBy(code, undefined).flatMap(({ status }) => status ?? [])),
  ];
  const byGuards = [
    ...(refusalStatus && filters.some(saysNo) ? [refusalStatus] : []),
    ...(route.filters.some(({ authenticates }) => authenticates) ? [401] : []),
  ];
  const answers: Answer[] = [
    ...statuses.filter((status) => status >= 400).map((status) => ({ status })),
    ...byGuards.map((status) => ({ status, schema: refusalBody })),
    ...inputRefusals,
    ...errors.flatMap((error) => answersTo(error, route)),
  ];
  // A schema for only some of the bodies that come with a status would rule the others out.
  const undescribed = new Set(answers.filter(({ schema }) => !schema).map(({ status }) => status));
  return answers.map((answer) =>
    answer.schema?.name && undescribed.has(answer.status) ? { status: answer.status } : answer,
  );
}

function saysNo({ contract, ways }: Code): boolean {
  return contract.result === "verdict" && ways.some(({ exit, truth }) => exit !== "throw" && truth !== true);
}

function answersTo(error: ErrorValue, route: Route): Answer[] {
  const answering = route.exceptionFilters.filter(({ delegates }) => !delegates);
  const isLeftAlone = answering.every((one) => catchesClass(one, error.class) === false);
  const schema = isLeftAlone ? annotationsOf(route).bodyOfError?.(error) : undefined;
  const own = error.isHttp && error.status !== undefined ? [{ status: error.status, schema }] : [];
  const filter = answering.find((one) => catchesClass(one, error.class));
  // What a filter for all errors answers depends on tests of the error, which are not followed.
  if (!filter?.code || (filter.catches === "all" && filter.status === undefined)) return own;
  const { code } = filter;
  const status = filter.status ?? code.contract.defaultStatus;
  const sent = answersSentBy(code, status);
  if (sent.length === 0 && code.contract.result === "body" && status)
    return [{ status, schema: schemaOfResult(code.frame) }];
  return sent.flatMap((answer) => (answer.status === undefined ? own : [answer]));
}
