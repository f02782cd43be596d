import { METHODS } from "./endpoints.js";
import { isObject, type Json, type JsonObject, listIn, objectIn } from "./json.js";
import { basePathsOf } from "./servers.js";

export interface DocumentedParameter {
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
  /** False if a parameter is in another file. */
  readonly isWhole: boolean;
}

const LONGEST_CHAIN = 16;

/** What a `$ref` leads to, if that is in the document itself. */
function resolved(value: Json | undefined, document: JsonObject, steps = 0): JsonObject | undefined {
  const { $ref } = objectIn(value);
  if (typeof $ref !== "string") return value === undefined ? undefined : objectIn(value);
  if (!$ref.startsWith("#/") || steps > LONGEST_CHAIN) return undefined;
  const keys = $ref
    .slice(2)
    .split("/")
    .map((key) => unescaped(key).replaceAll("~1", "/").replaceAll("~0", "~"));
  const target = keys.reduce<Json | undefined>(
    (owner, key) => (Array.isArray(owner) ? listIn(owner)[Number(key)] : objectIn(owner)[key]),
    document,
  );
  return resolved(target, document, steps + 1);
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
export function documentedIn(document: JsonObject): Documented {
  const hasVersion = (document.openapi ?? document.swagger) !== undefined;
  if (!isObject(document.paths ?? (hasVersion && {}))) throw new Error("it is no OpenAPI document with `paths`");
  return { operations: operationsIn(document), basePaths: basePathsOf(document) };
}

function operationsIn(document: JsonObject): DocumentedOperation[] {
  return Object.entries(objectIn(document.paths)).flatMap(([path, written]) => {
    if (path.startsWith("x-")) return [];
    const item = resolved(written, document);
    if (!item) throw new Error(`its path ${path} refers to something that is not in the file`);
    return METHODS.filter((method) => item[method] !== undefined).map((method) => {
      const operation = objectIn(item[method]);
      const listed = [...listIn(item.parameters), ...listIn(operation.parameters)].map((one) =>
        resolved(one, document),
      );
      const parameters = listed
        .filter((one) => one !== undefined)
        .map((one) => ({ location: String(one.in), name: String(one.name), required: one.required === true }));
      const basePaths = basePathsOf({ servers: operation.servers ?? item.servers });
      return { method, path, basePaths, parameters, isWhole: !listed.includes(undefined) };
    });
  });
}
