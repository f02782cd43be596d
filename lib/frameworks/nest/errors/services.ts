import type { Application } from "../../../model/application.js";
import { Code, type CodeSetting } from "../../../model/code/code.js";
import { instanceOf, ownMember } from "../../../source/evaluate/classes.js";
import { Frame } from "../../../source/evaluate/frame.js";
import { memoised } from "../../../source/memoised.js";
import type { ClassValue, FunctionValue } from "../../../source/values/value.js";
import { classDecoratorsOf, named } from "../decorators.js";
import { dialectOf } from "../dialect.js";
import type { Enhancers } from "../filters/enhancers.js";
import { ownMethodsOf } from "../routes/methods.js";

/** Nest calls a class with one of these itself, and it is read as what it is. */
const CALLED_BY_NEST = ["canActivate", "intercept", "use", "catch"];
const CATCHES_OR_CALLS_BACK =
  /\btry\b|\bset(?:Timeout|Interval|Immediate)\(|\(\s{0,40}async\b|\.(?:subscribe|then|on|once|nextTick)\(/;
/** A call that is a statement of its own, and so may leave a promise floating. */
const CALL_AS_STATEMENT =
  /(?:^|[;{})]|\belse|\bvoid)[ \t]{0,80}(?!\.|super\(|constructor\(|console\.|this\.logger\.)(?:[\w$#.]{1,200}\(|this\.[\w$#.]{1,200}$)/m;

/** A quick look at a file's text for a service in which a failure may go astray. */
export function mayDeclareService(text: string): boolean {
  return text.includes("@Injectable(") && text.includes("@nestjs/") && mayGoAstray(text);
}

function mayGoAstray(text: string): boolean {
  return CATCHES_OR_CALLS_BACK.test(text) || CALL_AS_STATEMENT.test(text);
}

export function isCalledByNest(owner: ClassValue): boolean {
  return CALLED_BY_NEST.some((name) => ownMember(owner, name));
}

const isService = memoised(
  (owner: ClassValue): boolean => named(classDecoratorsOf(owner), "Injectable").length > 0 && !isCalledByNest(owner),
);

/** If a class is a service, those of its methods in which a failure may go astray. */
export const checkedMethodsOf = memoised((owner: ClassValue): readonly FunctionValue[] => {
  const methods = isService(owner) ? ownMethodsOf(owner).map(({ fn }) => fn) : [];
  return methods.filter(({ node }) => node.body && mayGoAstray(owner.scope.file.textOf(node.body)));
});

export function isServiceMethod({ home }: FunctionValue): boolean {
  return home !== undefined && isService(home);
}

/** The methods of the services among some classes, which the routes of `applications` may call. */
export function serviceMethodsOf(
  classes: readonly ClassValue[],
  { container, errors, platform }: Enhancers,
  applications: readonly Application[],
): Code[] {
  const setting: CodeSetting = {
    role: "helper",
    contract: { result: "ignored" },
    dialect: dialectOf(platform),
    errors,
    callers: applications,
  };
  return classes.flatMap((owner) =>
    checkedMethodsOf(owner).map((fn) => new Code(new Frame(fn, instanceOf(owner, container.injector)), setting)),
  );
}
