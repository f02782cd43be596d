import type { Code } from "../code/code.js";
import type { ErrorValue } from "../code/failures.js";
import { catchesClass } from "../filter.js";
import { checkedClassIn } from "../inputs/validators.js";
import type { Route } from "../route.js";
import { anyOf, schemaOfResult } from "../schemas/expressions.js";
import { allows, type Schema } from "../schemas/schema.js";
import { alternativesOf, type DocComment, type Shape } from "../shapes/index.js";
import { annotationsOf } from "./annotations.js";
import { type Answer, answersSentBy, statusesRaisedBy, statusSetOn } from "./answers.js";

export interface Response {
  /** A number, a range such as `4XX`, or `default` for a status that cannot be read. */
  readonly status: string;
  readonly description?: string;
  /** By media type. */
  readonly content: ReadonlyMap<string, Schema>;
}

const HAS_NO_BODY = /^(?:1..|20[45]|304)$/;

export function responsesOf(route: Route, doc: DocComment | undefined): Response[] {
  const { responses: stated = [], produces, textType } = annotationsOf(route);
  const mediaTypeOf = (schema: Schema, known?: string): string => {
    if (allows(schema.shape, "binary")) return known ?? "application/octet-stream";
    return known ?? (isText(schema) ? textType : undefined) ?? "application/json";
  };
  const options = new Map<string, Map<string, Schema[]>>();
  for (const { status, schema, mediaType } of [...successesOf(route), ...refusalsOf(route)]) {
    const key = status !== undefined && status >= 100 && status < 600 ? String(status) : "default";
    const content = options.get(key) ?? new Map<string, Schema[]>();
    options.set(key, content);
    if (!schema || isNothing(schema)) continue;
    const type = mediaTypeOf(schema, (key < "300" ? produces : undefined) ?? mediaType);
    content.set(type, [...(content.get(type) ?? []), schema]);
  }
  const returns = doc?.tags.find(({ name }) => /^returns?$/.test(name))?.text.replace(/^\{.*?\}\s*/s, "") || undefined;
  const responses = new Map<string, Response>();
  for (const [status, byType] of options) {
    const content = new Map([...byType].map(([type, schemas]) => [type, anyOf(schemas)]));
    responses.set(status, { status, content, description: status < "300" ? returns : undefined });
  }
  for (const { status, schema, mediaType, description } of stated) {
    const known = responses.get(status);
    const keepsKnown = !schema || (schema.shape?.kind === "unknown" && known?.content.size);
    const type = schema && mediaTypeOf(schema, mediaType ?? (status < "300" ? produces : undefined));
    const content = keepsKnown || !type ? (known?.content ?? new Map<string, Schema>()) : new Map([[type, schema]]);
    responses.set(status, { status, content, description: description || known?.description });
  }
  const isBare = ({ status }: Response): boolean => route.method === "HEAD" || HAS_NO_BODY.test(status);
  const all = [...responses.values()].map((response) =>
    isBare(response) ? { ...response, content: new Map() } : response,
  );
  return all.length > 0 ? all : [{ status: "default", content: new Map() }];
}

function isText({ shape, keywords, anyOf: options }: Schema): boolean {
  if (options) return options.every(isText);
  const isString = (one: Shape): boolean =>
    one.kind === "string" || (one.kind === "literal" && typeof one.value === "string");
  return shape ? alternativesOf(shape).every(isString) : keywords?.type === "string";
}

function isNothing({ shape, anyOf: options }: Schema): boolean {
  return options ? options.every(isNothing) : shape?.kind === "undefined" || shape?.kind === "never";
}

/** What the handler answers, or gives the framework to send. */
function successesOf(route: Route): Answer[] {
  const { handler, status } = route;
  const { result } = annotationsOf(route);
  if (!handler) return [{ status: undefined }];
  const sent = answersSentBy(handler, status).map((answer) =>
    result && answer.schema && answer.status === status ? { ...answer, schema: result } : answer,
  );
  const ways = handler.ways.filter(({ possible, exit }) => possible && exit !== "throw");
  const unanswered = ways.filter((way) => !way.has("answer", "next") && !way.all("handoff").some(({ ways }) => ways));
  if (handler.ways.length > 0 && unanswered.length === 0) return sent;
  const set = new Set(unanswered.length > 0 ? unanswered.map((way) => statusSetOn(way.effects)) : [undefined]);
  if (handler.contract.result !== "body") {
    const isHandedOver =
      unanswered.length === 0 || handler.contract.result === "response" || unanswered.some((way) => way.has("handoff"));
    const lacksSuccess = !sent.some((answer) => (answer.status ?? 0) < 400);
    const left = [...set].filter((one) => one !== undefined || (isHandedOver && lacksSuccess) || result);
    return [
      ...sent,
      ...left.map((one) => ({ status: one === "unknown" ? undefined : (one ?? status), schema: result })),
    ];
  }
  const schema = result ?? schemaOfResult(handler.frame);
  const returned = [...set].flatMap((one) =>
    one ? { status: one === "unknown" ? undefined : one, schema } : answersWith(schema, route),
  );
  return [...sent, ...returned];
}

/** What a result comes to when the handler sets no status. */
function answersWith(schema: Schema, route: Route): Answer[] {
  const { emptyStatus } = annotationsOf(route);
  const usual = { status: route.status, schema };
  if (emptyStatus !== undefined && isNothing(schema)) return [{ status: emptyStatus }];
  const mayBeEmpty = emptyStatus !== undefined && (schema.optional ?? allows(schema.shape, "undefined"));
  const mapped = (route.resultStatuses ?? []).map(({ type, status }) => {
    const shape = schema.shape && alternativesOf(schema.shape).find(({ name }) => name === type);
    return { status, schema: shape ? { shape } : schema };
  });
  return [usual, ...mapped, ...(mayBeEmpty ? [{ status: emptyStatus }] : [])];
}

/** What the request gets in place of that: from errors, from filters, and for input that is not valid. */
function refusalsOf(route: Route): Answer[] {
  const { refusalStatus } = annotationsOf(route);
  const filters = [...route.filters, ...route.bindings].flatMap(({ code }) => code ?? []);
  const running = route.handler ? [route.handler, ...filters] : filters;
  const errors = running.flatMap(({ failures }) => failures.escaping.flatMap(({ error }) => error ?? []));
  const saysNo = ({ contract, ways }: Code): boolean =>
    contract.result === "verdict" && ways.some(({ exit, truth }) => exit !== "throw" && truth !== true);
  const isValidated = route.inputs.some(({ validation, shape }) => validation?.runs && checkedClassIn(shape));
  const statuses = [
    ...running.flatMap(statusesRaisedBy),
    ...filters.flatMap((code) => answersSentBy(code, undefined).flatMap(({ status }) => status ?? [])),
    ...(refusalStatus && filters.some(saysNo) ? [refusalStatus] : []),
    ...(route.filters.some(({ authenticates }) => authenticates) ? [401] : []),
    ...(isValidated ? [400] : []),
  ];
  return [
    ...statuses.filter((status) => status >= 300).map((status) => ({ status })),
    ...errors.flatMap((error) => answersTo(error, route)),
  ];
}

function answersTo(error: ErrorValue, { exceptionFilters }: Route): Answer[] {
  const own = error.isHttp && error.status !== undefined ? [{ status: error.status }] : [];
  const filter = exceptionFilters.find((one) => !one.delegates && catchesClass(one, error.class));
  // What a filter for all errors answers depends on tests of the error, which are not followed.
  if (!filter?.code || filter.catches === "all") return own;
  const { code } = filter;
  const { result, defaultStatus } = code.contract;
  const sent = answersSentBy(code, defaultStatus);
  if (sent.length === 0 && result === "body" && defaultStatus)
    return [{ status: defaultStatus, schema: schemaOfResult(code.frame) }];
  return sent.flatMap((answer) => (answer.status === undefined ? own : [answer]));
}
