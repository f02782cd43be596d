import { lineageOf } from "../../source/evaluate/classes.js";
import { textOf } from "../../source/files/source-file.js";
import type { Argument } from "../binding.js";
import type { Route } from "../route.js";
import { type Shape, shapeOf } from "../shapes/index.js";

/** What a controller gives for the type parameter by which its base class declares an argument. */
export function typeArgumentFor({ type }: Argument, { handler }: Route): Shape | undefined {
  const { self, fn } = handler?.frame ?? {};
  if (!type || !fn?.home || self?.kind !== "instance") return undefined;
  const index = fn.home.node.typeParameters?.params.findIndex(({ name }) => name.name === textOf(type)) ?? -1;
  const { classes } = lineageOf(self.class);
  const heir = classes[classes.indexOf(fn.home) - 1];
  const given = heir?.node.superTypeArguments?.params[index];
  return given && shapeOf(given, heir.scope);
}
