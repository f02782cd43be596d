import { textOf } from "../../source/files/source-file.js";
import { type ObjectShape, present, type Property } from "../shapes/index.js";
import type { Context } from "./property-fault.js";
import type { Use } from "./uses.js";
import { decorationOf } from "./validators.js";
import { itemShapeOf } from "./value-types.js";

const NOT_FOR_CLIENTS =
  /["']binary["']|\bApiHideProperty\b|\breadOnly:\s*true|^@(?:\w*Column|[Pp]rop|(?:One|Many)To\w+)\(/;

/** Whether a property is left without a validator on purpose, because no client is meant to send it. */
export function isServerSide(use: Use, context: Context): boolean {
  const { property, model } = use;
  return (
    decorationOf(property).exclude !== undefined ||
    isNotForClients(property) ||
    isUndocumented(property, model) ||
    isSetByServer(property, model.class?.name, context) ||
    isBorrowedFromOutput(use, context)
  );
}

/** An upload that is only documented here, a column of an entity, or one that is hidden from clients. */
export function isNotForClients({ shape, decorators }: Property): boolean {
  const isFile = present(itemShapeOf(shape) ?? shape).kind === "binary";
  return isFile || decorators.some(({ span }) => NOT_FOR_CLIENTS.test(textOf(span)));
}

/** An optional property that alone is left out of a documented model is for the server's own calls. */
function isUndocumented({ optional, decorators }: Property, { properties }: ObjectShape): boolean {
  const isDocumented = (property: Property): boolean =>
    property.decorators.some((one) => one.kind === "installed" && one.origin.name.startsWith("ApiProperty"));
  const decorated = properties.filter((property) => property.decorators.length > 0);
  return optional && decorators.length === 0 && decorated.length > 1 && decorated.every(isDocumented);
}

/** Code assigns it, or writes it over a copy of the model with a value from elsewhere. */
export function isSetByServer({ name }: Property, model: string | undefined, context: Context): boolean {
  if (model === undefined || !/^\w+$/.test(name)) return false;
  const assigned = `(?<!\\bthis)\\.${name}\\s*(?:\\?\\?|\\|\\|)?=[^=]`;
  const overwritten = `\\.\\.\\.(\\w+),(?:[^{};]{0,200},)?\\s*${name}\\s*(?:[,}]|:(?![^\\n]*\\b\\1\\.${name}\\b))`;
  return context.textsMatching(new RegExp(`${assigned}|${overwritten}`)).some((text) => text.includes(model));
}

/** An input that extends or holds a class of results has some properties that are only ever sent back. */
function isBorrowedFromOutput({ property: { owner }, route }: Use, context: Context): boolean {
  const isBound = route.inputs.some(({ shape }) => {
    const model = present(itemShapeOf(shape) ?? shape);
    return model.kind === "object" && model.class === owner;
  });
  if (isBound || !owner?.name || !/^\w+$/.test(owner.name)) return false;
  const produced = new RegExp(`(?:\\):\\s*(?:Promise<)?|\\breturn new |\\bplainTo\\w+\\(\\s*)${owner.name}\\b`);
  return context.textsMatching(produced).length > 0;
}
