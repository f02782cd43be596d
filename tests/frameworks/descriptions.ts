import { readFileSync } from "node:fs";
import path from "node:path";

const page = readFileSync(path.join(import.meta.dirname, "../../docs/frameworks/in-house.md"), "utf8");

/** The descriptions that the manual shows. */
export const [INVERSIFY, TSED] = [...page.matchAll(/```js\nconst \w+ = (\{[^]*?\n\});/g)].map(([, text]) =>
  new Function(`return ${text}`)(),
);
