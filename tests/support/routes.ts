import { loadProject } from "../../lib/project/load-project.js";
import { temporaryProject } from "./files.js";

const NEST_11 = { "@nestjs/common": "^11.0.0", "@nestjs/core": "^11.0.0" };

/** The applications in a fresh project with these files. It depends on Nest 11 unless it has its own package.json. */
export function applicationsIn(files: Record<string, string>, settings = {}) {
  const manifest = JSON.stringify({ name: "shop", dependencies: NEST_11 });
  return loadProject(temporaryProject({ "package.json": manifest, ...files }), settings).applications;
}

export function labelsIn(files: Record<string, string>, settings = {}) {
  return applicationsIn(files, settings).flatMap(({ routes }) => routes.map(({ label }) => label));
}
