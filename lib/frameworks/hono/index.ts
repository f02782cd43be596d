import { callsReader } from "../calls/reader.js";
import { behaviourOf } from "./behaviour.js";
import { read, resultOf, routerOf } from "./calls.js";

export const honoReader = callsReader({
  name: "hono",
  packages: ["hono", "@hono/zod-openapi"],
  signs: {
    creator: /\b(?:new|extends)\s+(?:OpenAPI)?Hono\b/,
    handler: /[(,]\s*(?:_?c|ctx|context)\s*(?:\)\s*(?::[^=\n]+)?(?:=>|\{)|,\s*next\b|:\s*\w*Context\b)|\bc\s*=>\s*[{c]/,
  },
  typeOfParameter: (name) => (/^(?:app|router)$/.test(name) ? { specifier: "hono", name: "Hono" } : undefined),
  routerOf,
  resultOf,
  read,
  behaviourOf,
});
