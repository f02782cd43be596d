import type { CallExpression, Node } from "oxc-parser";
import type { Application, Lapse } from "../model/application.js";
import { insideQuotes } from "../model/parameters/fault.js";
import { nearestTo } from "../model/parameters/nearest.js";
import type { Route } from "../model/route.js";
import { lineageOf } from "../source/evaluate/classes.js";
import { evaluate } from "../source/evaluate/expressions.js";
import type { Interpreter } from "../source/evaluate/interpreter.js";
import type { Scope } from "../source/evaluate/scope.js";
import { unwrap, walk, writtenKey } from "../source/syntax.js";
import { type ClassValue, force } from "../source/values/value.js";

/** The calls of `urlFor(Controller, "action", values)` in a file that can make no URL. */
export function brokenLinksIn(path: string, application: Application, interpreter: Interpreter): Lapse[] {
  const file = interpreter.workspace.file(path);
  if (!file?.text.includes("urlFor") || !file.program) return [];
  const { scope } = interpreter.moduleOf(file);
  const lapses: Lapse[] = [];
  walk(file.program, (node) => {
    const isLink = node.type === "CallExpression" && /(?:^|\.)urlFor$/.test(file.textOf(node.callee));
    const lapse = isLink ? checkLink(node, scope, application) : undefined;
    if (lapse) lapses.push(lapse);
  });
  return lapses;
}

function checkLink(call: CallExpression, scope: Scope, application: Application): Lapse | undefined {
  const [first, second, values] = call.arguments.map(unwrap);
  if (first?.type !== "Identifier" || second?.type !== "Literal" || typeof second.value !== "string") return undefined;
  const [owner, action] = [force(evaluate(first, scope)), second.value];
  const routes = owner.kind === "class" ? routesOf(owner, application) : [];
  if (owner.kind !== "class" || routes.length === 0) return undefined;
  const subject = `\`${first.name}.${action}\``;
  const targets = routes.filter((route) => route.action === action);
  if (targets.length === 0) {
    if (mayHideAction(owner, application)) return undefined;
    const nearest = nearestTo(
      action,
      routes.flatMap((route) => route.action ?? []),
    );
    const span = insideQuotes(scope.file.span(second), action);
    const remedy = nearest ? `Did you mean \`${nearest}\`?` : "Name one of the controller's actions.";
    return { kind: "link", span, subject, cause: "there is no such action", remedy };
  }
  const given = keysOf(values);
  if (!given || targets.some(({ path }) => !path.known)) return undefined;
  const [lacking = []] = targets
    .map(({ path }) => path.parameters.filter((one) => !one.optional && !one.wildcard && !given.includes(one.name)))
    .sort((a, b) => a.length - b.length);
  if (lacking.length === 0) return undefined;
  const cause = `its path needs ${lacking.map(({ name }) => `\`${name}\``).join(" and ")}`;
  return { kind: "link", span: scope.file.span(values ?? call), subject, cause, remedy: "Give a value for each." };
}

function routesOf({ node, scope }: ClassValue, application: Application): Route[] {
  const inFile = application.viewOf(scope.file.path)?.routes ?? [];
  return [...inFile].filter(({ controller }) => controller?.class.node === node);
}

function mayHideAction(owner: ClassValue, { unresolved }: Application): boolean {
  const { classes, foreignBase } = lineageOf(owner);
  const isInside = ({ span }: (typeof unresolved)[number]): boolean =>
    classes.some(({ node, scope }) => span.file === scope.file && node.start <= span.start && span.end <= node.end);
  return foreignBase?.kind === "unknown" || unresolved.some(isInside);
}

/** The keys of an object literal, if all are written out. */
function keysOf(values: Node | undefined): string[] | undefined {
  if (!values) return [];
  if (values.type !== "ObjectExpression") return undefined;
  const keys = values.properties.map((one) =>
    one.type === "Property" ? writtenKey(one.key, one.computed) : undefined,
  );
  return keys.every((key) => key !== undefined) ? keys : undefined;
}
