import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";

/** A folder outside the checkout that `make` fills once in a run, whichever worker asks for it first. */
export async function sharedDirectory(name: string, make: (directory: string) => Promise<unknown>) {
  const directory = path.join(process.env.ROUTEWISE_TEST_SCRATCH, name);
  const verdict = `${directory}.verdict`;
  if (claim(directory)) {
    const failure = await make(directory).then(
      () => "",
      (error) => `${error.stack}\n${error.stdout ?? ""}`,
    );
    writeFileSync(`${verdict}.tmp`, failure);
    renameSync(`${verdict}.tmp`, verdict);
  }
  while (!existsSync(verdict)) await setTimeout(100);
  const failure = readFileSync(verdict, "utf8");
  if (failure) throw new Error(failure);
  return directory;
}

function claim(directory: string) {
  try {
    mkdirSync(directory);
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}
