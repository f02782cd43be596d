import { contains } from "../../source/files/source-file.js";
import { returnedBy } from "../../source/syntax.js";
import type { Code } from "../code/code.js";
import type { Way } from "../code/ways.js";
import type { Route } from "../route.js";
import { anyOf, NOTHING, schemaOfExpression, schemaOfResult } from "../schemas/expressions.js";
import { allows, type Schema } from "../schemas/schema.js";
import { unionShape } from "../shapes/build.js";
import { alternativesOf, type DocComment, type Shape } from "../shapes/index.js";
import { annotationsOf } from "./annotations.js";
import { type Answer, answersSentBy, statusSetOn } from "./answers.js";
import { refusalsOf } from "./refusals.js";

export interface Response {
  /** A number, a range such as `4XX`, or `default`. */
  readonly status: string;
  readonly description?: string;
  /** It stands for a status that cannot be read. */
  readonly isUnread?: boolean;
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
    content.set(type, [...new Set(content.get(type)).add(schema)]);
  }
  const returns = doc?.tags.find(({ name }) => /^returns?$/.test(name))?.text.replace(/^\{.*?\}\s*/s, "") || undefined;
  const responses = new Map<string, Response>();
  for (const [status, byType] of options) {
    const content = new Map([...byType].map(([type, schemas]) => [type, anyOf(schemas)]));
    responses.set(status, {
      status,
      content,
      description: status < "300" ? returns : undefined,
      isUnread: status === "default",
    });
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
  return all.length > 0 ? all : [{ status: "default", content: new Map(), isUnread: true }];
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
  const isSuccess = (answer: Answer): boolean => (answer.status ?? 0) < 400;
  const sent = answersSentBy(handler, status).map((answer) =>
    result && answer.schema && isSuccess(answer) ? { ...answer, schema: result } : answer,
  );
  const returnsBody = handler.contract.result === "body";
  if (handler.ways.length === 0)
    return returnsBody ? answersWith(result ?? schemaOfResult(handler.frame), route) : [{ status, schema: result }];
  const unanswered = handler.ways.filter(leavesUnanswered);
  const resultOn = resultsOf(handler);
  const left = unanswered.flatMap((way): Answer[] => {
    const set = statusSetOn(way.effects);
    const schema = returnsBody ? (result ?? resultOn(way)) : undefined;
    if (set !== undefined) return [{ status: set === "unknown" ? undefined : set, schema }];
    if (schema) return answersWith(schema, route);
    const isAnsweredElsewhere = handler.contract.result === "response" || way.has("handoff");
    return isAnsweredElsewhere && !sent.some(isSuccess) ? [{ status, schema: result }] : [];
  });
  const answers = [...sent, ...left];
  if (answers.length > 0 || !returnsBody) return answers;
  // A handler that as yet only throws still says by its type what it is to give.
  const promised = result ?? schemaOfResult(handler.frame);
  return isNothing(promised) ? [] : answersWith(promised, route);
}

function leavesUnanswered(way: Way): boolean {
  const hasCallback = way.all("handoff").some(({ ways }) => ways);
  return way.possible && way.exit !== "throw" && !way.has("answer", "next") && !hasCallback;
}

/** What code returns on each way: its declared type, or else what that way's `return` shows. */
function resultsOf({ frame }: Code): (way: Way) => Schema {
  const whole = schemaOfResult(frame);
  if (frame.node.returnType) return () => whole;
  const returned = returnedBy(frame.node).filter((node) => node !== null);
  const schemas = new Map(returned.map((node) => [node, schemaOfExpression(node, frame)]));
  return ({ valueSpan: at, exit }) => {
    if (!at || exit !== "return") return NOTHING;
    const node = returned.find((one) => contains(frame.file.span(one), at));
    return (node && schemas.get(node)) ?? whole;
  };
}

/** What a result comes to when the handler sets no status. */
function answersWith(schema: Schema, route: Route): Answer[] {
  const { status: always, emptyStatus } = annotationsOf(route);
  if (always !== undefined) return [{ status: always, schema }];
  const usual = { status: route.status, schema: withoutMapped(schema, route) };
  if (emptyStatus !== undefined && isNothing(schema)) return [{ status: emptyStatus }];
  const mayBeEmpty = emptyStatus !== undefined && (schema.optional ?? allows(schema.shape, "undefined"));
  const mapped = (route.resultStatuses ?? []).map(({ type, status }) => {
    const shape = schema.shape && alternativesOf(schema.shape).find(({ name }) => name === type);
    return { status, schema: shape ? { shape } : schema };
  });
  return [usual, ...mapped, ...(mayBeEmpty ? [{ status: emptyStatus }] : [])];
}

/** A result without those of its types that have a status of their own. */
function withoutMapped(schema: Schema, { resultStatuses = [] }: Route): Schema {
  const options = schema.shape ? alternativesOf(schema.shape) : [];
  const left = options.filter(({ name }) => !resultStatuses.some(({ type }) => type === name));
  return left.length > 0 && left.length < options.length ? { ...schema, shape: unionShape(left) } : schema;
}
