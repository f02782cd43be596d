import type { Workspace } from "../source/files/workspace.js";

export type TextTest = (text: string) => boolean;

interface Search {
  /** The version of the workspace for which `found` holds. */
  version: number;
  found: readonly string[];
}

/** Some patterns are made of names in the source, so that edits bring ever new ones. */
const KEPT_PATTERNS = 256;

/** Source files whose texts are searched. A search that is repeated looks only at those that have changed since. */
export class FileSet {
  private readonly members: ReadonlySet<string>;
  private readonly searches = new WeakMap<TextTest, Search>();
  private readonly tests = new Map<string, TextTest>();

  constructor(
    private readonly workspace: Workspace,
    readonly paths: readonly string[],
  ) {
    this.members = new Set(paths);
  }

  has(path: string): boolean {
    return this.members.has(path);
  }

  where(test: TextTest): readonly string[] {
    const { workspace } = this;
    const passes = (path: string): boolean => test(workspace.textOf(path) ?? "");
    const known = this.searches.get(test);
    if (known?.version === workspace.version) return known.found;
    const changed = new Set(known ? workspace.changedSince(known.version).filter((path) => this.has(path)) : []);
    const found = known
      ? [...known.found.filter((path) => !changed.has(path)), ...[...changed].filter(passes)].sort()
      : this.paths.filter(passes);
    this.searches.set(test, { version: workspace.version, found });
    return found;
  }

  /** The same test for the same pattern, so that its search is kept. */
  testFor(pattern: RegExp): TextTest {
    const key = String(pattern);
    let test = this.tests.get(key);
    if (!test) {
      if (this.tests.size >= KEPT_PATTERNS) this.tests.clear();
      this.tests.set(key, (test = testOf(pattern)));
    }
    return test;
  }
}

function testOf(pattern: RegExp): TextTest {
  return (text) => text.search(pattern) >= 0;
}
