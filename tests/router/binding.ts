import type { BindingOptions, Config, Converter } from "./decorators.js";
import type { Params } from "./paths.js";
import type { Parameter, Type } from "./signatures.js";

/** A request that cannot supply an argument. */
export class BadRequest extends Error {}

export interface Input {
  params: Params;
  query: URLSearchParams;
  contentType: string;
  body: string;
}

const FORM = "application/x-www-form-urlencoded";
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEANS = new Map(Object.entries({ true: true, on: true, 1: true, false: false, off: false, 0: false }));

export function bindArguments(parameters: Parameter[], options: BindingOptions, input: Input): unknown[] {
  return parameters.map((parameter) => {
    const name = options.map?.[parameter.name] ?? parameter.name;
    const value = options.body === parameter.name ? parseBody(input) : lookUp(name, parameter, options, input);
    if (value === undefined && !parameter.optional) throw new BadRequest(`Missing parameter: ${name}`);
    return value;
  });
}

function parseBody({ body, contentType }: Input): unknown {
  if (body === "") return undefined;
  if (contentType.startsWith(FORM)) return Object.fromEntries(new URLSearchParams(body));
  try {
    return JSON.parse(body);
  } catch {
    if (contentType.startsWith("text/")) return body;
    throw new BadRequest("Malformed body");
  }
}

function lookUp(name: string, parameter: Parameter, options: BindingOptions, input: Input): unknown {
  const converter = options.converters?.[parameter.name];
  const config = options.config?.[parameter.name] ?? {};
  const { type } = parameter;
  const read = (raw: string, as: Type): unknown => {
    const value = converter ? runConverter(converter, raw, config) : convert(raw, as, config);
    if (value === undefined) throw new BadRequest(`Invalid parameter: ${name}`);
    return value;
  };

  const form = new URLSearchParams(input.contentType.startsWith(FORM) ? input.body : "");
  for (const fields of [Object.entries(input.params), [...input.query], [...form]]) {
    if (type.kind === "array" && !converter) {
      const items = fields.filter(([key]) => key === `${name}[]` || key === name);
      if (items.length > 0) return items.map(([, raw]) => read(raw, type.of));
    } else if (type.kind === "record" && !converter) {
      const items = fields.filter(([key]) => key.startsWith(`${name}[`) && key.endsWith("]"));
      const entries = items.map(([key, raw]) => [key.slice(name.length + 1, -1), read(raw, type.of)]);
      if (entries.length > 0) return Object.fromEntries(entries);
    } else {
      const field = fields.find(([key]) => key === name);
      if (field) return read(field[1], type);
    }
  }
  return undefined;
}

function runConverter(converter: Converter, raw: string, config: Config): unknown {
  if (typeof converter !== "function") return converter.convert(raw, config);
  if (converter.prototype?.convert) return Reflect.construct(converter, [config]).convert(raw);
  return Reflect.apply(converter, undefined, [raw, config]);
}

/** The value of a type that some text stands for, or undefined if there is none. */
function convert(raw: string, type: Type, config: Config): unknown {
  switch (type.kind) {
    case "number":
      if (typeof config.base === "number") return parseInteger(raw, config.base);
      return DECIMAL.test(raw) ? Number(raw) : undefined;
    case "bigint":
      return /^-?\d+$/.test(raw) ? BigInt(raw) : undefined;
    case "boolean":
      return BOOLEANS.get(raw.toLowerCase());
    case "date":
      return Number.isNaN(Date.parse(raw)) ? undefined : new Date(raw);
    case "literals":
      return type.values.find((value) => String(value) === raw);
    case "reference": {
      const members = enumMembers(type.load);
      if (!members) return raw;
      return (members.find(([, value]) => String(value) === raw) ?? members.find(([key]) => key === raw))?.[1];
    }
    default:
      return raw;
  }
}

function parseInteger(raw: string, base: number): number | undefined {
  const digits = [...raw.replace(/^-/, "")];
  const valid = digits.length > 0 && digits.every((digit) => !Number.isNaN(parseInt(digit, base)));
  return valid ? parseInt(raw, base) : undefined;
}

function enumMembers(load: () => unknown): [string, unknown][] | undefined {
  try {
    const value = load();
    if (typeof value !== "object" || value === null) return undefined;
    // A numeric enum also maps each value back to its name.
    return Object.entries(value).filter(([key]) => !DECIMAL.test(key));
  } catch {
    // Interfaces and aliases do not exist at run time.
    return undefined;
  }
}
