/** The static method that `recordSignatures` adds to every class. */
export const SIGNATURES = "__signatures";

export type Type =
  | { kind: "string" | "number" | "bigint" | "boolean" | "date" }
  | { kind: "literals"; values: (string | number)[] }
  | { kind: "array" | "record"; of: Type }
  /** A name that may turn out to be an enum once its module has run. */
  | { kind: "reference"; load: () => unknown };

export interface Parameter {
  name: string;
  type: Type;
  optional: boolean;
}

export interface Signature {
  public: boolean;
  parameters: Parameter[];
}

export interface ClassSignatures {
  abstract: boolean;
  methods: Record<string, Signature>;
}

export type Class = abstract new (...args: never[]) => object;

/** A class's own signatures; none if it was compiled without `recordSignatures`. */
export function signaturesOf(target: Class): ClassSignatures | undefined {
  return Object.getOwnPropertyDescriptor(target, SIGNATURES)?.value();
}
