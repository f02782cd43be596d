import type { Summary } from "../../flow/errors/summary.js";
import type { Span } from "../../source/files/source-file.js";
import { memoised } from "../../source/memoised.js";
import type { Application } from "../application.js";
import type { Route } from "../route.js";

/** Follows the calls of an application's routes in order, as far as questions need, and no function twice. */
class Callers {
  private readonly firstByFault = new Map<string, Route>();
  private readonly followed = new Set<Summary>();
  private next = 0;

  constructor(private readonly routes: readonly Route[]) {}

  firstTo(fault: Span): Route | undefined {
    const key = keyOf(fault);
    while (!this.firstByFault.has(key)) {
      const route = this.routes[this.next++];
      if (!route) break;
      this.follow(route);
    }
    return this.firstByFault.get(key);
  }

  private follow(route: Route): void {
    const pending = route.code.map(({ summary }) => summary);
    for (let summary = pending.pop(); summary; summary = pending.pop()) {
      if (this.followed.has(summary)) continue;
      this.followed.add(summary);
      for (const { span } of [...summary.strays, ...summary.bypasses])
        if (!this.firstByFault.has(keyOf(span))) this.firstByFault.set(keyOf(span), route);
      pending.push(...summary.callees);
    }
  }
}

function keyOf({ file, start }: Span): string {
  return `${start} ${file.path}`;
}

const callersIn = memoised(({ routes }: Application): Callers => new Callers(routes));

/** The first route whose calls lead to a stray failure or a bypassed `catch`. */
export function firstRouteTo(fault: Span, applications: readonly Application[]): Route | undefined {
  for (const application of applications) {
    const route = callersIn(application).firstTo(fault);
    if (route) return route;
  }
  return undefined;
}
