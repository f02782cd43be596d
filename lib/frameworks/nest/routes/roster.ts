import type { Backlog } from "../../../model/application.js";
import type { Route } from "../../../model/route.js";
import type { PathPiece } from "../../../model/route-path.js";
import { contained } from "../../../source/contained.js";
import { lineageOf } from "../../../source/evaluate/classes.js";
import { whyUnknown } from "../../../source/values/questions.js";
import type { ClassValue, Value } from "../../../source/values/value.js";
import type { Sources } from "../../reader.js";
import type { Plan } from "../plan.js";
import { isOnlyListed, type Listing, pathOf } from "../start-up/listings.js";
import { firstSegmentIn, leadingSegmentsOf } from "./bases.js";
import { readController, type Served, type Setting, unknownPiece } from "./controllers.js";

/** One listing of a controller, as its module registers it. */
interface Entry extends Listing {
  readonly mount: readonly PathPiece[];
}

/** Each file that is read apart costs a search of the project. Past this many, it is cheaper to read them all. */
const READ_APART = 8;

/** The controllers of one application in the order of registration, each read when a question first needs it. */
export class Roster implements Backlog {
  private readonly entries: Entry[] = [];
  private readonly byPath = new Map<string, Entry[]>();
  private readonly served = new Map<Entry, Served>();
  private readonly confined = new Map<string, readonly Route[] | undefined>();
  private readonly nearby = new Map<string, readonly Route[]>();
  private isAllRead = false;
  private ancestry?: Set<ClassValue["node"]>;

  constructor(
    private readonly plan: Plan,
    private readonly setting: Setting,
    private readonly sources: Sources,
  ) {
    const { graph, hidesMounts } = plan;
    for (const module of graph.modules) {
      const unmounted = hidesMounts ? [unknownPiece("mount", "`RouterModule` may give its module a path")] : [];
      const mount = graph.mounts.get(module.class) ?? unmounted;
      for (const listing of module.controllers) {
        const entry = { ...listing, mount, uncertain: listing.uncertain || module.uncertain };
        this.entries.push(entry);
        this.byPath.set(pathOf(entry), [...this.entriesIn(pathOf(entry)), entry]);
      }
    }
  }

  /** Whether it has a class that is made by this one's declaration. */
  has({ node, scope }: ClassValue): boolean {
    return this.classesOf(this.entriesIn(scope.file.path)).some((listed) => listed.node === node);
  }

  /** The same, or an heir of one. */
  hasOrInherits({ node, scope }: ClassValue): boolean {
    const ancestryOf = (entries: readonly Entry[]): Set<ClassValue["node"]> =>
      new Set(this.classesOf(entries).flatMap((listed) => lineageOf(listed).classes.map((one) => one.node)));
    const { path } = scope.file;
    if (this.routesConfinedTo(path)) return ancestryOf(this.entriesIn(path)).has(node);
    return (this.ancestry ??= ancestryOf(this.entries)).has(node);
  }

  readAll(): Served {
    this.isAllRead = true;
    const all = this.entries.map((entry) => this.read(entry));
    return { routes: all.flatMap(({ routes }) => routes), unresolved: all.flatMap(({ unresolved }) => unresolved) };
  }

  routesConfinedTo(path: string): readonly Route[] | undefined {
    if (!this.confined.has(path) && !this.isAllRead && this.confined.size < READ_APART) {
      const file = this.sources.interpreter.workspace.file(path);
      const entries = this.entriesIn(path);
      this.confined.set(path, file && isOnlyListed(file, entries, this.sources) ? this.routesOf(entries) : undefined);
    }
    return this.confined.get(path);
  }

  routesNear(route: Route): readonly Route[] | undefined {
    const segments = leadingSegmentsOf(route, this.plan.startUp);
    if (!segments) return undefined;
    const { workspace } = this.sources.interpreter;
    const mayBeNear = (entry: Entry): boolean => {
      const isPlain = "path" in entry.class && entry.mount.length === 0;
      const first = isPlain ? firstSegmentIn(workspace.textOf(pathOf(entry)) ?? "") : undefined;
      return first === undefined || segments.includes(first);
    };
    const key = segments.join("/");
    let routes = this.nearby.get(key);
    if (!routes) this.nearby.set(key, (routes = this.routesOf(this.entries.filter(mayBeNear))));
    return routes;
  }

  private entriesIn(path: string): readonly Entry[] {
    return this.byPath.get(path) ?? [];
  }

  private routesOf(entries: readonly Entry[]): Route[] {
    return entries.flatMap((entry) => this.read(entry).routes);
  }

  private classesOf(entries: readonly Entry[]): ClassValue[] {
    return entries.map((entry) => this.valueOf(entry)).filter((value) => value.kind === "class");
  }

  private valueOf({ class: listed }: Entry): Value {
    return "path" in listed ? this.sources.interpreter.modules.resolve(listed) : listed;
  }

  private read(entry: Entry): Served {
    let served = this.served.get(entry);
    if (served) return served;
    const unreadable = (why: string): Served => ({
      routes: [],
      unresolved: [{ span: entry.span, reason: `A controller cannot be read, because ${why}.` }],
    });
    served = contained(() => {
      const value = this.valueOf(entry);
      if (value.kind !== "class") return unreadable(whyUnknown(value));
      return readController(value, entry.mount, entry.uncertain, this.setting);
    }, unreadable("reading it failed"));
    this.served.set(entry, served);
    return served;
  }
}
