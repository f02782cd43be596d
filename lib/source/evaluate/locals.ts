import type { Class, Expression, Node } from "oxc-parser";
import { memoised } from "../memoised.js";
import { childrenOf, type FunctionNode, isFunction, namesIn, unwrap, walk } from "../syntax.js";

/** A variable declared in a function's body, and the stretch of the file in which its name means it. */
export interface Local {
  readonly start: number;
  readonly end: number;
  readonly pattern: Node;
  /** What it starts as. With neither this nor `unset`, it comes from outside: a caught error, a loop's item. */
  readonly initial?: Expression | FunctionNode | Class;
  readonly unset?: boolean;
}

/** A write to a variable. `value` is absent for `+=`, `++` and destructuring. */
interface Assignment {
  readonly offset: number;
  readonly value?: Expression;
}

export interface Changes {
  readonly assigned: ReadonlyMap<string, readonly Assignment[]>;
  /** The variables whose properties or items are changed. */
  readonly mutated: ReadonlySet<string>;
}

const MUTATORS = new Set(["push", "unshift", "splice", "pop", "shift"]);

/** The variables of a function's body by name, without those of the functions inside it. */
export const localsOf = memoised((fn: FunctionNode): ReadonlyMap<string, readonly Local[]> => {
  const locals = new Map<string, Local[]>();
  const add = ({ start, end }: Node, local: Omit<Local, "start" | "end">): void => {
    for (const name of namesIn(local.pattern))
      locals.set(name, [...(locals.get(name) ?? []), { start, end, ...local }]);
  };
  const visit = (node: Node, block: Node): void => {
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") {
      if (node.id) add(block, { pattern: node.id, initial: node });
    } else if (node.type === "VariableDeclaration") {
      const isLoopItem = block.type === "ForOfStatement" || block.type === "ForInStatement";
      for (const { id, init } of node.declarations) {
        add(node.kind === "var" ? fn : block, { pattern: id, initial: init ?? undefined, unset: !init && !isLoopItem });
      }
    } else if (!node.type.endsWith("Expression") && !isFunction(node)) {
      if (node.type === "CatchClause" && node.param) add(node, { pattern: node.param });
      const opensBlock = /^(?:Block|For|ForIn|ForOf|Switch)Statement$/.test(node.type);
      for (const child of childrenOf(node)) visit(child, opensBlock ? node : block);
    }
  };
  if (fn.body) visit(fn.body, fn);
  return locals;
});

/** The writes anywhere under a node, by the name that they use. */
export const changesIn = memoised((root: Node): Changes => {
  const assigned = new Map<string, Assignment[]>();
  const mutated = new Set<string>();
  const write = (written: Node, value?: Expression): void => {
    const target = unwrap(written);
    if (target.type === "MemberExpression") return mutate(target);
    for (const name of namesIn(target)) {
      const assignment = { offset: target.start, value: target.type === "Identifier" ? value : undefined };
      assigned.set(name, [...(assigned.get(name) ?? []), assignment]);
    }
  };
  const mutate = (target: Node): void => {
    if (target.type === "MemberExpression") mutate(unwrap(target.object));
    else if (target.type === "Identifier") mutated.add(target.name);
  };
  walk(root, (node) => {
    if (node.type === "AssignmentExpression") write(node.left, node.operator === "=" ? node.right : undefined);
    else if (node.type === "UpdateExpression") write(node.argument);
    else if (node.type === "UnaryExpression" && node.operator === "delete") write(node.argument);
    else if (node.type === "ForOfStatement" || node.type === "ForInStatement") write(node.left);
    else if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
      const { property, object } = node.callee;
      const method = property.type === "Identifier" ? property.name : "";
      if (MUTATORS.has(method)) mutate(unwrap(object));
      if (method === "assign" && node.arguments[0]) mutate(unwrap(node.arguments[0]));
    }
  });
  return { assigned, mutated };
});

export function assignedNamesIn(root: Node): Changes["assigned"] {
  return changesIn(root).assigned;
}
