import { callsReader } from "../calls/reader.js";
import { behaviourOf } from "./behaviour.js";
import { read, resultOf, routerOf } from "./calls.js";

export const koaReader = callsReader({
  name: "koa",
  packages: ["koa", "@koa/router", "koa-router"],
  signs: {
    creator: /\bnew\s+(?:Koa\b|\(require\(["']koa["'])|\bextends\s+Koa\b/,
    handler: /\(\s*_?(?:ctx|context)\s*[,:)]|\bctx\s*=>/,
  },
  typeOfParameter(name) {
    if (name === "app") return { specifier: "koa", name: "Application" };
    return /^(?:router|\w+Router)$/.test(name) ? { specifier: "@koa/router", name: "Router" } : undefined;
  },
  routerOf,
  resultOf,
  read,
  behaviourOf,
});
