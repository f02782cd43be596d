import { dispatch } from "../../lib/cli/dispatch.js";

/** Runs a command line in this process, as if in a pipe. */
export async function routewise(args: string[], cwd = import.meta.dirname) {
  const written = { stdout: "", stderr: "" };
  const output = (name) => ({ write: (text) => (written[name] += text) });
  const code = await dispatch(args, { cwd, stdout: output("stdout"), stderr: output("stderr") });
  return { code, ...written };
}
