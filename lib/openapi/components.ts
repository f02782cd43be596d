import type { Shape, Span } from "../model/index.js";
import { publishedNameOf } from "../model/schemas/members.js";
import type { Schema } from "../model/schemas/schema.js";
import { compareText, type JsonObject, sortedByKey } from "./json.js";

/** A declared type, or a named schema that a framework supplies. */
type Model = Shape | Schema;

/** A model under `components`. It stands for the text of a `$ref` until all models are known, and can be named. */
class Component {
  name = "";
  schema?: JsonObject;

  constructor(
    readonly model: Model,
    readonly span: Span,
    readonly serial: number,
  ) {}

  toJSON(): string {
    return `#/components/schemas/${this.name || this.serial}`;
  }
}

/** The named models of a document. */
export class Components {
  private readonly byModel = new Map<Model, Component>();

  /** What `JSON.stringify` turns into a reference to the model. */
  referenceTo(model: Model, span: Span): JsonObject {
    const component = this.byModel.get(model) ?? new Component(model, span, this.byModel.size);
    this.byModel.set(model, component);
    return component as unknown as JsonObject;
  }

  has(shape: Shape): boolean {
    return this.byModel.has(shape);
  }

  /** `define` may refer to further models, which are then defined too. */
  defineAll(define: (model: Model, at: Span) => JsonObject): void {
    for (const component of this.byModel.values()) component.schema ??= define(component.model, component.span);
  }

  /** Names the models. Of those with one name, the first by file and line keeps it, and the others are numbered. */
  named(): JsonObject {
    const all = [...this.byModel.values()].sort(
      (a, b) => compareText(a.span.file.path, b.span.file.path) || a.span.start - b.span.start || a.serial - b.serial,
    );
    const wanted = new Set(all.map(({ model }) => nameOf(model)));
    const taken = new Set<string>();
    for (const component of all) {
      const plain = nameOf(component.model);
      let name = plain;
      for (let count = 2; taken.has(name) || (name !== plain && wanted.has(name)); count++) name = `${plain}_${count}`;
      taken.add((component.name = name));
    }
    return sortedByKey(all.map(({ name, schema }) => [name, schema]));
  }
}

/** `Page<User[]>` is `Page_UserArray`, since OpenAPI allows few characters in a name. */
function nameOf(model: Model): string {
  const name = ("kind" in model ? publishedNameOf(model) : model.name) ?? "";
  const words = name.replaceAll("[]", "Array").match(/[\w.-]+/g);
  return words?.join("_") ?? "Model";
}
