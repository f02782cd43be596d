import { run } from "./automata/run.js";
import { groupName } from "./expression.js";
import { decodesUrl, GRAMMARS } from "./grammars/index.js";
import { isRefused, type MountedRegExp, type PathParameter, type Pattern } from "./pattern.js";
import { regExpProgram, wholeProgram } from "./programs.js";

export type PathValues = Record<string, string | string[]>;

type Capture = [parameter: PathParameter, text: string];

/** The decoded values of the parameters, if the pattern matches. A query string or fragment is ignored. */
export function matchPath(pattern: Pattern, urlPath: string): PathValues | undefined {
  if (isRefused(pattern)) return undefined;
  const { repeatedName, trailingSlash } = GRAMMARS[pattern.routing.grammar];
  let path = urlPath.replace(/[?#].*/s, "");
  // `%25` is kept for the second decoding, that of the values.
  if (decodesUrl(pattern.routing)) path = decode(path.replaceAll("%25", "%2525"), decodeURI);
  if (trailingSlash.startsWith("trimmed") && !pattern.routing.strictTrailingSlash) path = path.replace(/(?<=.)\/$/, "");

  const captures = pattern.regExp ? captureMounted(pattern, pattern.regExp, path) : capture(pattern, path);
  if (repeatedName === "first") captures?.reverse();
  return (
    captures &&
    Object.fromEntries(
      captures.map(([{ name, array }, text]) => [name, array ? text.split("/").map(decodeValue) : decodeValue(text)]),
    )
  );
}

function capture(pattern: Pattern, path: string): Capture[] | undefined {
  const program = wholeProgram(pattern);
  const texts = program && run(program, path);
  if (!texts) return undefined;
  const byGroup = new Map(
    program.groups.flatMap(({ name }, index) => (texts[index] === undefined ? [] : [[name, texts[index]]])),
  );
  return pattern.parameters.flatMap((parameter, position): Capture[] => {
    const text = byGroup.get(groupName(position));
    return text === undefined ? [] : [[parameter, text]];
  });
}

/** Tries each end of a segment as the end of the prefix. */
function captureMounted(pattern: Pattern, { prefix, groups }: MountedRegExp, path: string): Capture[] | undefined {
  const program = regExpProgram(pattern);
  if (!program) return undefined;
  for (const { index } of path.matchAll(/\/|$/g)) {
    const outer = capture(prefix, path.slice(0, index));
    if (!outer) continue;
    const inner = run(program, path.slice(index) || "/")?.flatMap((text, position): Capture[] => {
      const parameter = groups[position];
      return parameter && text !== undefined ? [[parameter, text]] : [];
    });
    return inner && [...outer, ...inner];
  }
  return undefined;
}

function decodeValue(text: string): string {
  return decode(text, decodeURIComponent);
}

function decode(text: string, decoder: (text: string) => string): string {
  try {
    return decoder(text);
  } catch {
    return text;
  }
}
