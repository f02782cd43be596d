import type { TSType } from "oxc-parser";
import { lineageOf } from "../../source/evaluate/classes.js";
import type { Frame } from "../../source/evaluate/frame.js";
import { readType } from "./read-type.js";
import type { Shape } from "./shape.js";

/** The shape of a type in a method, with the type arguments that the class of `this` gives to the method's class. */
export function shapeInMethod(type: TSType, frame: Frame): Shape {
  return readType(type, { scope: frame.fn.scope, parameters: typeArgumentsOfHome(frame) });
}

function typeArgumentsOfHome({ self, home }: Frame): ReadonlyMap<string, Shape> | undefined {
  if (self.kind !== "instance" || !home?.node.typeParameters) return undefined;
  const { classes } = lineageOf(self.class);
  let parameters = new Map<string, Shape>();
  for (const [index, heir] of classes.entries()) {
    if (heir === home) return parameters;
    const within = { scope: heir.scope, parameters };
    const declared = classes[index + 1]?.node.typeParameters?.params ?? [];
    const given = heir.node.superTypeArguments?.params.slice(0, declared.length) ?? [];
    parameters = new Map(given.map((type, place) => [declared[place]?.name.name ?? "", readType(type, within)]));
  }
  return undefined;
}
