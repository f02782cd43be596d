import type { Node } from "oxc-parser";
import type { Lapse } from "../../../model/application.js";
import type { Filter, MarkLookup } from "../../../model/filter.js";
import { foundBy, isSameKey, optsOut, restricts } from "../../../model/guarding/marks.js";
import type { Mark, Route } from "../../../model/route.js";
import { evaluate } from "../../../source/evaluate/expressions.js";
import { type SourceFile, textOf } from "../../../source/files/source-file.js";
import { unwrap, walk } from "../../../source/syntax.js";
import { originOf } from "../../../source/values/terms.js";
import { force, type Value } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { decoratorName, ineffective } from "./wording.js";

/** Marks that restrict access, and that no filter of any of their routes finds. */
export function unreadMarks(routes: readonly Route[], file: SourceFile, sources: Sources): Lapse[] {
  // One decorator may make several marks, and is at fault only if none of them is read.
  const byPlace = new Map<number, { mark: Mark; route: Route }[]>();
  for (const route of routes) {
    for (const mark of route.marks.filter((one) => one.span.file === file && restricts(one))) {
      const uses = byPlace.get(mark.span.start) ?? [];
      uses.push({ mark, route });
      byPlace.set(mark.span.start, uses);
    }
  }
  return [...byPlace.values()].flatMap((uses) => {
    const judged = uses.filter(({ mark, route }) => !isSetAside(mark, route));
    const lapses = judged.map(({ mark, route }) => lapseOf(mark, route));
    const isFault =
      lapses.every(Boolean) && judged.slice(0, 1).every(({ mark }) => !isReadElsewhere(mark.keyValue, sources));
    return isFault ? (lapses[0] ?? []) : [];
  });
}

/** The route is public, or puts a mark of its own in place of its class's, or a subclass does. */
function isSetAside(mark: Mark, { marks }: Route): boolean {
  const replaces = (other: Mark): boolean =>
    isSameKey(other.keyValue, mark.keyValue) !== false && (other.level === "route" || !areAdjacent(mark, other));
  return marks.some(optsOut) || (mark.level === "controller" && marks.slice(marks.indexOf(mark) + 1).some(replaces));
}

/** Whether two marks stand on one declaration. */
function areAdjacent({ span: lower }: Mark, { span: upper }: Mark): boolean {
  return (
    lower.file === upper.file &&
    upper.end <= lower.start &&
    !/\bclass\b/.test(lower.file.text.slice(upper.end, lower.start))
  );
}

interface Reader {
  readonly filter: Filter;
  readonly lookup: MarkLookup;
}

/** The lookups of a key among a route's filters, or `undefined` if there may be others. */
function readersOf(key: Value, { filters, opaque }: Route): Reader[] | undefined {
  const readers: Reader[] = [];
  for (const filter of filters) {
    const lookups = filter.lookups?.() ?? [];
    if (lookups === "unknown") return undefined;
    readers.push(...lookups.filter((one) => isSameKey(one.key, key)).map((lookup) => ({ filter, lookup })));
  }
  return opaque || isSameKey(key, key) === undefined ? undefined : readers;
}

function lapseOf(mark: Mark, route: Route): Lapse | undefined {
  const readers = readersOf(mark.keyValue, route);
  if (!readers || !mark.value) return undefined;
  const lapse = (cause: string, remedy: string): Lapse => ineffective(mark.span, decoratorName(mark), cause, remedy);
  const [first] = readers;
  if (!first)
    return lapse(`no guard of \`${route.label}\` reads it, so it keeps nobody out`, "Bind the guard that checks it.");
  const looking = readers.filter(({ lookup }) => lookup.levels.includes(mark.level));
  const remedy = "Have it call `getAllAndOverride` with `[context.getHandler(), context.getClass()]`.";
  if (looking.length === 0) {
    const other = mark.level === "route" ? "class" : "handler";
    return lapse(
      `\`${first.filter.name}\` looks for it only on the ${other}, so \`${route.label}\` is not checked for it`,
      remedy,
    );
  }
  const winners = looking.map(({ lookup }) => winnerOver(mark, lookup, route));
  const [winner] = winners;
  if (!winner || winners.includes(undefined)) return undefined;
  return winner.level === mark.level
    ? lapse(
        `${decoratorName(winner)} above it has the same key, and replaces it for \`${route.label}\``,
        "Merge the two.",
      )
    : lapse(
        `\`${first.filter.name}\` looks at the class first, so the class's value counts for \`${route.label}\``,
        remedy,
      );
}

/** The mark that a lookup finds in place of this one, if that says something else. */
function winnerOver(mark: Mark, lookup: MarkLookup, { marks }: Route): Mark | undefined {
  const found = foundBy(lookup, marks);
  const winner = lookup.gives === "first" ? found[0] : found.find(({ level }) => level === mark.level);
  if (!winner?.value || !isSameKey(winner.keyValue, mark.keyValue) || textOf(winner.span) === textOf(mark.span))
    return undefined;
  // A decorator may add to what it finds, and a combined one may bring a default that is meant to be replaced.
  return winner.name === mark.name && !appends(winner) ? winner : undefined;
}

function appends({ value }: Mark): boolean {
  return value?.kind === "unknown" || (value?.kind === "array" && value.items.some(({ uncertain }) => uncertain));
}

const MAY_READ = /\bReflector\b|\.get(?:Own)?Metadata\(|\bDiscoveryService\b/;
const WRITES = /(?:SetMetadata|defineMetadata)$/;

/** Whether something other than a guard or interceptor may read a key: a service, a scanner, or a package. */
function isReadElsewhere(key: Value, sources: Sources): boolean {
  if (originOf(key)) return true;
  return sources.filesMatching(MAY_READ).some((file) => keysUsedIn(file, sources).some((used) => isSameKey(used, key)));
}

/** The first arguments of the calls in a file, outside of its guards and interceptors. */
function keysUsedIn(file: SourceFile, { interpreter }: Sources): Value[] {
  const keys: Node[] = [];
  if (!file.program) return [];
  walk(file.program, (node) => {
    if (node.type === "Decorator") return false;
    if (node.type === "ClassBody" && /\b(?:canActivate|intercept)\s*\(/.test(file.textOf(node))) return false;
    const key = node.type === "CallExpression" && !WRITES.test(file.textOf(node.callee)) && node.arguments[0];
    if (key && /^(?:Identifier|Literal|MemberExpression)$/.test(unwrap(key).type)) keys.push(key);
    return true;
  });
  return keys.map((key) => force(evaluate(key, interpreter.moduleOf(file).scope)));
}
