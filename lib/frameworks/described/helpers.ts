import type { Deed, Dialect } from "../../model/dialect.js";
import { statusOf } from "../../model/status.js";
import { instanceOf } from "../../source/evaluate/classes.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { isNullish } from "../../source/values/questions.js";
import { memberOfTerm, rootTerm } from "../../source/values/terms.js";
import type { ClassValue, Injector, Value } from "../../source/values/value.js";
import { answersWithStatus, NODE_DIALECT, redirects } from "../node-dialect.js";
import type { Behaviour } from "./behaviour.js";

/** `render(body, status?)`, `render(status, body?)` or `render({ status, json })`. */
function renders(args: readonly Value[]): Deed[] {
  const [first] = args;
  const option = first?.kind === "object" && args.length === 1 ? propertyOf(first, "status") : undefined;
  const candidates = option ? [option] : args;
  const status = candidates.map(statusOf).find(Boolean);
  const isPlain = candidates.every(
    (value) => isNullish(value) || ["primitive", "object", "array"].includes(value.kind),
  );
  return [{ kind: "answer", status: status ?? (isPlain ? 200 : "unknown") }];
}

const DIALECT: Dialect = {
  ...NODE_DIALECT,
  getters: { ...NODE_DIALECT.getters, "query.get()": "query" },
  deeds: { ...NODE_DIALECT.deeds, "render()": renders, "head()": answersWithStatus, "redirectTo()": redirects },
  reaches: { ...NODE_DIALECT.reaches, render: ["response"], head: ["response"], redirectTo: ["response"] },
};

// Instances are kept for each injector, so this one gives controllers that no other reader shares.
const BY_TYPE: Injector = () => undefined;

function selfOf(owner: ClassValue): Value {
  const self = instanceOf(owner, BY_TYPE);
  if (self.properties.size > 0) return self;
  const request = rootTerm("request");
  self.properties.set("request", request).set("params", memberOfTerm(request, "params"));
  for (const name of ["response", "query", "render", "head", "redirectTo"]) self.properties.set(name, rootTerm(name));
  return self;
}

/** Where filters are methods, a controller reaches the exchange through `this`: `this.params`, `this.head(403)`. */
export function withHelpers(behaviour: Behaviour): Behaviour {
  return { ...behaviour, dialect: DIALECT, selfOf };
}
