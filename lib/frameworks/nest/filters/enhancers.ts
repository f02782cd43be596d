import { Code, type Role } from "../../../model/code/code.js";
import type { HttpErrors } from "../../../model/code/failures.js";
import type { Contract } from "../../../model/contract.js";
import type { ExceptionFilter, Filter, Level, MarkLookup } from "../../../model/filter.js";
import { instanceOf, lineageOf } from "../../../source/evaluate/classes.js";
import { Frame } from "../../../source/evaluate/frame.js";
import { propertyOf } from "../../../source/evaluate/members.js";
import { type Span, textOf } from "../../../source/files/source-file.js";
import type { Element } from "../../../source/values/questions.js";
import { argumentOf, isCall, makerOf, originOf, rootTerm, stepsOf } from "../../../source/values/terms.js";
import { type FunctionValue, type Lazy, unknown, type Value } from "../../../source/values/value.js";
import {
  exceptionFilterContract,
  guardContract,
  INTERCEPTOR_CONTRACT,
  middlewareContract,
  type Platform,
} from "../behaviour.js";
import { nestNameOf } from "../decorators.js";
import { dialectOf } from "../dialect.js";
import { reachOf } from "../errors/exception-filters.js";
import { errorsOf } from "../errors/index.js";
import { takenByInterceptor } from "../errors/interception.js";
import type { Container } from "../start-up/injection.js";
import { authenticates, keepsRequest, providedByInstalled } from "./installed-filters.js";
import { lookupsOf } from "./lookups.js";

export type EnhancerKind = "guard" | "interceptor" | "pipe" | "middleware";

export const METHODS = {
  guard: "canActivate",
  interceptor: "intercept",
  pipe: "transform",
  middleware: "use",
} as const;
const ARGUMENTS = {
  guard: ["context"],
  interceptor: ["context", "chain"],
  pipe: [],
  middleware: ["request", "response", "next"],
} as const;

/** Makes the model's filters of what an application binds, with one `Code` for each function. */
export class Enhancers {
  readonly errors: HttpErrors;
  private readonly codes = new Map<Value, Map<Value | Role, Code>>();

  constructor(
    readonly platform: Platform,
    readonly container: Container,
  ) {
    this.errors = errorsOf(platform.major);
  }

  code(fn: FunctionValue, self: Value, args: readonly Lazy[], role: Role, contract: Contract): Code {
    return new Code(new Frame(fn, self, args), {
      role,
      contract,
      dialect: dialectOf(this.platform),
      errors: this.errors,
    });
  }

  filter(kind: EnhancerKind, element: Element, level: Level, fallback: Span): Filter {
    const span = element.span ?? fallback;
    const value = this.instantiate(element.value);
    const foreign = foreignPartOf(value);
    const provides = foreign ? providedByInstalled(foreign) : [];
    const args = (): Lazy[] => ARGUMENTS[kind].map(rootTerm);
    const code =
      kind === "pipe" ? undefined : this.sharedCode(value, METHODS[kind], args, "filter", this.contractOf(kind, level));
    const opaque = provides === undefined && value.kind !== "object";
    let lookups: readonly MarkLookup[] | "unknown" | undefined;
    const seesMarks = kind === "guard" || kind === "interceptor";
    return {
      kind,
      level,
      span,
      value,
      code,
      opaque,
      name: nameOf(value, span),
      uncertain: element.uncertain,
      provides: provides ?? [],
      authenticates: foreign?.kind === "term" && !opaque ? authenticates(foreign) : undefined,
      keepsRequest: code && (() => keepsRequest(code)),
      lookups: seesMarks ? () => (lookups ??= opaque ? "unknown" : lookupsOf(value, code)) : undefined,
      takes: kind === "interceptor" ? takenByInterceptor(code, opaque) : () => false,
    };
  }

  exceptionFilter(element: Element, level: Level, fallback: Span): ExceptionFilter {
    const span = element.span ?? fallback;
    const value = this.instantiate(element.value);
    const code = this.sharedCode(
      value,
      "catch",
      () => [unknown(), rootTerm("context")],
      "exception-filter",
      exceptionFilterContract(this.platform),
    );
    return {
      level,
      span,
      code,
      name: nameOf(value, span),
      uncertain: element.uncertain,
      ...reachOf(value, this.errors),
    };
  }

  private contractOf(kind: EnhancerKind, level: Level): Contract {
    if (kind === "guard") return guardContract(this.platform);
    if (kind === "interceptor") return INTERCEPTOR_CONTRACT;
    return middlewareContract(this.platform, level === "global" ? "application" : "module");
  }

  private instantiate(given: Value): Value {
    // `mixin(X)` is `X`, and `app.get(X)` is what the container has for it.
    const isMixin = isCall(given) && nestNameOf(makerOf(given)) === "mixin";
    const isLookUp =
      isCall(given) &&
      /^(?:get|resolve)$/.test(given.parent.name) &&
      stepsOf(given).some(({ name }) => name === "NestFactory");
    if (isLookUp) return this.container.resolve(argumentOf(given, 0));
    const value = isMixin ? argumentOf(given, 0) : given;
    return value.kind === "class" ? instanceOf(value, this.container.injector) : value;
  }

  private sharedCode(
    self: Value,
    method: string,
    args: () => Lazy[],
    role: Role,
    contract: Contract,
  ): Code | undefined {
    const fn =
      self.kind === "function" && method === "use"
        ? self
        : self.kind === "instance" || self.kind === "object"
          ? propertyOf(self, method)
          : undefined;
    if (fn?.kind !== "function" || !fn.node.body) return undefined;
    const codes = this.codes.get(fn) ?? new Map<Value | Role, Code>();
    const code = codes.get(self) ?? this.code(fn, self, args(), role, contract);
    this.codes.set(fn, codes.set(self, code));
    return code;
  }
}

/** What is installed or unreadable about a filter: itself, or its base class. */
function foreignPartOf(value: Value): Value | undefined {
  if (value.kind === "instance") return lineageOf(value.class).foreignBase;
  return value.kind === "function" ? undefined : value;
}

function nameOf(value: Value, span: Span): string {
  const own = value.kind === "instance" ? value.class.name : value.kind === "function" ? value.name : undefined;
  const installed = (originOf(value) ?? makerOf(value))?.name;
  const written = /^(?:new\s+)?([\w$.]+)/.exec(textOf(span))?.[1];
  return own ?? (installed || (value.kind === "function" ? undefined : written) || "anonymous");
}
