export const LETTER_CASES = ["kebab-case", "snake_case", "camelCase"] as const;

export type LetterCase = (typeof LETTER_CASES)[number];

const WORD_BREAK = /[-_]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/;
const NAME = /[A-Za-z\d]+(?:[-_]+[A-Za-z\d]+)*/g;

function nameInCase(name: string, letterCase: LetterCase): string {
  // `userID` is camel case as well as `userId`.
  if (letterCase === "camelCase" && /^[a-z\d][A-Za-z\d]*$/.test(name)) return name;
  const words = name.split(WORD_BREAK).map((word) => word.toLowerCase());
  if (letterCase !== "camelCase") return words.join(letterCase === "kebab-case" ? "-" : "_");
  return words.map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join("");
}

/** Text with each name in it put in one case. Dots, and marks such as the one that begins `_health`, stay. */
export function inCase(text: string, letterCase: LetterCase): string {
  return text.replace(NAME, (name) => nameInCase(name, letterCase));
}
