import { METHODS } from "./endpoints.js";
import { isObject, type Json, type JsonObject, listIn, objectIn } from "./json.js";
import { basePathsOf } from "./servers.js";

interface DocumentedParameter {
  readonly location: string;
  readonly name: string;
  readonly required: boolean;
}

/** An operation of a document that anyone may have written, in OpenAPI 3 or Swagger 2. */
export interface DocumentedOperation {
  readonly method: string;
  readonly path: string;
  /** Those of servers of its own, which take the place of the document's. */
  readonly basePaths: readonly string[];
  readonly parameters: readonly DocumentedParameter[];
  /** False if a parameter cannot be found. */
  readonly isWhole: boolean;
}

const LONGEST_CHAIN = 16;

/** A file that holds a document, or a part of one. */
export interface DocumentFile {
  readonly content: Json;
  /** The file at a path relative to this one, if there is one. */
  readonly beside: (path: string) => DocumentFile | undefined;
}

interface Target {
  readonly value: JsonObject;
  readonly file: DocumentFile;
}

/** What a `$ref` leads to, if that can be read. */
function resolved(value: Json | undefined, from: DocumentFile, steps = 0): Target | undefined {
  const { $ref } = objectIn(value);
  if (typeof $ref !== "string") return value === undefined ? undefined : { value: objectIn(value), file: from };
  const [path = "", pointer = ""] = $ref.split("#");
  const file = path === "" ? from : from.beside(unescaped(path));
  if (!file || /^[^/]/.test(pointer) || steps > LONGEST_CHAIN) return undefined;
  const keys = pointer
    .split("/")
    .slice(1)
    .map((key) => unescaped(key).replaceAll("~1", "/").replaceAll("~0", "~"));
  const target = keys.reduce<Json | undefined>(
    (owner, key) => (Array.isArray(owner) ? listIn(owner)[Number(key)] : objectIn(owner)[key]),
    file.content,
  );
  return resolved(target, file, steps + 1);
}

function unescaped(key: string): string {
  try {
    return decodeURIComponent(key);
  } catch {
    return key;
  }
}

export interface Documented {
  readonly operations: readonly DocumentedOperation[];
  readonly basePaths: readonly string[];
}

/** Throws an error with a clause that says why, if this is no document that can be compared. */
export function documentedIn(file: DocumentFile): Documented {
  const document = objectIn(file.content);
  const hasVersion = (document.openapi ?? document.swagger) !== undefined;
  const paths = isObject(document.paths ?? (hasVersion && {})) ? resolved(document.paths ?? {}, file) : undefined;
  if (!paths) throw new Error("it is no OpenAPI document with `paths`");
  const items = Object.entries(paths.value).filter(([path]) => !path.startsWith("x-"));
  return {
    operations: items.flatMap(([path, item]) => operationsAt(path, item, paths.file)),
    basePaths: basePathsOf(document),
  };
}

function operationsAt(path: string, written: Json | undefined, from: DocumentFile): DocumentedOperation[] {
  const follow = (value: Json | undefined, file: DocumentFile): Target => {
    const target = resolved(value, file);
    if (!target) throw new Error(`its path ${path} refers to something that cannot be found`);
    return target;
  };
  const item = follow(written, from);
  return METHODS.filter((method) => item.value[method] !== undefined).map((method) => {
    const operation = follow(item.value[method], item.file);
    const listed = [item, operation].flatMap(({ value, file }) =>
      listIn(value.parameters).map((one) => resolved(one, file)?.value),
    );
    const parameters = listed
      .filter((one) => one !== undefined)
      .map((one) => ({ location: String(one.in), name: String(one.name), required: one.required === true }));
    const basePaths = basePathsOf({ servers: operation.value.servers ?? item.value.servers });
    return { method, path, basePaths, parameters, isWhole: !listed.includes(undefined) };
  });
}
