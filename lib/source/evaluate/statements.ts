import type { ForInStatement, ForOfStatement, Node, SwitchStatement } from "oxc-parser";
import { LIMITS } from "../limits.js";
import { itemsOf, truthOf } from "../values/questions.js";
import { arrayOf, either, force, type Lazy, primitive, UNDEFINED, unknown } from "../values/value.js";
import { declare, hoist } from "./declarations.js";
import { assign, evaluate } from "./expressions.js";
import { ownPropertiesOf } from "./members.js";
import { areEqual } from "./operators.js";
import { destructure } from "./patterns.js";
import { Environment } from "./scope.js";

/** How a statement ends for certain. One that only may leave early ends as `next`, under a new condition. */
type Ending = "next" | "return" | "throw" | "break" | "continue";

const statementExpressions = new WeakSet<Node>();

/** Whether an expression that is being run stands as a statement, perhaps after `await` or `void`. */
export function isStatement(node: Node): boolean {
  return statementExpressions.has(node);
}

/** Runs the body of a function or module, and gives what it returns. */
export function runBody(statements: readonly Node[], scope: Environment): Lazy {
  scope.isBody = true;
  const returned: Lazy[] = [];
  const ending = runBlock(statements, scope, returned);
  if (ending === "next") returned.push(UNDEFINED);
  return returned.length === 0 ? unknown("it throws") : either(returned);
}

function runBlock(statements: readonly Node[], scope: Environment, returned: Lazy[]): Ending {
  hoist(statements, scope);
  for (const statement of statements) {
    const ending = run(statement, scope, returned);
    if (ending !== "next") return ending;
  }
  return "next";
}

function run(node: Node, scope: Environment, returned: Lazy[]): Ending {
  switch (node.type) {
    case "ExpressionStatement": {
      const { expression } = node;
      statementExpressions.add("argument" in expression && expression.argument ? expression.argument : expression);
      const value = evaluate(expression, scope);
      // A module that is loaded for nothing is loaded for its effects.
      if (/^(?:await\s+|void\s+)?(?:require|import)\(/.test(scope.file.text.slice(node.start, node.start + 20)))
        force(value);
      return "next";
    }
    case "ReturnStatement":
      returned.push(node.argument ? evaluate(node.argument, scope) : UNDEFINED);
      return "return";
    case "ThrowStatement":
      return "throw";
    case "BreakStatement":
      return "break";
    case "ContinueStatement":
      return "continue";
    case "BlockStatement":
      return runBlock(node.body, Environment.inside(scope), returned);
    case "LabeledStatement":
      return run(node.body, scope, returned);
    case "IfStatement": {
      const truth = truthOf(evaluate(node.test, scope));
      const [yes, no] = [node.consequent, node.alternate].map(
        (branch) => (): Ending => (branch ? run(branch, scope, returned) : "next"),
      );
      return runBranches(
        [truth === false ? undefined : yes, truth === true ? undefined : no].filter((branch) => branch !== undefined),
        scope,
      );
    }
    case "SwitchStatement":
      return runSwitch(node, scope, returned);
    case "TryStatement": {
      const tried = run(node.block, scope, returned);
      const ending = tried === "throw" && node.handler ? run(node.handler.body, scope, returned) : tried;
      const last = node.finalizer ? run(node.finalizer, scope, returned) : "next";
      return last === "next" ? ending : last;
    }
    case "ForOfStatement":
    case "ForInStatement":
      return runForEach(node, scope, returned);
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return runLoop(node, scope, returned);
    default:
      declare(node, scope);
      return "next";
  }
}

function runBranches(branches: readonly (() => Ending)[], { interpreter }: Environment): Ending {
  if (branches.length === 1 && branches[0]) return branches[0]();
  let mayLeave = false;
  const endings = branches.map((branch) =>
    interpreter.onCondition(() => {
      const entered = interpreter.condition;
      const ending = branch();
      mayLeave ||= interpreter.condition !== entered;
      return ending;
    }),
  );
  // An application that throws at start-up serves nothing, so what follows such a branch is certain.
  const survived = endings.filter((ending) => ending !== "throw");
  if (!survived.includes("next")) return survived.find((ending) => ending !== "return") ?? survived[0] ?? "throw";
  if (mayLeave || survived.some((ending) => ending !== "next")) {
    interpreter.condition = { outer: interpreter.condition };
  }
  return "next";
}

function runSwitch(node: SwitchStatement, outer: Environment, returned: Lazy[]): Ending {
  const scope = Environment.inside(outer);
  const subject = force(evaluate(node.discriminant, scope));
  const matches = node.cases.map(({ test }) => (test ? areEqual(subject, force(evaluate(test, scope))) : false));
  const certain = matches.indexOf(true);
  const fallback = node.cases.findIndex(({ test }) => !test);
  const possible = matches.flatMap((match, index) =>
    match === undefined && (certain < 0 || index < certain) ? [index] : [],
  );
  const starts = [...possible, certain >= 0 ? certain : fallback >= 0 ? fallback : node.cases.length];
  const runFrom = (start: number) => (): Ending => {
    const ending = runBlock(
      node.cases.slice(start).flatMap(({ consequent }) => consequent),
      scope,
      returned,
    );
    return ending === "break" ? "next" : ending;
  };
  return runBranches(starts.map(runFrom), scope);
}

function runForEach(node: ForOfStatement | ForInStatement, outer: Environment, returned: Lazy[]): Ending {
  const subject = force(evaluate(node.right, outer));
  const keys = node.type === "ForInStatement" ? ownPropertiesOf(subject)?.keys() : undefined;
  const list =
    node.type === "ForOfStatement" ? subject : keys ? arrayOf([...keys].map((key) => primitive(key))) : unknown();
  for (const item of [...itemsOf(list)]) {
    const turn = (): Ending => {
      const scope = Environment.inside(outer);
      const [declared] = node.left.type === "VariableDeclaration" ? node.left.declarations : [];
      if (!declared) assign(node.left, item.value, scope);
      else
        destructure(
          declared.id,
          item.value,
          scope,
          (target, value) => target.type === "Identifier" && scope.declare(target.name, value),
        );
      return run(node.body, scope, returned);
    };
    const ending = runTurn(turn, Boolean(item.uncertain), outer, returned);
    if (ending !== "continue") return ending;
  }
  return "next";
}

function runLoop(
  node: Node & { test: Node | null; body: Node; init?: Node | null; update?: Node | null },
  outer: Environment,
  returned: Lazy[],
): Ending {
  const scope = Environment.inside(outer);
  if (node.init?.type === "VariableDeclaration") declare(node.init, scope);
  else if (node.init) evaluate(node.init, scope);
  for (let turns = 0; ; turns++) {
    const goesOn =
      node.type === "DoWhileStatement" && turns === 0
        ? true
        : node.test
          ? truthOf(evaluate(node.test, scope))
          : undefined;
    if (goesOn === false) return "next";
    // A loop that cannot be counted is followed once, with its counter unknown.
    const uncertain = goesOn === undefined || turns >= LIMITS.loopTurns || node.test?.type === "Literal";
    if (uncertain && node.update?.type === "UpdateExpression") assign(node.update.argument, unknown(), scope);
    const ending = runTurn(() => run(node.body, scope, returned), uncertain, scope, returned);
    if (ending !== "continue") return ending;
    if (uncertain) return "next";
    if (node.update) evaluate(node.update, scope);
  }
}

/** Runs one turn of a loop. `continue` means that the loop goes on. */
function runTurn(turn: () => Ending, uncertain: boolean, { interpreter }: Environment, returned: Lazy[]): Ending {
  if (!interpreter.step()) return "next";
  const { condition } = interpreter;
  const returnsBefore = returned.length;
  const ending = uncertain ? interpreter.onCondition(turn) : turn();
  const isCertain = !uncertain && interpreter.condition === condition;
  const mayHaveReturned = returned.length > returnsBefore && !isCertain;
  interpreter.condition = mayHaveReturned ? { outer: condition } : condition;
  if (!isCertain || ending === "next") return "continue";
  return ending === "break" ? "next" : ending;
}
