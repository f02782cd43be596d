import type { Shape, Span } from "../model/index.js";
import { publishedNameOf } from "../model/schemas/members.js";
import { compareText, type JsonObject, sortedByKey } from "./json.js";

/** A model under `components`. It stands for the text of a `$ref` until all models are known, and can be named. */
class Component {
  name = "";
  schema?: JsonObject;

  constructor(
    readonly shape: Shape,
    readonly span: Span,
    readonly serial: number,
  ) {}

  toJSON(): string {
    return `#/components/schemas/${this.name || this.serial}`;
  }
}

/** The named models of a document. */
export class Components {
  private readonly byShape = new Map<Shape, Component>();

  /** What `JSON.stringify` turns into a reference to the model. */
  referenceTo(shape: Shape, span: Span): JsonObject {
    const component = this.byShape.get(shape) ?? new Component(shape, span, this.byShape.size);
    this.byShape.set(shape, component);
    return component as unknown as JsonObject;
  }

  has(shape: Shape): boolean {
    return this.byShape.has(shape);
  }

  /** `define` may refer to further models, which are then defined too. */
  defineAll(define: (shape: Shape, at: Span) => JsonObject): void {
    for (const component of this.byShape.values()) component.schema ??= define(component.shape, component.span);
  }

  /** Names the models. Of those with one name, the first by file and line keeps it, and the others are numbered. */
  named(): JsonObject {
    const all = [...this.byShape.values()].sort(
      (a, b) => compareText(a.span.file.path, b.span.file.path) || a.span.start - b.span.start || a.serial - b.serial,
    );
    const wanted = new Set(all.map(({ shape }) => nameOf(shape)));
    const taken = new Set<string>();
    for (const component of all) {
      const plain = nameOf(component.shape);
      let name = plain;
      for (let count = 2; taken.has(name) || (name !== plain && wanted.has(name)); count++) name = `${plain}_${count}`;
      taken.add((component.name = name));
    }
    return sortedByKey(all.map(({ name, schema }) => [name, schema]));
  }
}

/** `Page<User[]>` is `Page_UserArray`, since OpenAPI allows few characters in a name. */
function nameOf(shape: Shape): string {
  const name = publishedNameOf(shape) ?? "";
  const words = name.replaceAll("[]", "Array").match(/[\w.-]+/g);
  return words?.join("_") ?? "Model";
}
