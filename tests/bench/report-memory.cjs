// Preloaded into each measured process, to write its peak memory in kilobytes to the benchmark's pipe.
const { writeSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));
