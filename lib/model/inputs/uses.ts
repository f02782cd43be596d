import { memoised } from "../../source/memoised.js";
import type { Application } from "../application.js";
import type { Route } from "../route.js";
import { type ObjectShape, present, type Property, type Shape, shapeOfClass } from "../shapes/index.js";
import type { Input, Validation } from "./input.js";
import { decorationOf, targetOf, validatorNamed } from "./validators.js";
import { itemShapeOf } from "./value-types.js";

/** One way in which requests reach a property. Routes that treat it alike share one. */
export interface Use {
  readonly route: Route;
  readonly source: Input["source"];
  /** Absent if it is not known whether its validators run. */
  readonly validation: Validation | undefined;
  /** It is inside a value that stays a plain object, so its validators do not run. */
  readonly isSkipped: boolean;
  /** The class that is validated, and the property as that class has it. */
  readonly model: ObjectShape;
  readonly property: Property;
}

type Reach = Pick<Use, "route" | "source" | "validation" | "isSkipped">;

/** The first call reads the models of all routes. */
export function usesOf(property: Property, application: Application): readonly Use[] {
  return indexOf(application).get(keyOf(property)) ?? [];
}

function keyOf({ span }: Property): string {
  return `${span.start} ${span.file.path}`;
}

const indexOf = memoised(({ routes }: Application): Map<string, Use[]> => {
  const index = new Map<string, Use[]>();
  const seen = new Map<Shape, Set<string>>();
  const enter = (shape: Shape, reach: Reach): void => {
    const model = present(itemShapeOf(shape) ?? shape);
    if (model.kind !== "object" || !model.class) return;
    const treatments = seen.get(model) ?? new Set<string>();
    const treatment = JSON.stringify([
      reach.source,
      reach.isSkipped,
      reach.validation && { ...reach.validation, model: undefined },
    ]);
    if (treatments.has(treatment)) return;
    seen.set(model, treatments.add(treatment));
    for (const property of model.properties) {
      const uses = index.get(keyOf(property)) ?? [];
      uses.push({ ...reach, model, property });
      index.set(keyOf(property), uses);
      if (!validatorNamed(property, "ValidateNested")) continue;
      const { type, transforms } = decorationOf(property);
      const target = type && targetOf(type);
      const isSkipped = reach.isSkipped || (!type && !transforms && !reach.validation?.convertsImplicitly);
      // Without a class to make of it, or after a function of the project's, its treatment is not known.
      if (target?.kind === "class" && !transforms) enter(shapeOfClass(target), reach);
      else enter(property.shape, { ...reach, validation: undefined, isSkipped });
    }
  };
  for (const route of routes) {
    for (const { source, shape, validation } of route.inputs) {
      if (validation?.runs !== false)
        enter(validation?.model ?? shape, { route, source, validation, isSkipped: false });
    }
  }
  return index;
});
