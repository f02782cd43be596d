// A long-lived process that runs one application after another, so that a framework is loaded only once.
const { createRequire } = require("node:module");
const path = require("node:path");
const { send } = require("./client.cjs");
const { closeServers, listeningPort } = require("./servers.cjs");
const { isBusy, record, restore, takeRecord, tick } = require("./watch.cjs");

const START_UP_LIMIT_MS = 30_000;
const requireInRuntime = createRequire(path.join(process.cwd(), "package.json"));

/** Runs `use` on a package if some application has loaded it, and tells whether one has. */
function ifLoaded(name, use) {
  const marker = path.join("node_modules", name, path.sep);
  const loaded = Object.keys(require.cache).some((file) => file.includes(marker));
  if (loaded) use?.(requireInRuntime(name));
  return loaded;
}

const commands = {
  exportsOf: (name) => Object.keys(requireInRuntime(name)),

  async generateTsoaRoutes({ directory, entry, controllers }) {
    await requireInRuntime("tsoa").generateRoutes(
      {
        entryFile: entry,
        routesDir: directory,
        controllerPathGlobs: controllers,
        noImplicitAdditionalProperties: "ignore",
        bodyCoercion: true,
      },
      { experimentalDecorators: true, strict: true, types: [], lib: ["lib.es2015.d.ts"] },
    );
  },

  async start(entry) {
    try {
      require(entry);
      await require.cache[entry].evaluated;
      const exported = require.cache[entry].exports.default;
      // A fetch handler is left for the platform to serve.
      if (exported?.fetch) requireInRuntime("@hono/node-server").serve(exported);
    } catch (error) {
      return { ...takeRecord(), startupError: String(error?.message ?? error) };
    }
    const limit = Date.now() + START_UP_LIMIT_MS;
    while (!listeningPort() && record.crash === undefined && Date.now() < limit) await tick();
    if (listeningPort()) return { port: listeningPort() };
    const { crash, ...rest } = takeRecord();
    return { ...rest, startupError: crash ?? "The application never listened." };
  },

  async request(request) {
    return { ...(await send(listeningPort(), request, { isBusy, tick })), ...takeRecord() };
  },

  async stop(directory) {
    closeServers();
    await tick();
    restore();
    for (const file of Object.keys(require.cache)) if (file.startsWith(directory)) delete require.cache[file];
    ifLoaded("@nestjs/common", ({ ConsoleLogger, Logger }) => {
      Logger.overrideLogger(new ConsoleLogger());
      Logger.overrideLogger(["log", "error", "warn", "debug", "verbose", "fatal"]);
    });
    ifLoaded("routing-controllers", (library) => library.getMetadataArgsStorage().reset());
    ifLoaded("inversify-express-utils", (library) => library.cleanUpMetadata());
    // This one patches Express for good.
    return { spent: ifLoaded("express-async-errors") };
  },
};

process.on("message", async ({ id, command, argument }) => {
  try {
    process.send({ id, result: await commands[command](argument) });
  } catch (error) {
    process.send({ id, error: String(error?.stack ?? error) });
  }
});
process.on("disconnect", () => process.reallyExit(0));
