import { dirname } from "node:path";
import type { Application } from "../../../model/application.js";
import type { CallTerm } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import { readings } from "../application.js";
import { classesIn } from "../start-up/alone.js";
import { lateBindings } from "./late.js";
import { lostFilters } from "./lost.js";
import { unmatchedMiddleware } from "./unmatched.js";
import { unreadMarks } from "./unread.js";
import { uninjectedFilters, unusableFilters } from "./unusable.js";

/** Has an application report the filters and marks that never apply. `servers` are all those of its project. */
export function findIneffectiveFilters(
  application: Application,
  sources: Sources,
  servers: readonly Application[],
): void {
  const { workspace } = sources.interpreter;
  application.lapseFinders.push((path) => {
    const file = workspace.file(path);
    const reading = readings.get(application);
    // Decorators of these names that come from nowhere may be another framework's.
    const usesNest = file?.text.includes("@nestjs/") || workspace.packages.rangeOf("@nestjs/common", dirname(path));
    if (!file || !reading || !usesNest) return [];
    const routes = [...(application.viewOf(path)?.routes ?? [])];
    return [
      ...classesIn(file, sources).flatMap((owner) => lostFilters(owner, routes)),
      ...unusableFilters(routes, file, application.framework.major),
      ...uninjectedFilters(application, file),
      ...unreadMarks(routes, file, sources),
      ...unmatchedMiddleware(reading, file, servers, sources),
    ];
  });
}

/** Has an application report what is bound to it once it has started. */
export function findLateGlobals(application: Application, creation: CallTerm): void {
  application.lapseFinders.push(() => {
    const reading = readings.get(application);
    return reading ? lateBindings(creation, reading.enhancers) : [];
  });
}
