import { defineRule } from "./define-rule.js";
import { suggestionsFor } from "./support/repairs.js";

export default defineRule({
  name: "validator-matches-type",
  description: "Disallow validators that contradict their property, or that no request can satisfy",
  hasSuggestions: true,
  messages: {
    contradiction:
      "`@{{validator}}` passes only {{demanded}}, but `{{property}}` is declared as `{{declared}}`. Change the validator or the type.",
    lacksEach: "`@{{validator}}` refuses every array, and `{{property}}` is one. Give it `{ each: true }`.",
    conflict: "No value of `{{property}}` passes both `@{{other}}` and `@{{validator}}`. Change or remove one.",
    refusesMissing:
      "`{{property}}` is optional, but `@{{validator}}` refuses a request without it. Add `@IsOptional()`, or make it required.",
    refusesNull:
      "`{{property}}` may be `null`, but `@{{validator}}` refuses that. Add `@IsOptional()`, or change the type.",
    admitsMissing:
      "`@IsOptional()` lets a request go without `{{property}}`, but `{{declared}}` does not allow for `undefined`. Mark it with `?`.",
    neverConverted:
      "`{{route}}` refuses every `{{property}}`: it arrives as a string, and `@{{validator}}` passes only {{demanded}}s. Convert it first.",
    refusesSingle:
      "`{{route}}` refuses `?{{property}}=a`: one value arrives as a string, and `@{{validator}}` passes only arrays. Wrap it with `@Transform`.",
    alwaysTrue:
      "`{{route}}` gets `true` for `{{property}}=false`, because `Boolean` makes that of any text. Compare the raw text in a `@Transform`.",
    staysText:
      "`{{route}}` gets `{{property}}` as a string, though it is declared as `{{declared}}`. Convert it, or change the type.",
    staysSingle:
      "`{{route}}` gets `?{{property}}=a` as one value, though it is declared as `{{declared}}`. Wrap it with `@Transform`.",
    conversionDropped:
      "`{{route}}` gets `{{property}}` as a string, though it is declared as `{{declared}}`: it is converted for validation alone. Turn on `transform`.",
    defaultDropped:
      "`{{route}}` never gets the default of `{{property}}`: it is applied for validation alone. Turn on `transform`.",
    stripped:
      "`{{route}}` never gets `{{property}}`: `whitelist` strips a property that has no validator. Give it one.",
    refused:
      "`{{route}}` refuses a request with `{{property}}`: `forbidNonWhitelisted` allows no property that has no validator. Give it one.",
    alwaysRefused:
      "`{{route}}` refuses every request: each instance has `{{property}}`, and `forbidNonWhitelisted` allows no property that has no validator. Give it one.",
    repair: "{{title}}",
  },
  create: ({ report }) => ({
    Model({ faults }) {
      for (const fault of faults) {
        const { kind, route, property, validator, other, demanded, declared } = fault;
        if (kind === "notNested" || kind === "notTyped") continue;
        report(
          fault,
          kind,
          { route: route?.label, property, validator, other, demanded, declared },
          suggestionsFor(fault),
        );
      }
    },
  }),
});
