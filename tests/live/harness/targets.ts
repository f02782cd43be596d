import path from "node:path";

export interface Target {
  name: string;
  /** The folder under `runtimes/` in which its packages are installed. */
  runtime: string;
  /** What its applications depend on, besides what they import. */
  packages: string[];
  /** The statement that serves `app`, added to an application that does not do so itself. */
  serve?: string;
  /** Nest only: the expression that makes the adapter, or "" for the default one. */
  adapter?: string;
}

const LISTEN = "app.listen(3000);";

function nest(major: number, platform: string, adapter: string) {
  const packages = ["@nestjs/common", "@nestjs/core", `@nestjs/platform-${platform}`];
  return { runtime: `nest${major}`, packages, adapter };
}

const TARGETS = {
  nest10: nest(10, "express", ""),
  nest11: nest(11, "express", ""),
  nest12: nest(12, "express", ""),
  "nest10-fastify": nest(10, "fastify", "new FastifyAdapter()"),
  "nest11-fastify": nest(11, "fastify", "new FastifyAdapter()"),
  "nest12-fastify": nest(12, "fastify", "new FastifyAdapter()"),
  "nest12-node": nest(12, "node", "new NodeAdapter()"),
  express4: { runtime: "express4", packages: ["express"], serve: LISTEN },
  express5: { runtime: "express5", packages: ["express"], serve: LISTEN },
  fastify: { runtime: "express5", packages: ["fastify"], serve: "app.listen({ port: 3000 });" },
  koa: { runtime: "express5", packages: ["koa"], serve: LISTEN },
  hono: { runtime: "express5", packages: ["hono"], serve: "export default app;" },
  "routing-controllers": { runtime: "express4", packages: ["express", "routing-controllers"], serve: LISTEN },
  tsoa: { runtime: "express4", packages: ["express", "tsoa"], serve: LISTEN },
  inversify: { runtime: "express4", packages: ["express", "inversify-express-utils"], serve: LISTEN },
  router: { runtime: "express5", packages: [] },
};

export type TargetName = keyof typeof TARGETS;

export function targetNamed(name: TargetName): Target {
  if (!(name in TARGETS)) throw new Error(`No target "${name}". There are: ${Object.keys(TARGETS).join(", ")}.`);
  return { name, ...TARGETS[name] };
}

export function runtimeDirectory(target: Target) {
  return path.join(import.meta.dirname, "../runtimes", target.runtime);
}
