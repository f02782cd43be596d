import { type PathPiece, RoutePath } from "../../../model/route-path.js";
import { type Coverage, covers, coversPrefix, mayOverlap, regExpPath, type Routing } from "../../../paths/index.js";
import type { Element } from "../../../source/values/questions.js";
import type { RegExpValue } from "../../../source/values/value.js";
import type { Behaviour } from "../style.js";
import { type Entry, pieceFor, placesAround } from "./stack.js";

const LONGEST_HEAD = 100;

/** One of the paths of a layer, behind all that it is mounted on. */
export class Address {
  readonly pieces: readonly PathPiece[];
  readonly routing: Routing;
  /** The plain text with which it begins, in lower case and without slashes. */
  readonly head: string;
  private readonly regExp: RegExpValue | undefined;
  private readonly tails = new Map<number, RoutePath>();

  constructor(
    { place, layer }: Entry,
    own: Element | undefined,
    private readonly behaviour: Behaviour,
  ) {
    this.regExp = own?.value.kind === "regexp" ? own.value : undefined;
    const last = this.regExp ? { role: "own" as const, text: "", span: own?.span } : own && pieceFor("own", own);
    this.pieces = [...place.pieces, ...layer.base, ...(last ? [last] : [])];
    const root = placesAround(place).at(-1)?.router;
    const overrides = { ...root?.routing, ...place.router.routing };
    const { routing } = behaviour.framework;
    this.routing = Object.keys(overrides).length > 0 ? variantOf(routing, overrides) : routing;
    const written = this.pieces.map(({ text }) => text ?? "*").join("");
    this.head = written
      .replace(/.?[^\w/.~-].*/s, "")
      .replaceAll("/", "")
      .toLowerCase()
      .slice(0, LONGEST_HEAD);
  }

  get path(): RoutePath {
    return this.from(0);
  }

  /** For how many of a route's requests something that is bound to this address runs. */
  coverageOf(route: Address, exact: boolean): Coverage {
    if (!this.head.startsWith(route.head) && !route.head.startsWith(this.head)) return "never";
    const differing = this.pieces.findIndex((piece, index) => piece !== route.pieces[index]);
    if (differing < 0) return "always";
    const [own, other] = [this.from(differing), route.from(differing)];
    if (!exact && own.known && !this.regExp && /^\/?\*?$/.test(own.text)) return "always";
    if (!own.known || !other.known || this.regExp) return "sometimes";
    if (!exact) return coversPrefix(own.pattern, other.pattern);
    if (covers(own.pattern, other.pattern) !== undefined) return "always";
    return mayOverlap(own.pattern, other.pattern) ? "sometimes" : "never";
  }

  /** The path from one piece on. */
  from(first: number): RoutePath {
    let path = this.tails.get(first);
    if (!path) {
      const pieces = this.pieces.slice(first);
      path = this.join(pieces);
      const { regExp, routing } = this;
      if (regExp) path = this.join(pieces, regExpPath(regExp.source, regExp.flags, routing, path.text));
      this.tails.set(first, path);
    }
    return path;
  }

  private join(pieces: readonly PathPiece[], pattern?: RoutePath["pattern"]): RoutePath {
    const roles = pieces.filter(({ text }) => text !== undefined).map(({ role }) => role);
    const join = (soFar: string, text: string): string => {
      const role = roles.shift() ?? "own";
      // A router's own `/` serves the path on which it is mounted.
      const isRoot = role === "own" && text === "/" && soFar !== "";
      return isRoot || text === "" ? "" : this.behaviour.join(soFar, text, role);
    };
    return new RoutePath(pieces, this.routing, join, pattern);
  }
}

const variants = new Map<string, Routing>();

/** Routes whose routers are set up alike share one object. */
function variantOf(routing: Routing, overrides: Partial<Routing>): Routing {
  const variant = { ...routing, ...overrides };
  const key = JSON.stringify(variant);
  if (key === JSON.stringify(routing)) return routing;
  if (!variants.has(key)) variants.set(key, variant);
  return variants.get(key) ?? variant;
}

export function bestOf(coverages: readonly Coverage[]): Coverage {
  return coverages.includes("always") ? "always" : coverages.includes("sometimes") ? "sometimes" : "never";
}
