import { isPromise } from "../../flow/promises.js";
import { type Act, type Action, type Course, waysThrough } from "../../flow/ways/index.js";
import type { Frame } from "../../source/evaluate/frame.js";
import type { Span } from "../../source/files/source-file.js";
import { unwrap, walk } from "../../source/syntax.js";
import { argumentOf } from "../../source/values/terms.js";
import type { CallTerm } from "../../source/values/value.js";
import type { Dialect, Effect } from "../dialect.js";
import type { Role } from "./code.js";
import { deedsOf, observerOf } from "./deeds.js";
import { droppedVerdictIn } from "./dropped-verdicts.js";
import type { HttpErrors } from "./failures.js";
import { headerAfter } from "./late-headers.js";
import { type Returned, returnedBy, statusReturnedBy } from "./returned.js";

interface WaySetting {
  readonly dialect: Dialect;
  readonly errors: HttpErrors;
  readonly role: Role;
}

const CALLBACK_DEPTH = 4;

/** One way through a function: what it does to the exchange, in order, and how it ends. */
export class Way {
  readonly exit: "return" | "throw" | "end";
  /** The statement that ends it, or the closing brace. */
  readonly span: Span;
  /** False if no request may be able to take it. */
  readonly possible: boolean;
  /** Whether what it returns is truthy, if that is known. */
  readonly truth: boolean | undefined;
  private results?: readonly Returned[];

  /** @internal */
  constructor(
    readonly effects: readonly Effect[],
    private readonly course: Course,
    private readonly frame: Frame,
    private readonly setting: WaySetting,
  ) {
    ({ kind: this.exit, span: this.span, truth: this.truth } = course.exit);
    this.possible = course.possible;
  }

  /** The expression that is returned or thrown. */
  get valueSpan(): Span | undefined {
    const { written } = this.course.exit;
    return written?.frame.file.span(written.node);
  }

  /** Each thing that it may return. */
  get mayReturn(): readonly Returned[] {
    const { expression } = this.course.exit;
    const { dialect, errors } = this.setting;
    return (this.results ??=
      expression && this.exit === "return" ? returnedBy(expression, dialect, errors) : [{ kind: "nothing" }]);
  }

  /** What it is certain to return. */
  get returned(): Returned {
    const [first, ...others] = this.mayReturn;
    return first && others.every(({ kind }) => kind === first.kind) ? first : { kind: "unknown" };
  }

  /** @internal The error status that it returns as data, if that is written out in its `return`. */
  get returnedStatus(): number | undefined {
    const { written } = this.course.exit;
    return written && this.exit === "return" ? statusReturnedBy(written) : undefined;
  }

  /** Whether it returns a promise, or `undefined` if that cannot be told. */
  get returnsPromise(): boolean | undefined {
    const { written } = this.course.exit;
    if (this.frame.node.async || (written && isPromise(written.node, written.frame))) return true;
    return !written || /^(?:Literal|ObjectExpression|UnaryExpression)$/.test(written.node.type) ? false : undefined;
  }

  all<Kind extends Effect["kind"]>(kind: Kind): (Effect & { kind: Kind })[] {
    return this.effects.filter((effect): effect is Effect & { kind: Kind } => effect.kind === kind);
  }

  has(...kinds: Effect["kind"][]): boolean {
    return this.effects.some(({ kind }) => kinds.includes(kind));
  }

  before(effect: Effect): readonly Effect[] {
    return this.effects.slice(0, this.effects.indexOf(effect));
  }

  after(effect: Effect): readonly Effect[] {
    return this.effects.slice(this.effects.indexOf(effect) + 1);
  }

  /** The status that has been set by the time of an effect, itself included, or else by the end. */
  statusAt(last?: Effect): number | "unknown" | undefined {
    const statuses = (last ? [...this.before(last), last] : this.effects).map((effect) => {
      if (effect.kind === "handoff") return effect.of === "response" ? "unknown" : undefined;
      return "status" in effect ? effect.status : undefined;
    });
    return statuses.findLast((status) => status !== undefined);
  }

  /** @internal A `false` that is returned ahead of its end, from a callback whose result nothing looks at. */
  get droppedVerdict(): Span | undefined {
    const verdict = droppedVerdictIn(this.frame);
    return verdict && verdict.end <= this.span.start ? verdict : undefined;
  }

  /** @internal Where a header is set straight after an answer. */
  headerAfter(answer: Effect): Span | undefined {
    return headerAfter(answer, this.frame, this.setting.dialect);
  }

  /** @internal Whether an effect is the last statement of a branch, so that a `return` before it cuts off nothing. */
  endsBranch({ span }: Effect): boolean {
    let found = false;
    walk(this.frame.node, (node) => {
      if (node.start > span.start || node.end < span.end) return false;
      const branches =
        node.type === "IfStatement"
          ? [node.consequent, node.alternate]
          : node.type === "CatchClause"
            ? [node.body]
            : [];
      for (const branch of branches) {
        const last = branch?.type === "BlockStatement" ? branch.body.at(-1) : branch;
        found ||= last?.type === "ExpressionStatement" && last.start === span.start && last.expression.end === span.end;
      }
      return true;
    });
    return found;
  }
}

/** The ways through a function, or `undefined` if they cannot be told. */
export function waysOf(frame: Frame, dialect: Dialect, errors: HttpErrors, role: Role): Way[] | undefined {
  return waysUnder({ dialect, errors, role }, frame, 0);
}

function waysUnder(setting: WaySetting, frame: Frame, depth: number): Way[] | undefined {
  const known = new Map<string, readonly Effect[]>();
  const effectsAt = (action: Action): readonly Effect[] => {
    const effects = known.get(action.id) ?? effectsOf(action, setting, depth);
    known.set(action.id, effects);
    return effects;
  };
  const isGivenError = setting.role === "exception-filter" && depth === 0;
  return waysThrough(frame, { ...observerOf(setting.dialect, setting.role === "filter"), isGivenError })
    ?.map((course) => new Way(course.actions.flatMap(effectsAt), course, frame, setting))
    .filter((way) => !way.all("unsent").some((test) => way.before(test).some(({ kind }) => kind === "answer")));
}

function effectsOf({ act, span, origin, late }: Action, setting: WaySetting, depth: number): Effect[] {
  const ways = act.kind === "callback" && depth < CALLBACK_DEPTH ? waysUnder(setting, act.frame, depth + 1) : undefined;
  // A callback that only looks at the response, as one that logs does, takes nothing over.
  if (ways?.every(isIdle)) return [];
  return deedsOf(act, setting.dialect).map((deed) => ({ ...deed, ...callOf(act), span, origin, late, ways }));
}

function isIdle(way: Way): boolean {
  const returnsTracked = way.mayReturn.some(({ kind }) => kind === "response" || kind === "downstream");
  return !returnsTracked && !way.has("answer", "status", "next", "handoff");
}

function callOf(act: Act): Pick<Effect, "use" | "method" | "mayGiveError"> {
  if (act.kind === "call") return { use: act.use, method: act.term.parent.name, mayGiveError: mayGiveError(act.term) };
  if (act.kind === "callback") return { use: act.call?.use, method: act.call?.method };
  return act.kind === "pass" ? { use: act.use, method: act.receiver?.name } : {};
}

function mayGiveError(term: CallTerm): boolean {
  const [written] = term.call.node?.arguments ?? [];
  if (!written || /^(?:MemberExpression|TemplateLiteral|BinaryExpression)$/.test(unwrap(written).type)) return false;
  return !/^(?:object|array|primitive)$/.test(argumentOf(term, 0).kind);
}
