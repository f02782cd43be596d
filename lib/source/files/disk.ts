import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeMarked } from "./encoding.js";

type EntryKind = "file" | "folder" | "link";
type Listing = ReadonlyMap<string, EntryKind>;

interface Seen<Content> {
  content: Content;
  /** Without one, it is read again at the next refresh. A process that never refreshes is spared taking any. */
  stamp: Stamp | undefined;
}

/** What any write, rename or replacement alters. */
type Stamp = Pick<Stats, "ctimeMs" | "size" | "ino">;

const ABSENT: Stamp = { ctimeMs: 0, size: 0, ino: 0 };
const CLOCK_TICK_MS = 30;
const AS_TEXT = { encoding: "utf8" } as const;

/** Reads each file and folder once, and can tell later which of them have changed. */
export class Disk {
  private readonly texts = new Map<string, Seen<string | undefined>>();
  private readonly listings = new Map<string, Seen<Listing>>();
  private readonly realPaths = new Map<string, string>();
  /** Where each link led. Pointing one elsewhere changes no listing. */
  private readonly links = new Map<string, string>();

  /** How many files and folders a refresh looks at. */
  get size(): number {
    return this.texts.size + this.listings.size;
  }

  read(path: string): string | undefined {
    const seen = this.texts.get(path);
    if (seen) return seen.content;
    const [folder, name] = [dirname(path), basename(path)];
    if (this.lacks(folder, name)) return undefined;
    const isListed = this.listings.get(folder)?.content.get(name) === "file";
    return remembered(this.texts, path, isListed ? readFile : readText);
  }

  /** Whether a folder has been listed, and has no such entry. That need not be watched then, since the folder is. */
  lacks(folder: string, name: string): boolean {
    const listing = this.listings.get(folder)?.content;
    return listing !== undefined && listing.size > 0 && !listing.has(name);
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
      else if (isLink(path, this.listings.get(folder)?.content)) this.links.set(path, (real = followLinks(path)));
      else real = join(this.realPath(folder), basename(path));
      this.realPaths.set(path, real);
    }
    return real;
  }

  /** Reads again what has changed, and names it. */
  refresh(): { files: string[]; folders: string[] } {
    const files = refreshed(this.texts, readText, (a, b) => a === b);
    const folders = refreshed(this.listings, readListing, sameListing);
    for (const [path, target] of this.links) if (followLinks(path) !== target) folders.push(dirname(path));
    if (folders.length > 0) {
      this.realPaths.clear();
      this.links.clear();
    }
    return { files, folders };
  }
}

function remembered<Content>(
  cache: Map<string, Seen<Content>>,
  path: string,
  load: (path: string) => Content,
): Content {
  let seen = cache.get(path);
  if (!seen) cache.set(path, (seen = { content: load(path), stamp: undefined }));
  return seen.content;
}

function refreshed<Content>(
  cache: Map<string, Seen<Content>>,
  load: (path: string) => Content,
  same: (a: Content, b: Content) => boolean,
): string[] {
  const changed: string[] = [];
  for (const [path, seen] of cache) {
    const { ctimeMs, size, ino } = stat(path) ?? ABSENT;
    const { stamp, content } = seen;
    if (stamp?.ctimeMs === ctimeMs && stamp.size === size && stamp.ino === ino) continue;
    // After a write this recent, a second one could bear the same stamp.
    seen.stamp = Math.abs(Date.now() - ctimeMs) < CLOCK_TICK_MS ? undefined : { ctimeMs, size, ino };
    const now = load(path);
    if (same(content, now)) continue;
    seen.content = now;
    changed.push(path);
  }
  return changed;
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
  return stat(path)?.isFile() ? readFile(path) : undefined;
}

function readFile(path: string): string | undefined {
  try {
    const text = readFileSync(path, AS_TEXT);
    // A UTF-16 byte-order mark is not valid UTF-8.
    if (text.startsWith("\uFFFD\uFFFD")) return decodeMarked(readFileSync(path)) ?? text;
    // ESLint counts offsets from after the byte-order mark.
    return text.startsWith("\uFEFF") ? text.slice(1) : text;
  } catch {
    return undefined;
  }
}

function readListing(folder: string): Listing {
  const listing = new Map<string, EntryKind>();
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.isFile()) listing.set(entry.name, "file");
      else if (entry.isDirectory()) listing.set(entry.name, "folder");
      else if (entry.isSymbolicLink()) listing.set(entry.name, "link");
    }
  } catch {
    // What cannot be listed counts as empty.
  }
  return listing;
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
