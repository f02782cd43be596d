import { type Dirent, readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";

export type EntryKind = "file" | "folder" | "link";
type Listing = ReadonlyMap<string, EntryKind>;

interface Seen<Content> {
  content: Content;
  stamp: string;
  /** Written so shortly before it was read that a second write could bear the same stamp. */
  racy: boolean;
}

const CLOCK_TICK_MS = 30;

/** Reads each file and folder once, and can tell later which of them have changed. */
export class Disk {
  private readonly texts = new Map<string, Seen<string | undefined>>();
  private readonly listings = new Map<string, Seen<Listing>>();
  private readonly realPaths = new Map<string, string>();

  /** How many files and folders a refresh looks at. */
  get size(): number {
    return this.texts.size + this.listings.size;
  }

  read(path: string): string | undefined {
    return remembered(this.texts, path, readText);
  }

  list(folder: string): Listing {
    return remembered(this.listings, folder, readListing);
  }

  /** What is at this path, with links followed. */
  kindOf(path: string): "file" | "folder" | undefined {
    const kind = this.list(dirname(path)).get(basename(path));
    if (kind !== "link") return kind;
    const target = stat(path);
    return target && (target.isDirectory() ? "folder" : "file");
  }

  /** The one name of a file that links give several. It need not exist. */
  realPath(path: string): string {
    let real = this.realPaths.get(path);
    if (real === undefined) {
      const folder = dirname(path);
      if (folder === path) real = path;
      else if (isLink(path, this.listings.get(folder)?.content)) real = followLinks(path);
      else real = join(this.realPath(folder), basename(path));
      this.realPaths.set(path, real);
    }
    return real;
  }

  /** Reads again what has changed, and names it. */
  refresh(): { files: string[]; folders: string[] } {
    const files = refreshed(this.texts, readText, (a, b) => a === b);
    const folders = refreshed(this.listings, readListing, sameListing);
    if (folders.length > 0) this.realPaths.clear();
    return { files, folders };
  }
}

function remembered<Content>(
  cache: Map<string, Seen<Content>>,
  path: string,
  load: (path: string) => Content,
): Content {
  let seen = cache.get(path);
  if (!seen) cache.set(path, (seen = look(path, load)));
  return seen.content;
}

function refreshed<Content>(
  cache: Map<string, Seen<Content>>,
  load: (path: string) => Content,
  same: (a: Content, b: Content) => boolean,
): string[] {
  const changed: string[] = [];
  for (const [path, seen] of cache) {
    if (!seen.racy && stampOf(stat(path)) === seen.stamp) continue;
    const now = look(path, load);
    cache.set(path, now);
    if (!same(seen.content, now.content)) changed.push(path);
  }
  return changed;
}

function look<Content>(path: string, load: (path: string) => Content): Seen<Content> {
  const stats = stat(path);
  const racy = stats !== undefined && Math.abs(Date.now() - stats.ctimeMs) < CLOCK_TICK_MS;
  return { content: load(path), stamp: stampOf(stats), racy };
}

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ctimeMs}:${stats.size}:${stats.ino}` : "";
}

function stat(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function readText(path: string): string | undefined {
  // Reading a pipe or a device would never end.
  if (!stat(path)?.isFile()) return undefined;
  try {
    const text = readFileSync(path, "utf8");
    // ESLint counts offsets from after the byte-order mark.
    return text.startsWith("\uFEFF") ? text.slice(1) : text;
  } catch {
    return undefined;
  }
}

function readListing(folder: string): Listing {
  try {
    return new Map(readdirSync(folder, { withFileTypes: true }).flatMap(listed));
  } catch {
    return new Map();
  }
}

function listed(entry: Dirent): [string, EntryKind][] {
  if (entry.isFile()) return [[entry.name, "file"]];
  if (entry.isDirectory()) return [[entry.name, "folder"]];
  return entry.isSymbolicLink() ? [[entry.name, "link"]] : [];
}

function sameListing(a: Listing, b: Listing): boolean {
  return a.size === b.size && [...a].every(([name, kind]) => b.get(name) === kind);
}

function isLink(path: string, siblings: Listing | undefined): boolean {
  return siblings ? siblings.get(basename(path)) === "link" : followLinks(path) !== path;
}

function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
