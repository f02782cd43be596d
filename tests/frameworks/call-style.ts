import path from "node:path";
import { expect, test } from "vitest";
import { loadProject } from "../../lib/project/load-project.js";
import { temporaryProject } from "../support/files.js";
import { lintText } from "../support/lint.js";

/** The text of `app.ts` after the prelude, or files by name. */
type Source = string | Record<string, string>;

const MARKER = /\/\/ <- ([\w -]+)$/;

/** `name:line rule` for each rule in a comment `// <- rule`. */
export function markersIn(name: string, text: string) {
  return text
    .split("\n")
    .flatMap((line, index) => (MARKER.exec(line)?.[1].split(" ") ?? []).map((rule) => `${name}:${index + 1} ${rule}`));
}

async function expectMarkedErrors(directory: string, files: Record<string, string>, rule?: string) {
  const [found, marked, messages] = [[], [], []];
  for (const [name, text] of Object.entries(files)) {
    const findings = await lintText(text, path.join(directory, name), { recommended: true, rule });
    for (const { line, ruleId, message } of findings.filter(({ severity }) => severity === 2)) {
      found.push(`${name}:${line} ${ruleId.replace("routewise/", "")}`);
      messages.push(`${name}:${line} ${message}`);
    }
    marked.push(...markersIn(name, text));
  }
  expect(found.sort(), messages.join("\n")).toEqual(marked.sort());
}

/** Helpers for projects with these dependencies. */
export function framework(dependencies: Record<string, string>, prelude: string) {
  const filesOf = (source: Source) => (typeof source === "string" ? { "app.ts": `${prelude}${source}` } : source);
  const write = (source: Source) =>
    temporaryProject({ "package.json": JSON.stringify({ name: "shop", dependencies }), ...filesOf(source) });
  const applications = (source: Source) => loadProject(write(source)).applications;
  const routes = (source: Source) => applications(source).flatMap((application) => application.routes);
  return {
    applications,
    routes,
    /** A test that these are the routes, in order. */
    reads(name: string, source: Source, labels: string[]) {
      test(`reads ${name}`, () => expect(routes(source).map(({ label }) => label)).toEqual(labels));
    },
    /** The names of each route's filters, with `?` after one that runs for some requests only. */
    filters: (source: Source) =>
      Object.fromEntries(
        routes(source).map(({ label, filters }) => [
          label,
          filters.map((one) => one.name + (one.uncertain ? "?" : "")),
        ]),
      ),
    /** A test that `recommended`, with one more rule if given, reports errors on the `// <- rule` lines alone. */
    lints(name: string, source: Source, rule?: string) {
      test(name, () => expectMarkedErrors(write(source), filesOf(source), rule));
    },
  };
}

/** The same as `lints`, for a file that is on no disk and in no package. */
export function lintsAlone(name: string, filename: string, text: string) {
  test(name, () => expectMarkedErrors(path.join(temporaryProject({}), "absent"), { [filename]: text }));
}
