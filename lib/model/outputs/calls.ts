import type { CallExpression, Node } from "oxc-parser";
import { frameCalledBy, methodNameOf, receiverOf } from "../../flow/callees.js";
import { Frame } from "../../source/evaluate/frame.js";
import { unwrap } from "../../source/syntax.js";
import { originOf } from "../../source/values/terms.js";
import { shapeOf, shapeOfClass } from "../shapes/index.js";
import {
  assigned,
  type Content,
  contentOfShape,
  copied,
  FOREIGN,
  hasKey,
  itemsIn,
  modelsAmong,
  without,
} from "./content.js";
import { hiddenFieldsOf, mayHaveToJson } from "./hidden-fields.js";
import type { Trace } from "./trace.js";

const KEEPS_ITEMS = /^(?:filter|slice|sort|toSorted|reverse|toReversed)$/;
const TAKES_ITEM = /^(?:find|findLast|at|pop|shift)$/;
/** An installed function that is called with one of these words may leave fields out. */
const MAY_LEAVE_OUT =
  /select|omit|pick|exclude|project|attributes|plain|sanitiz|serializ|parse|map\b|\.then\b|\.pipe\b/i;

export function contentOfCall(call: CallExpression, trace: Trace): readonly Content[] {
  const { frame } = trace;
  const called = frameCalledBy(call, frame);
  if (called)
    return (
      trace.into(
        called,
        call.arguments.map((node) => () => trace.of(node)),
      )?.result ?? []
    );
  const known = ofKnownFunction(call, trace) ?? ofRepository(call, trace) ?? ofListMethod(call, trace);
  if (known) return known;
  // A variable may hold a choice of columns, or a query that has made one.
  const isChosen = MAY_LEAVE_OUT.test(frame.file.textOf(call)) || /select/i.test(frame.file.textOf(frame.node));
  return isChosen || !receiverOf(call) ? [] : FOREIGN;
}

function ofKnownFunction(call: CallExpression, trace: Trace): readonly Content[] | undefined {
  const { frame } = trace;
  const [first, ...others] = call.arguments;
  const name = originOf(frame.valueOf(call.callee))?.name;
  if (!first) return undefined;
  switch (name) {
    case "Promise.resolve":
    case "Object.freeze":
    case "of":
      return trace.of(first);
    case "JSON.parse": {
      const text = unwrap(first);
      const isRoundTrip = text.type === "CallExpression" && frame.file.textOf(text.callee) === "JSON.stringify";
      const [value, replacer] = isRoundTrip ? text.arguments : [];
      const contents = value && !replacer ? trace.of(value) : [];
      const hasToJson = modelsAmong(contents).some(({ model }) => model.class && mayHaveToJson(model.class));
      return hasToJson ? [] : copied(contents, frame.file.span(call));
    }
    case "structuredClone":
      return copied(trace.of(first), frame.file.span(call));
    case "Object.assign": {
      const target = trace.of(first);
      const sources = others.map((node) => trace.of(node));
      if (unwrap(first).type !== "ObjectExpression") return assigned(target, (key) => hasKey(sources.flat(), key));
      const isOverwritten = (key: string): boolean =>
        others.slice(1).some((node) => frame.file.textOf(node).includes(key));
      return without([...target, ...copied(sources.flat(), frame.file.span(call))], isOverwritten);
    }
    case "plainToInstance":
    case "plainToClass": {
      const [made, given] = [frame.valueOf(first), others.length === 1 && others[0] ? trace.of(others[0]) : []];
      const model = made.kind === "class" ? shapeOfClass(made) : undefined;
      if (model?.kind !== "object") return [];
      const fields = hiddenFieldsOf(model).filter(({ isReadIn, property }) => isReadIn && hasKey(given, property.name));
      return [{ kind: "model", model, fields }];
    }
    default:
      return undefined;
  }
}

/** A call on a field that is declared as TypeORM's `Repository<Entity>`. */
function ofRepository(call: CallExpression, trace: Trace): readonly Content[] | undefined {
  const receiver = receiverOf(call);
  const field = receiver && trace.fieldAt(unwrap(receiver));
  const entity = field?.type?.type === "TSTypeReference" ? field.type.typeArguments?.params[0] : undefined;
  if (!field || !entity || field.shape.kind !== "unknown" || field.shape.origin?.package !== "typeorm")
    return undefined;
  const [method = "", [first]] = [methodNameOf(call), call.arguments];
  const stored = contentOfShape(shapeOf(entity, field.scope), true);
  if (method === "save" || method === "create") {
    const given = first ? trace.of(first) : [];
    return method === "save" ? given : without(stored, (name) => !hasKey(given, name));
  }
  if (!/^find(?:One)?(?:By)?(?:OrFail)?$/.test(method) || (!method.includes("By") && first && maySelect(first, trace)))
    return [];
  return method.includes("One") ? stored : [{ kind: "list", items: stored }];
}

function maySelect(options: Node, { frame }: Trace): boolean {
  const value = frame.valueOf(options);
  return value.kind !== "object" || value.open || value.properties.has("select");
}

function ofListMethod(call: CallExpression, trace: Trace): readonly Content[] | undefined {
  const [method = "", receiver, [first]] = [methodNameOf(call), receiverOf(call), call.arguments];
  const isMap = method === "map" || method === "then";
  if (!receiver || !(isMap || KEEPS_ITEMS.test(method) || TAKES_ITEM.test(method))) return undefined;
  const contents = trace.of(receiver);
  if (!isMap) {
    const lists = contents.filter(({ kind }) => kind === "list");
    return lists.length === 0 ? undefined : KEEPS_ITEMS.test(method) ? lists : itemsIn(lists);
  }
  const callback = first && trace.frame.valueOf(first);
  if (callback?.kind !== "function") return [];
  const result =
    trace.into(new Frame(callback), [() => (method === "map" ? itemsIn(contents) : contents)])?.result ?? [];
  return method === "map" ? [{ kind: "list", items: result }] : result;
}
