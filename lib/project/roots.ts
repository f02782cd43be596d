import { basename, dirname, join, sep } from "node:path";
import type { Disk } from "../source/files/disk.js";
import { foldersUpFrom, type Package, type Packages } from "../source/files/packages.js";
import { SOURCE_EXTENSION } from "../source/files/source-file.js";

const SKIPPED_FOLDER = /^(?:\..*|node_modules|dist|build|out|coverage|tests?|e2e|__\w+__)$/;
const SKIPPED_FILE = /[.-](?:spec|test|e2e|d|min|stories)\.[cm]?[jt]sx?$/;

/** A package.json that only sets the module type makes no package of its folder. */
function isPackage(found: Package | undefined): found is Package {
  return found !== undefined && Object.keys(found.manifest).join() !== "type";
}

/** The folder in which to look for the applications that a file in this folder may belong to. */
export function rootOf(folder: string, packages: Packages, disk: Disk): string {
  const above = [...foldersUpFrom(folder)];
  const source = above.slice(0, 6).find((at) => basename(at) === "src");
  return (
    packages.around(folder).find(isPackage)?.folder ??
    above.find((at) => dirname(at) !== at && disk.read(join(at, "tsconfig.json")) !== undefined) ??
    source ??
    folder
  );
}

/** The source files under a folder, sorted. Other packages inside it are left out unless they are `nested` too. */
export function sourceFilesUnder(root: string, nested: boolean, packages: Packages, disk: Disk): string[] {
  const files: string[] = [];
  const visit = (folder: string): void => {
    const listing = disk.list(folder);
    if (!nested && folder !== root && listing.has("package.json") && isPackage(packages.at(folder))) return;
    const inside = join(folder, sep);
    for (const [name, kind] of listing) {
      if (kind === "folder" && !SKIPPED_FOLDER.test(name)) visit(inside + name);
      else if (kind === "file" && SOURCE_EXTENSION.test(name) && !SKIPPED_FILE.test(name)) files.push(inside + name);
    }
  };
  visit(root);
  return files.sort();
}
