import { distance } from "fastest-levenshtein";

function lettersOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]/g, "");
}

function wordsOf(name: string): string[] {
  return name
    .split(/[^A-Za-z\d]+|(?<=[a-z\d])(?=[A-Z])/)
    .filter(Boolean)
    .map(lettersOf);
}

/** Whether two names differ by no more than case, punctuation, a slip of the hand, or a shortened word. */
export function isRespelling(one: string, other: string): boolean {
  const [a, b] = [lettersOf(one), lettersOf(other)];
  const slips = distance(a, b);
  if (slips <= Math.min(2, Math.floor(Math.min(a.length, b.length) / 4))) return a !== "";
  if (slips === 2 && [...a].sort().join("") === [...b].sort().join("")) return true;
  const [words, otherWords] = [wordsOf(one), wordsOf(other)];
  return (
    words.length === otherWords.length &&
    words.every((word, index) => otherWords[index]?.startsWith(word) || word.startsWith(otherWords[index] ?? ""))
  );
}

/** The same, or one is the other with more words, as `userId` is to `id`. */
export function isAlike(one: string, other: string): boolean {
  const [shorter = [], longer = []] = [wordsOf(one), wordsOf(other)].sort((a, b) => a.length - b.length);
  return isRespelling(one, other) || (shorter.length > 0 && shorter.every((word) => longer.includes(word)));
}

/** The candidate that a name was likeliest meant to be, among those that pass a test. */
export function nearestTo(name: string, candidates: readonly string[], isNear = isAlike): string | undefined {
  const gapTo = (candidate: string): number => distance(lettersOf(name), lettersOf(candidate));
  return candidates.filter((candidate) => isNear(name, candidate)).sort((a, b) => gapTo(a) - gapTo(b))[0];
}
