import type { Lapse } from "../../../model/application.js";
import { demandsCredentials } from "../../../model/guarding/credentials.js";
import type { Span } from "../../../source/files/source-file.js";
import { implies } from "../../../source/values/questions.js";
import type { CallTerm } from "../../../source/values/value.js";
import type { Enhancers } from "../filters/enhancers.js";
import { applicationMiddleware } from "../filters/middleware.js";
import { callsOn } from "../start-up/servers.js";
import { ineffective } from "./wording.js";

/** Global filters that are bound after `init` or `listen`, when every route has been given its own already. */
export function lateBindings(creation: CallTerm, enhancers: Enhancers): Lapse[] {
  const calls = callsOn(creation);
  const start = calls.find((call) => /^(?:init|listen)$/.test(call.parent.name) && isAwaited(call));
  // A microservice that is connected later may inherit them.
  if (!start || calls.some(({ parent }) => parent.name === "connectMicroservice")) return [];
  const remedy = `Move it above \`${start.parent.name}()\`.`;
  const registered = `\`${start.parent.name}()\` has registered the routes by then`;
  return calls
    .filter(({ call }) => call.order > start.call.order && implies(call.condition, start.call.condition))
    .flatMap((late): Lapse[] => {
      const { name } = late.parent;
      if (name.startsWith("useGlobal"))
        return [ineffective(calleeOf(late), `\`${name}\``, `${registered}, so they run without it`, remedy)];
      const filters = name === "use" ? applicationMiddleware(late, enhancers).filters.filter(demandsCredentials) : [];
      const cause = `${registered}, so they answer before it can refuse anyone`;
      return filters.map(({ span, name }) => ({ kind: "order", span, subject: `\`${name}\``, cause, remedy }));
    });
}

/** Unless it is awaited, the statements after it still come in time. */
function isAwaited({ call: { span } }: CallTerm): boolean {
  return span.file.text.slice(0, span.start).trimEnd().endsWith("await");
}

function calleeOf({ call: { node, span } }: CallTerm): Span {
  const { start, end } = node?.callee.type === "MemberExpression" ? node.callee.property : span;
  return { file: span.file, start, end };
}
