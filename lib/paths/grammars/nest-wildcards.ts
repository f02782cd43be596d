export interface ConvertedWildcard {
  length: number;
  name: string;
  optional: boolean;
}

/**
 * The wildcards of Express 4 that Nest rewrites for Express 5, by offset. It applies the first of its rules that fits,
 * and to the first occurrence only, so some paths keep a wildcard that Express then refuses.
 */
export function convertedWildcards(text: string): Map<number, ConvertedWildcard> {
  const last = /(?:^|\/)(\(\.\*\)|\*|\+)\/?$/.exec(text)?.[1];
  if (last) {
    const offset = last === "+" ? text.indexOf("/+") + 1 : text.indexOf(last);
    return new Map([[offset, { length: last.length, name: "path", optional: last !== "+" }]]);
  }
  // A wildcard in the middle is named after the offset of its slash.
  const shift = text.startsWith("/") ? -1 : 0;
  const inner = [...text.matchAll(/(?<=^|\/)\*(?=\/)/g)];
  return new Map(inner.map(({ index }) => [index, { length: 1, name: `path${index + shift}`, optional: false }]));
}
