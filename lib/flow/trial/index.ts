import type { IfStatement, Node, TryStatement } from "oxc-parser";
import type { Frame } from "../../source/evaluate/frame.js";
import { childrenOf, namesIn } from "../../source/syntax.js";
import { Expressions } from "./expressions.js";
import { Abrupt, constant, type Ending, forked, type Premise, type Run, Untriable } from "./run.js";

export type { Ending, Premise } from "./run.js";

const STATEMENT_BUDGET = 2000;

/** The ways in which a function can end if one value is missing, or `undefined` if they cannot be told. */
export function tryWithout(frame: Frame, premise: Premise): Ending[] | undefined {
  try {
    return new Trial(premise).runBody({ frame, variables: new Map(), swayed: false, refused: false });
  } catch (error) {
    if (error instanceof Untriable) return undefined;
    throw error;
  }
}

/** Each method gives the runs that go on after a statement, and adds those that end in it to `endings`. */
class Trial {
  private readonly expressions: Expressions;
  private budget = STATEMENT_BUDGET;

  constructor(premise: Premise) {
    this.expressions = new Expressions(premise, (run) => this.runBody(run));
  }

  runBody(start: Run): Ending[] {
    const { body } = start.frame.node;
    if (!body) throw new Untriable();
    const endings: Ending[] = [];
    const remaining =
      body.type === "BlockStatement"
        ? this.statement(body, start, endings)
        : catching(start, endings, () => this.leave(body, start, endings));
    return [...endings, ...remaining.map((run): Ending => ({ kind: "return", result: constant(undefined), run }))];
  }

  private statement(node: Node, run: Run, endings: Ending[]): Run[] {
    if (this.budget-- < 0) throw new Untriable();
    return catching(run, endings, () => this.step(node, run, endings));
  }

  private step(node: Node, run: Run, endings: Ending[]): Run[] {
    const { expressions } = this;
    switch (node.type) {
      case "BlockStatement":
        return (node.body as Node[]).reduce<Run[]>(
          (runs, inner) => runs.flatMap((one) => this.statement(inner, one, endings)),
          [run],
        );
      case "VariableDeclaration":
        for (const { id, init } of node.declarations) {
          const value = init && id.type === "ObjectPattern" ? run.frame.valueOf(init) : undefined;
          expressions.bind(id, init ? expressions.evaluate(init, run) : {}, run, value);
        }
        return [run];
      case "ExpressionStatement":
        expressions.evaluate(node.expression, run);
        return [run];
      case "ReturnStatement":
        return this.leave(node.argument, run, endings);
      case "ThrowStatement":
        throw new Abrupt("throw");
      case "IfStatement":
        return this.branch(node, run, endings);
      case "TryStatement":
        return this.attempt(node, run, endings);
      case "ForOfStatement": {
        const { length, tainted } = expressions.evaluate(node.right, run);
        const inside = forked(run);
        for (const declarator of childrenOf(node.left))
          for (const name of "id" in declarator ? namesIn(declarator.id ?? null) : [])
            inside.variables.set(name, { tainted });
        return [...(length ? [] : [run]), ...(length === 0 ? [] : this.statement(node.body, inside, endings))];
      }
      case "EmptyStatement":
      case "FunctionDeclaration":
      case "TSTypeAliasDeclaration":
      case "TSInterfaceDeclaration":
        return [run];
      default:
        throw new Untriable();
    }
  }

  private leave(returned: Node | null, run: Run, endings: Ending[]): Run[] {
    const result = returned ? this.expressions.evaluate(returned, run, true) : constant(undefined);
    endings.push({ kind: "return", result, run });
    return [];
  }

  private branch({ test, consequent, alternate }: IfStatement, run: Run, endings: Ending[]): Run[] {
    const { truth, tainted } = this.expressions.evaluate(test, run);
    run.swayed ||= Boolean(tainted);
    const taken = truth === undefined ? [consequent, alternate] : [truth ? consequent : alternate];
    return taken.flatMap((arm) => (arm ? this.statement(arm, forked(run), endings) : [forked(run)]));
  }

  private attempt({ block, handler, finalizer }: TryStatement, run: Run, endings: Ending[]): Run[] {
    if (finalizer || !handler) throw new Untriable();
    const inside: Ending[] = [];
    const remaining = this.statement(block, forked(run), inside);
    const failed = inside.filter(({ kind }) => kind !== "return").map((ending) => ending.run);
    endings.push(...inside.filter(({ kind }) => kind === "return"));
    // Any call in the block may throw as well.
    return [...remaining, ...[run, ...failed].flatMap((one) => this.statement(handler.body, one, endings))];
  }
}

function catching(run: Run, endings: Ending[], work: () => Run[]): Run[] {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Abrupt)) throw error;
    run.swayed ||= error.kind === "crash";
    endings.push({ kind: error.kind, result: {}, run });
    return [];
  }
}
