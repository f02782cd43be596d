import { callsReader } from "../calls/reader.js";
import { behaviourOf } from "./behaviour.js";
import { read, resultOf, routerOf } from "./calls.js";

export const expressReader = callsReader({
  name: "express",
  packages: ["express", "express-promise-router"],
  signs: {
    creator: /\bexpress\s*\(\s*\)|require\(["']express["']\)\s*\(/,
    handler:
      /[(,]\s*_?(?:req|request|_)\b[^(),]*(?:<[^()]*>)?\s*,\s*_?(?:res|response)\b|,\s*_?(?:res|resp|response|next)\s*[,:)]/,
  },
  typeOfParameter(name) {
    if (/^(?:app|server|application)$/.test(name)) return { specifier: "express", name: "Application" };
    return /^(?:router|routes?|api|\w+Router)$/.test(name) ? { specifier: "express", name: "Router" } : undefined;
  },
  routerOf,
  resultOf,
  read,
  behaviourOf,
});
