import type { PathPiece, Route, Span } from "../model/index.js";
import { defineRule } from "./define-rule.js";
import { inCase, LETTER_CASES, type LetterCase } from "./support/letter-case.js";
import { isWithin, ownPieceOf } from "./support/route-spans.js";

type Presence = "always" | "never" | "any";
type SlashFault = "doubled" | `${"leading" | "trailing"}-${"always" | "never"}`;

export interface Options {
  segmentCase: LetterCase | "any";
  parameterCase: LetterCase | "any";
  leadingSlash: Presence;
  trailingSlash: Presence;
  allowRepeatedBase: boolean;
  allow: string[];
}

const CASES = [...LETTER_CASES, "any"];
const PRESENCES = ["always", "never", "any"];

/** A file name with an extension, an escape, or a name under `/.well-known`, is spelt as others have settled. */
function isSettled(segment: string, { path }: Route): boolean {
  return /%|\.[A-Za-z]\w*$/.test(segment) || path.text.includes(`/.well-known/${segment}`);
}

/** False for what the framework makes of a class's or a method's name. */
function isSpeltOut({ role, span }: PathPiece, { controller, handler }: Route): boolean {
  const isAt = (name: Span | undefined): boolean => span !== undefined && name !== undefined && isWithin(span, name);
  return span !== undefined && role !== "version" && !isAt(controller?.span) && !(controller && isAt(handler?.span));
}

function trimmed(piece: PathPiece | undefined): string {
  return piece?.text?.replace(/^\/+|\/+$/g, "") ?? "";
}

function repeatedBaseOf(route: Route): string | undefined {
  const base = trimmed(route.path.pieces.findLast((piece) => piece.role !== "own" && piece.text !== ""));
  return base !== "" && `${trimmed(ownPieceOf(route))}/`.startsWith(`${base}/`) ? base : undefined;
}

function slashFaultOf({ role, text = "" }: PathPiece, options: Options): SlashFault | undefined {
  if (text.includes("//")) return "doubled";
  if (text === "" || text === "/" || (role !== "own" && role !== "base")) return undefined;
  if (options.trailingSlash === "never" && text.endsWith("/")) return "trailing-never";
  if (options.trailingSlash === "always" && role === "own" && !/[/*}?]$/.test(text)) return "trailing-always";
  if (options.leadingSlash === "never" && text.startsWith("/")) return "leading-never";
  return options.leadingSlash === "always" && !/^(?:\{?\/|\*$)/.test(text) ? "leading-always" : undefined;
}

export default defineRule({
  name: "path-style",
  description: "Enforce one style of letter case and slashes in paths",
  type: "suggestion",
  schema: {
    segmentCase: { description: "The case of plain segments.", type: "string", enum: CASES },
    parameterCase: { description: "The case of parameter names.", type: "string", enum: CASES },
    leadingSlash: { description: "Whether a path begins with a slash.", type: "string", enum: PRESENCES },
    trailingSlash: { description: "Whether a path ends with a slash.", type: "string", enum: PRESENCES },
    allowRepeatedBase: { description: "Whether a path may begin with its own base.", type: "boolean" },
    allow: { description: "Segments and names to leave alone.", type: "array", items: { type: "string" } },
  },
  defaults: {
    segmentCase: "kebab-case",
    parameterCase: "camelCase",
    leadingSlash: "any",
    trailingSlash: "never",
    allowRepeatedBase: false,
    allow: [],
  } as Options,
  messages: {
    segment: "The segment `{{text}}` is not in {{wanted}}. Write `{{restyled}}`.",
    parameter: "The parameter `{{text}}` is not in {{wanted}}. Write `{{restyled}}`.",
    repeated: "`{{route}}` has `{{base}}` twice, since its base gives it already.",
    doubled: "`{{text}}` has two slashes in a row.",
    "leading-always": "`{{text}}` should begin with a slash.",
    "leading-never": "`{{text}}` should not begin with a slash.",
    "trailing-always": "`{{text}}` should end with a slash.",
    "trailing-never": "`{{text}}` should not end with a slash.",
  },
  create({ report, options }) {
    function checkCase(kind: "segment" | "parameter", text: string, span: Span | undefined): void {
      const wanted = options[`${kind}Case`];
      const restyled = wanted === "any" || options.allow.includes(text) ? text : inCase(text, wanted);
      if (restyled !== text) report(span, kind, { text, wanted, restyled });
    }

    return {
      Route(route) {
        if (!route.application.knowsPaths || route.pathFaults.length > 0) return;
        const { segments, parameters, pieces } = route.path;
        const written = pieces.filter((piece) => isSpeltOut(piece, route));
        for (const { text, span, piece } of segments) {
          if (written.includes(piece) && !isSettled(text, route)) checkCase("segment", text, span);
        }
        for (const { name, span, piece } of parameters) if (written.includes(piece)) checkCase("parameter", name, span);
        for (const piece of written) {
          const fault = slashFaultOf(piece, options);
          if (fault) report(piece, fault, { text: piece.text });
        }
        const base = options.allowRepeatedBase ? undefined : repeatedBaseOf(route);
        if (base) report(ownPieceOf(route), "repeated", { route: route.label, base });
      },
    };
  },
});
