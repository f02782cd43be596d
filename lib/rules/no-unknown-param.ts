import type { ParameterFault } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { placeOf } from "./support/wording.js";

export default defineRule({
  name: "no-unknown-param",
  description: "Disallow reading a path parameter that the route does not have, or from the wrong place",
  hasSuggestions: true,
  messages: {
    missing: "`{{route}}` has no {{what}} `{{name}}`, so {{outcome}}.{{advice}}",
    withheld: "`{{route}}` does not hand its parameter `{{name}}` to this code, so {{outcome}}. {{remedy}}",
    misplaced:
      "`{{route}}` has `{{name}}` in its {{foundIn}}, but this looks in the {{source}}. Read it from the {{foundIn}}.",
    unmatched: "`{{route}}` has no parameter `{{name}}`, so {{lookup}}.{{advice}}",
    keyless: "This names no parameter of `{{route}}`, so {{whole}}.{{advice}}",
    stray:
      "`{{source}}` names `{{name}}`, but the handler of `{{route}}` has no such argument, so it has no effect.{{advice}}",
    link: "No URL can be made for {{subject}}, so this throws: {{cause}}. {{remedy}}",
    rename: "Use `{{nearest}}`.",
  },
  create: ({ report, file }) => ({
    Application(application) {
      for (const fault of application.parameterFaultsIn(file.path)) {
        const { kind, route, name, source, foundIn, remedy, nearest, repair, onMissing } = fault;
        const data = {
          ...{ route: route.label, name, source, foundIn, remedy, nearest },
          what: source === "host" ? "host parameter" : "parameter",
          outcome: outcomeOf(fault),
          lookup: lookupOf(fault),
          whole: onMissing ? `every request ${onMissing}` : `\`${name}\` is an object of all its parameters`,
          advice: adviceOn(fault),
        };
        report(fault, kind, data, repair && [{ messageId: "rename", edits: [repair] }]);
      }
    },
    Lapse({ kind, span, subject, cause, remedy }) {
      if (kind === "link") report(span, "link", { subject, cause, remedy });
    },
  }),
});

function outcomeOf({ form, origin, onMissing, shared }: ParameterFault): string {
  const always = shared ? "`undefined` on that route" : "always `undefined`";
  if (onMissing) return `every request ${onMissing}`;
  if (form === "schema") return "this validates nothing";
  if (form === "type") return `the property that this type requires is ${always}`;
  return origin ? `what this reads (${placeOf(origin)}) is ${always}` : `this is ${always}`;
}

function lookupOf({ source, onMissing }: ParameterFault): string {
  if (source !== "query") return "this argument gets nothing from the path";
  return `this argument is looked for in the query${onMissing ? `, and a request without it ${onMissing}` : ""}`;
}

function adviceOn({ kind, nearest, shared }: ParameterFault): string {
  if (shared || (kind === "unmatched" && !nearest)) return " Allow for its absence, or keep this code off that route.";
  if (kind === "keyless" && nearest) return ` Give it the name \`"${nearest}"\`.`;
  return nearest ? ` Did you mean \`${nearest}\`?` : "";
}
