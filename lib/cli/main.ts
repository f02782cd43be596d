#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { dispatch } from "./dispatch.js";

// Code that walks trees of many shapes is optimised over and over, and the run ends before inlining has paid off.
if (process.argv[2] === "check") setFlagsFromString("--no-turbo-inlining");

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop early.
  if (error.code !== "EPIPE") throw error;
});

process.exitCode = await dispatch(process.argv.slice(2), {
  cwd: process.cwd(),
  env: process.env,
  stdout: process.stdout,
  stderr: process.stderr,
});
