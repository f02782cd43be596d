import type { Annotations } from "../../../model/operations/annotations.js";
import { queryBindingsOfFilters } from "../../../model/operations/request.js";
import type { Route } from "../../../model/route.js";
import { present } from "../../../model/shapes/index.js";

/** An argument that is missing, or that cannot be converted to its type, gives 400. */
export function annotationsOf(route: Route): Annotations {
  const { bindings, span } = route;
  const mayRefuse = [...bindings, ...queryBindingsOfFilters(route)].some(
    ({ source, implicit, onMissing, argument }) => {
      const isText = /^(?:string|any)$/.test(present(argument.shape).kind);
      return source === "body" || (implicit && (!isText || (source === "query" && onMissing !== undefined)));
    },
  );
  return { textType: "text/plain", responses: mayRefuse ? [{ status: "400", span }] : [] };
}
