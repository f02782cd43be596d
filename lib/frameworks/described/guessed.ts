import type { Binding } from "../../model/binding.js";
import { pieceOf } from "../../model/route-path.js";
import { textOf } from "../../source/files/source-file.js";
import { unknown } from "../../source/values/value.js";
import type { Action } from "./actions.js";
import { type Behaviour, behaviourOf } from "./behaviour.js";
import type { Invocation } from "./bindings.js";
import { CONVENTIONS, staticBaseOf } from "./conventions/index.js";
import { argumentOfUse, isUnread, type Use, writtenNameOf } from "./decorators/uses.js";
import { UnjudgedErrors } from "./errors.js";
import { withHelpers } from "./helpers.js";

const EXCHANGE = /^_*(?:req|request|res|response|reply|ctx|context|c|h|event|params|args|next)$/;
const EXCHANGE_TYPE = /Request|Response|Reply|Context|IncomingMessage|Ctx|Req\b|Params\b/;
/** Decorators of arguments that plainly do not read the path. */
const ELSEWHERE = /^(?:Query|Body|Header|Cookie|Session)/;
const CONVENTION_SYNTAX = /(?:^|\/)(?:[?*]:|\*$)/;
/** Ways to write a parameter that neither grammar reads: `<id>`, `[id]`, `$id`, `*rest`, `{id:int}`. */
const STRANGE_SYNTAX = /[<[$]\w|\*\w|\{(?!\w+\})/;

/** What may be assumed of verb decorators that nothing describes: that a parameter's name is meant to be read. */
export function guessedBehaviour(): Behaviour {
  const described = withHelpers(behaviourOf({ ...CONVENTIONS, name: "unknown", paths: undefined }));
  const { routing } = described.framework;
  return {
    ...described,
    errors: new UnjudgedErrors(),
    refine,
    routingOf: (text) => (CONVENTION_SYNTAX.test(text) ? { ...routing, grammar: "convention" } : routing),
    defaultBaseOf: (family) =>
      staticBaseOf(family) ??
      (!family.controllerUse && family.classUses.length > 0
        ? pieceOf("base", unknown("a decorator of its class, or of an ancestor, may give one"), undefined)
        : undefined),
    statusOf: () => undefined,
    contractOf: (_, bindings) => ({ result: bindings.some(mayAnswer) ? "ignored" : "body" }),
    factsOf: (action) => ({ opaque: true, constraints: distinctionsOf(action) }),
  };
}

/** Any option or other decorator may tell two routes apart, as a version does. */
function distinctionsOf({ family, classUses, uses, options, middleware, declaration }: Action): string {
  const optionTexts = [options, ...[0, 1].map((index) => argumentOfUse(family.controllerUse, index))].map((value) =>
    value.kind === "object" && value.span ? textOf(value.span) : "",
  );
  const extras = middleware.filter(({ value }) => value.kind !== "function" && value.kind !== "class");
  // What is written inside a wrapper is the same text whatever it is given.
  const wrappers = declaration && !writtenNameOf(declaration).endsWith(declaration.name) ? [declaration] : [];
  const others = [...extras, ...wrappers, ...[...classUses, ...uses].filter(isUnread)];
  return [...optionTexts, ...others.map(({ span }) => span && textOf(span))].join("");
}

function refine(binding: Binding, use: Use | undefined, { path }: Invocation): Binding {
  const unread: Binding = { ...binding, source: "unknown", name: undefined, implicit: false };
  if (!path.pattern.regExp && STRANGE_SYNTAX.test(path.text.replace(/\(.*\)/, ""))) return unread;
  if (use && ELSEWHERE.test(use.name)) return { ...unread, source: "other" };
  if (use) return argumentOfUse(use).kind === "primitive" && use.args.length > 0 ? binding : unread;
  if (binding.source === "body") return { ...binding, source: "other" };
  if (binding.source !== "query") return binding;
  return mayHoldRequest(binding) ? unread : { ...binding, source: "other" };
}

function mayHoldRequest({ argument: { name = "", parameter, scope } }: Binding): boolean {
  const type = parameter.type && scope.file.textOf(parameter.type);
  return type === undefined || type === "any" ? EXCHANGE.test(name) : EXCHANGE.test(name) || EXCHANGE_TYPE.test(type);
}

function mayAnswer({ source, argument: { name = "" } }: Binding): boolean {
  return source === "unknown" && /^_*(?:res|response|reply|ctx|context)$/.test(name);
}
