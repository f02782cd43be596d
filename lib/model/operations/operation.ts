import type { Span } from "../../source/files/source-file.js";
import { isMethod } from "../../source/evaluate/classes.js";
import type { Route } from "../route.js";
import { type DocComment, docCommentBefore } from "../shapes/index.js";
import { type Annotations, annotationsOf } from "./annotations.js";
import { type Body, bodyOf, Parameters } from "./request.js";
import { type Response, responsesOf } from "./responses.js";

type Labels = Pick<
  Annotations,
  "hidden" | "operationId" | "summary" | "description" | "tags" | "deprecated" | "security" | "extensions"
>;

/** A route as its clients see it: what its code shows, with its annotations put over that. */
export class Operation {
  private readonly doc: DocComment | undefined;
  private knownParameters?: Parameters;

  constructor(readonly route: Route) {
    this.doc = placesOfDoc(route).map(docCommentBefore).find(Boolean);
  }

  get labels(): Labels {
    const stated = annotationsOf(this.route);
    const tag = (wanted: string): string | undefined => this.doc?.tags.find(({ name }) => name === wanted)?.text;
    const text = this.doc?.text ?? "";
    const [first = "", ...rest] = tag("summary") ? [tag("summary"), text] : text.split(/\n\s*\n/);
    const group = this.route.controller?.name.replace(/(?<=.)Controller$/, "");
    return {
      ...stated,
      hidden: stated.hidden || tag("hidden") !== undefined,
      summary: stated.summary ?? (first.replace(/\s*\n\s*/g, " ") || undefined),
      description: stated.description ?? tag("description") ?? tag("remarks") ?? (rest.join("\n\n") || undefined),
      deprecated: stated.deprecated ?? tag("deprecated") !== undefined,
      tags: stated.tags?.length ? [...new Set(stated.tags)] : group ? [group] : undefined,
    };
  }

  get parameters(): Parameters {
    return (this.knownParameters ??= new Parameters(this.route, this.doc));
  }

  get body(): Body | undefined {
    return bodyOf(this.route, this.doc);
  }

  get responses(): Response[] {
    return responsesOf(this.route, this.doc);
  }
}

/** Before the call that declares the route, before the handler's decorators or name, or before its variable. */
function placesOfDoc({ span, handler }: Route): Span[] {
  const fromLineStart = (at: Span): Span => {
    const line = at.file.text.slice(at.file.text.lastIndexOf("\n", at.start) + 1, at.start);
    return { ...at, start: at.start - line.trimStart().length };
  };
  if (!handler) return [span, fromLineStart(span)];
  const { node, fn, file } = handler.frame;
  const member = fn.home?.node.body.body.filter(isMethod).find(({ value }) => value === node);
  if (member)
    return [file.span(member.decorators[0] ?? member), ...member.decorators.map((one) => file.span(one)), handler.span];
  return [span, fromLineStart(span), fromLineStart(handler.extent)];
}
