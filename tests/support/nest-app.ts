/** One line that imports what tests of routing use. */
export const NEST_IMPORTS = [
  `import { All, Controller, Delete, Get, Head, Module, Next, Patch, Post, Put, Res, Sse, Version, VERSION_NEUTRAL, VersioningType } from "@nestjs/common";`,
  `import { NestFactory, RouterModule } from "@nestjs/core";`,
].join(" ");

export const nestVersion = (major: number) => ({ "@nestjs/common": `^${major}.0.0`, "@nestjs/core": `^${major}.0.0` });

/** A root module with this metadata, and its start-up: `args` follow the module, and `setUp` may use `app`. */
export function bootstrap(metadata: string, { args = "", setUp = "" } = {}) {
  return `
    import { FastifyAdapter, RouteConstraints } from "@nestjs/platform-fastify";
    import { NodeAdapter } from "@nestjs/platform-node";
    @Module({ ${metadata} }) class AppModule {}
    const app = await NestFactory.create(AppModule, ${args});
    ${setUp};
    await app.listen(3000);`;
}
