import { dirname } from "node:path";
import type { Node } from "oxc-parser";
import { methodNameOf, receiverOf } from "../../flow/callees.js";
import { contained } from "../../source/contained.js";
import type { Frame } from "../../source/evaluate/frame.js";
import { contains, type Span } from "../../source/files/source-file.js";
import { returnedBy, walk } from "../../source/syntax.js";
import { stepsOf } from "../../source/values/terms.js";
import type { Serializer } from "../inputs/input.js";
import type { Route } from "../route.js";
import { type Content, type ModelContent, modelsAmong } from "./content.js";
import { type HiddenField, mayHaveToJson } from "./hidden-fields.js";
import { Trace } from "./trace.js";

/** Hidden fields of a model that a handler sends. */
export interface Exposure {
  /** It is in a `plain` object, is `sent` past the serializer, or is returned where there is `none`. */
  readonly kind: "plain" | "sent" | "none";
  readonly span: Span;
  readonly model: string;
  readonly fields: readonly string[];
  /** Where it became a plain object, if that is outside the handler. */
  readonly origin?: Span;
  /** A sentence that says how a serializer is bound. */
  readonly advice?: string;
}

const USES_TRANSFORMER = /class-transformer/;

export function exposuresOf(route: Route): Exposure[] {
  const { handler } = route;
  if (!handler || route.opaque || !usesTransformer(route)) return [];
  return contained(() => [...sentBy(handler.frame), ...returnedWith(route.readSerializer?.(route), handler.frame)], []);
}

function usesTransformer({ application: { sources }, span }: Route): boolean {
  const declared = sources?.interpreter.workspace.packages.rangeOf("class-transformer", dirname(span.file.path));
  return declared !== undefined || Boolean(sources?.filesMatching(USES_TRANSFORMER).length);
}

function sentBy(frame: Frame): Exposure[] {
  const bodies: Node[] = [];
  walk(frame.node, (node) => {
    if (node.type !== "CallExpression" || !/^(?:json|jsonp|send)$/.test(methodNameOf(node) ?? "")) return;
    const [receiver, [body]] = [receiverOf(node), node.arguments];
    const target = receiver && frame.valueOf(receiver);
    const [root] = target?.kind === "term" ? stepsOf(target) : [];
    if (body && root?.step === "root" && root.name === "response") bodies.push(body);
  });
  const trace = new Trace(frame);
  return bodies.flatMap((body) =>
    modelsAmong(trace.afterClearing(trace.of(body)))
      .filter(isSentWhole)
      .flatMap((content) => exposure("sent", content, content.fields, frame.file.span(body))),
  );
}

function returnedWith(serializer: Serializer | undefined, frame: Frame): Exposure[] {
  if (!serializer) return [];
  const trace = new Trace(frame);
  return returnedBy(frame.node).flatMap((node) => {
    const contents: readonly Content[] = node ? trace.asReturned(trace.of(node)) : [];
    return modelsAmong(contents).flatMap((content) => {
      const [returned, { plainAt }] = [frame.file.span(node as Node), content];
      if (!serializer.runs) {
        const found = isSentWhole(content) ? exposure("none", content, content.fields, returned) : [];
        return found.map((one) => ({ ...one, advice: serializer.advice }));
      }
      if (!plainAt || serializer.coversPlainObjects) return [];
      const fields = content.fields.filter((field) => isHiddenFrom(serializer.groups, field));
      if (contains(frame.file.span(frame.node), plainAt)) return exposure("plain", content, fields, plainAt);
      return exposure("plain", content, fields, returned).map((one) => ({ ...one, origin: plainAt }));
    });
  });
}

function isSentWhole({ plainAt, model }: ModelContent): boolean {
  return plainAt !== undefined || (model.class !== undefined && !mayHaveToJson(model.class));
}

function isHiddenFrom(groups: readonly string[] | undefined, field: HiddenField): boolean {
  return field.groups.length === 0 || (groups !== undefined && !field.groups.some((group) => groups.includes(group)));
}

function exposure(
  kind: Exposure["kind"],
  { model }: ModelContent,
  fields: readonly HiddenField[],
  span: Span,
): Exposure[] {
  const names = fields.map(({ property }) => property.name);
  return names.length > 0 ? [{ kind, span, model: model.name ?? "anonymous", fields: names }] : [];
}
