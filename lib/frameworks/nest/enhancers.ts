import { Code, type Role } from "../../model/code/code.js";
import type { HttpErrors } from "../../model/code/failures.js";
import type { Contract } from "../../model/contract.js";
import type { ExceptionFilter, Filter, Level } from "../../model/filter.js";
import { instanceOf, lineageOf } from "../../source/evaluate/classes.js";
import { Frame } from "../../source/evaluate/frame.js";
import { propertyOf } from "../../source/evaluate/members.js";
import { type Span, textOf } from "../../source/files/source-file.js";
import { type Element, flatten } from "../../source/values/questions.js";
import { argumentOf, isCall, makerOf, originOf, rootTerm, stepsOf } from "../../source/values/terms.js";
import { type FunctionValue, type Lazy, unknown, type Value } from "../../source/values/value.js";
import { packageOf, providedBy } from "../installed-middleware.js";
import {
  exceptionFilterContract,
  GUARD_CONTRACT,
  INTERCEPTOR_CONTRACT,
  middlewareContract,
  NEST_DIALECT,
  type Platform,
} from "./behaviour.js";
import { classDecoratorsOf, isOpaque, named, nestNameOf } from "./decorators.js";
import { errorsOf } from "./errors.js";
import type { Container } from "./injection.js";

export type EnhancerKind = "guard" | "interceptor" | "pipe" | "middleware";

const METHODS = { guard: "canActivate", interceptor: "intercept", pipe: "transform", middleware: "use" } as const;
const ARGUMENTS = {
  guard: ["context"],
  interceptor: ["context", "chain"],
  pipe: [],
  middleware: ["request", "response", "next"],
} as const;

/** What installed guards and interceptors put on the request. None of them takes a handler's errors. */
const INSTALLED = new Map<string, readonly string[]>([
  ["@nestjs/passport", ["user", "authInfo"]],
  ["@nestjs/throttler", []],
  ["@nestjs/common", []],
  ["@nestjs/cache-manager", []],
  ["@nestjs/platform-express", ["file", "files", "body"]],
  ["nestjs-pino", []],
  ["nestjs-zod", []],
  ["nestjs-cls", []],
]);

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
    return new Code(new Frame(fn, self, args), { role, contract, dialect: NEST_DIALECT, errors: this.errors });
  }

  filter(kind: EnhancerKind, element: Element, level: Level, fallback: Span): Filter {
    const span = element.span ?? fallback;
    const value = this.instantiate(element.value);
    const foreign =
      value.kind === "instance" ? lineageOf(value.class).foreignBase : value.kind === "function" ? undefined : value;
    const provides = foreign ? (providedBy(foreign) ?? INSTALLED.get(packageOf(foreign) ?? "")) : [];
    const contract =
      kind === "guard"
        ? GUARD_CONTRACT
        : kind === "interceptor"
          ? INTERCEPTOR_CONTRACT
          : middlewareContract(this.platform, level === "global" ? "application" : "module");
    const code =
      kind === "pipe"
        ? undefined
        : this.sharedCode(value, METHODS[kind], () => ARGUMENTS[kind].map(rootTerm), "filter", contract);
    const opaque = provides === undefined && value.kind !== "object";
    const mayTakeErrors = kind === "interceptor" && (opaque || handlesErrors(value));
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
      takes: () => (mayTakeErrors ? undefined : false),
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
      catches: this.caughtBy(value),
    };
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

  private caughtBy(value: Value): ExceptionFilter["catches"] {
    if (value.kind !== "instance") return value.kind === "object" ? "all" : "unknown";
    const { classes, foreignBase } = lineageOf(value.class);
    for (const applied of classes.map(classDecoratorsOf)) {
      const decorator = named(applied, "Catch").at(-1);
      if (!decorator && applied.some(isOpaque)) return "unknown";
      if (!decorator) continue;
      const caught = flatten(decorator.args).map((element) =>
        element.uncertain ? undefined : this.errors.classOf(element.value),
      );
      return caught.length === 0 ? "all" : caught.every((one) => one !== undefined) ? caught : "unknown";
    }
    return !foreignBase || nestNameOf(originOf(foreignBase)) === "BaseExceptionFilter" ? "all" : "unknown";
  }
}

function handlesErrors(value: Value): boolean {
  const texts =
    value.kind === "instance" ? lineageOf(value.class).classes.map(({ scope }) => scope.file.text) : ["catch"];
  return texts.some((text) => /catch|onErrorResumeNext|materialize|\.subscribe\(/.test(text));
}

function nameOf(value: Value, span: Span): string {
  const own = value.kind === "instance" ? value.class.name : value.kind === "function" ? value.name : undefined;
  const installed = (originOf(value) ?? makerOf(value))?.name;
  const written = /^(?:new\s+)?([\w$.]+)/.exec(textOf(span))?.[1];
  return own ?? (installed || (value.kind === "function" ? undefined : written) || "anonymous");
}
