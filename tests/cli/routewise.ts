import { dispatch } from "../../lib/cli/dispatch.js";

/** Runs a command line in this process, as if in a pipe unless `isTTY` is given. */
export async function routewise(args: string[], cwd = import.meta.dirname, { isTTY = false, env = {} } = {}) {
  const written = { stdout: "", stderr: "" };
  const output = (name) => ({ isTTY, write: (text) => (written[name] += text) });
  const code = await dispatch(args, { cwd, env, stdout: output("stdout"), stderr: output("stderr") });
  return { code, ...written };
}
