import { basename, dirname } from "node:path";
import { callsReader } from "../calls/reader.js";
import { behaviourOf } from "./behaviour.js";
import { read, resultOf, routerOf } from "./calls.js";

export const fastifyReader = callsReader({
  name: "fastify",
  packages: ["fastify", "fastify-plugin", "@fastify/autoload"],
  signs: {
    creator: /\b[Ff]astify\s*(?:<[^()]*>)?\(|require\(["']fastify["']\)(?:\.\w+)?\s*\(/,
    handler: /,\s*_?(?:reply|rep)\s*[,:)]|\(\s*_?(?:req|request)\s*[,:)]/,
  },
  typeOfParameter: (name) =>
    /^(?:fastify|app|server|instance|api|f)$/.test(name)
      ? { specifier: "fastify", name: "FastifyInstance" }
      : undefined,
  isStartedByCommand: (path, packages) =>
    /^app\.\w+$/.test(basename(path)) && packages.rangeOf("fastify-cli", dirname(path)) !== undefined,
  routerOf,
  resultOf,
  read,
  behaviourOf,
});
