import { Likeness } from "../../../flow/likeness.js";
import { Code, type Role } from "../../../model/code/code.js";
import type { ExceptionFilter, Filter, Level } from "../../../model/filter.js";
import { instanceOf } from "../../../source/evaluate/classes.js";
import { Frame } from "../../../source/evaluate/frame.js";
import type { Span } from "../../../source/files/source-file.js";
import { rootTerm } from "../../../source/values/terms.js";
import { type FunctionValue, unknown } from "../../../source/values/value.js";
import { providedBy, providedByGuard } from "../../installed-middleware.js";
import { bodyTextOf, mentions, parameterNamesOf } from "../arguments.js";
import type { Attached } from "../routers/tree.js";
import type { Behaviour, Usage } from "../style.js";
import { isUncalledFactory } from "./factories.js";
import { headOf, nameOf } from "./names.js";
import { unwrapped } from "./wrappers.js";

/** Where something is bound. */
export interface Binding {
  readonly level: Level;
  readonly span: Span;
  /** Its router takes rejections. */
  readonly isCaught: boolean;
}

/** Makes the model's filters of what an application binds, with one `Code` for all like uses of a function. */
export class Functions {
  private readonly codes = new Map<string, Code>();
  private readonly likeness = new Likeness();

  constructor(private readonly behaviour: Behaviour) {}

  code(attached: Attached, role: Role, isCaughtAround: boolean): Code | undefined {
    const { value, slot } = this.resolved(attached);
    const { fn, self, passed, isPlain, isCaught, isAsync } = unwrapped(value);
    if (!fn || (role === "filter" && isUncalledFactory(value))) return undefined;
    const usage: Usage = { role, fn, slot, isAsync, isCaught: isCaught || isCaughtAround };
    const receiver = fn.bound?.self ?? (self.kind === "unknown" ? undefined : self);
    const key = [role, slot, passed, isPlain, isAsync, usage.isCaught, receiver, ...(fn.bound?.args ?? [])];
    return this.shared(fn, key, () => {
      const { dialect, errors } = this.behaviour;
      const args = this.behaviour
        .argumentsOf(usage)
        .map((name, index) => (name === undefined || index >= passed ? unknown() : rootTerm(name)));
      const contract = this.behaviour.contractOf(usage);
      // A wrapper that takes part in the exchange may make up for whatever this function leaves undone.
      const owed = isPlain ? contract : { result: contract.result, next: contract.next };
      return new Code(new Frame(fn, receiver ?? (fn.home && instanceOf(fn.home)), args), {
        role,
        contract: owed,
        dialect,
        errors,
      });
    });
  }

  filter(attached: Attached, { level, span, isCaught }: Binding): Filter {
    const { value } = this.resolved(attached);
    const { fn, isPlain } = unwrapped(value);
    const guarded = providedByGuard(value);
    const provides = fn ? [] : (guarded ?? providedBy(value));
    const opaque = provides === undefined || !isPlain;
    const { takingErrors, slots } = this.behaviour;
    const mayTakeErrors =
      takingErrors !== undefined && (opaque || (fn !== undefined && takingErrors.test(bodyTextOf(fn))));
    return {
      kind: slots ? "hook" : "middleware",
      name: nameOf(
        attached,
        slots?.find((name) => attached.slot?.startsWith(name)),
      ),
      span: headOf(attached, span),
      level,
      value,
      opaque,
      code: this.code(attached, "filter", isCaught),
      uncertain: attached.uncertain,
      provides: provides ?? [],
      ...(guarded && { authenticates: true }),
      takes: () => (mayTakeErrors ? undefined : false),
    };
  }

  exceptionFilter(attached: Attached, { level, span, isCaught }: Binding): ExceptionFilter {
    const code = this.code(attached, "exception-filter", isCaught);
    const fn = code?.frame.fn;
    const mayPassOn = !fn || /\bthrow\b/.test(bodyTextOf(fn)) || mentions(bodyTextOf(fn), parameterNamesOf(fn)[3]);
    const { uncertain } = attached;
    return {
      name: nameOf(attached),
      span: headOf(attached, span),
      level,
      code,
      uncertain,
      // A router's handler is meant to come before those around it, which still get the errors of their own layers.
      catches: mayPassOn || level !== "global" ? "unknown" : "all",
    };
  }

  private resolved(attached: Attached): Attached {
    return this.behaviour.resolve?.(attached) ?? attached;
  }

  private shared(fn: FunctionValue, use: readonly unknown[], make: () => Code): Code {
    const key = `${use.map((part) => this.likeness.idOf(part)).join()} ${this.likeness.ofClosure(fn)}`;
    let code = this.codes.get(key);
    if (!code) this.codes.set(key, (code = make()));
    return code;
  }
}

/** Stands for whatever code that cannot be read may have bound. */
export function hiddenAt(span: Span): Attached {
  return { value: unknown(undefined, span), uncertain: true, span: undefined };
}
